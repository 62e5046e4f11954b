package energy.ballast.feed;

import static energy.ballast.feed.Synthetic.at;
import static energy.ballast.feed.Synthetic.steps;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.config.PriceSource;
import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.feed.FakeService.Reply;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Price;
import energy.ballast.model.Quotes;
import energy.ballast.model.Site;
import energy.ballast.model.Timeline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Suppliers' services, with invented replies in the shapes that their public clients read. */
class RetailPricesTest {
    private static final String TOKEN = "s3cret-token";
    private static final String HALF_HOUR =
            "{'value_exc_vat':1,'value_inc_vat':%s,'valid_from':'2026-02-10T%s:00Z','valid_to':%s,'payment_method':%s}";

    @TempDir
    Path dir;

    private final ManualTime time = new ManualTime(at("2026-02-10T10:00Z"));
    private FakeService service;

    @BeforeEach
    void start() throws IOException {
        service = new FakeService();
    }

    @AfterEach
    void stop() {
        service.close();
    }

    private static String json(String text) {
        return text.replace('\'', '"');
    }

    private SiteFile.Checked site(String buy) throws IOException {
        Files.writeString(dir.resolve("token"), TOKEN);
        return SiteFile.check(
                Files.writeString(
                        dir.resolve("site.yaml"),
                        "site: {timezone: UTC}\nhomes: [{id: h}]\ntariff: {buy: " + buy + "}"),
                folder -> Profiles.shipped());
    }

    private PriceFeed feed(String keys) throws IOException {
        SiteConfig config = site("{prices: {base_url: '" + service.url() + "', source: " + keys + "}}")
                .config();
        return PriceFeed.of(config.suppliers().values().iterator().next(), ZoneOffset.UTC, time, dir, null);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        {'next':null,'results':[{'value_inc_vat':-1,'valid_from':'2026-02-09T23:30:00Z','valid_to':'2026-02-10T00:00:00Z'},{'value_inc_vat':25,'valid_from':'2026-02-09T23:00:00Z','valid_to':'2026-02-09T23:30:00Z'}]} | | | 30
        {'data':{'viewer':{'home':{'currentSubscription':{'priceInfo':{'today':[{'startsAt':'2026-02-10T00:00:00.000+01:00','total':0.25,'energy':9}],'tomorrow':[{'startsAt':'2026-02-10T00:15:00.000+01:00','total':-0.01}]}}}}}} | | | 15
        {'records':[{'TimeUTC':'2026-02-09T23:15:00','PriceArea':'DK1','DayAheadPriceEUR':-10},{'TimeUTC':'2026-02-09T23:00:00','PriceArea':'DK2','DayAheadPriceEUR':9},{'TimeUTC':'2026-02-09T23:00:00','PriceArea':'DK1','DayAheadPriceEUR':250}]} | DK1 | | 15
        {'PVPC':[{'Dia':'10/02/2026','Hora':'00-01','PCB':'250,00','CYM':'9,00'},{'Dia':'10/02/2026','Hora':'01-02','PCB':'-10,00','CYM':'9,00'}]} | | | 60
        {'indicator':{'values':[{'value':250,'datetime_utc':'2026-02-09T23:00:00Z','geo_id':8744.0},{'value':9,'datetime_utc':'2026-02-09T23:00:00Z','geo_id':8741},{'value':-10,'datetime_utc':'2026-02-10T00:00:00Z','geo_id':8744}]}} | ceuta | | 60
        {'all_in_with_vat':[],'base':[{'start':'2026-02-09T23:00:00Z','end':'2026-02-09T23:15:00Z','price':{'value':'0.25000'}},{'start':'2026-02-09T23:15:00Z','end':'2026-02-09T23:30:00Z','price':{'value':'-0.01000'}}]} | | base | 15
        """)
    void eachReplyIsKnownByItsContent(String reply, String zone, String series, int minutes) {
        assertThat(PriceFile.parse(
                        "reply", json(reply), ReadOptions.of(null, zone).inSeries(series)))
                .isEqualTo(steps("2026-02-09T23:00Z", minutes, 0.25, -0.01));
    }

    @Test
    void spainsLongDayIsCountedFromMidnight() {
        String rows = IntStream.range(0, 25)
                .mapToObj(
                        hour -> "{'Dia':'25/10/2026','Hora':'%02d-%02d','PCB':'%d,00'}".formatted(hour, hour + 1, hour))
                .collect(Collectors.joining(","));

        Timeline day = PriceFile.parse("reply", json("{'PVPC':[" + rows + "]}"), ReadOptions.of(null, null));

        assertThat(day.at(at("2026-10-25T23:30+01:00"))).hasValue(0.024);
        assertThat(day.at(at("2026-10-25T02:30+02:00"))).hasValue(0.002);
    }

    @Test
    void aMissingSpanishHourMovesNoPrice() {
        String row = "{'Dia':'10/02/2026','Hora':'%s','PCB':'1,00'}";
        String reply = json("{'PVPC':[" + row.formatted("00-01") + "," + row.formatted("02-03") + "]}");
        assertThatThrownBy(() -> PriceFile.parse("reply", reply, ReadOptions.of(null, null)))
                .hasMessageStartingWith("reply:1: PVPC[1].Hora: '02-03' is out of turn");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '^', textBlock = """
            ```json~{'records':[]}~```                                 | reply:1: not valid JSON at column 1
            // saved on Monday~[{'start':'2026-02-10T00:00Z'}]         | reply:1: not valid JSON at column 1
            {'records':[{'TimeUTC':'13/02/2026 23:00'}]}               | reply:1: records[0].TimeUTC: '13/02/2026 23:00' does not begin with its year
            """)
    void aReplyThatWasSavedWithChangesIsRefusedForWhatTheyAre(String text, String message) {
        assertThatThrownBy(() -> PriceFile.parse("reply", json(text).replace('~', '\n'), ReadOptions.of(null, null)))
                .hasMessageStartingWith(message);
    }

    @Test
    void aSavedReplyGivesTheMarketsPriceAsTheDayAheadPriceAndTheCustomersAsASeries() throws Exception {
        String row = "{'start':'2026-02-10T10:00:00Z','end':'2026-02-10T11:00:00Z','price':{'value':'%s'}}";
        PriceSource source = new PriceSource.File(
                Files.writeString(
                        dir.resolve("reply.json"),
                        json("{'base':[" + row.formatted("0.08") + "],'all_in_with_vat':[" + row.formatted("0.25")
                                + "]}")),
                null);
        assertThat(PriceFeed.of(source, ZoneOffset.UTC, time, dir, null).poll(Timeline.EMPTY))
                .isEqualTo(PriceFile.of(source, ZoneOffset.UTC))
                .isEqualTo(steps("2026-02-10T10:00Z", 60, 0.08));
        assertThat(PriceFeed.ofSupplier("file:reply.json", source, ZoneOffset.UTC, time, dir, null)
                        .poll(Timeline.EMPTY))
                .isEqualTo(PriceFile.ofSupplier(source, ZoneOffset.UTC))
                .isEqualTo(steps("2026-02-10T10:00Z", 60, 0.25));
    }

    @Test
    void oneSavedReplyGivesBothDirectionsTheirOwnSeries() throws IOException {
        String row = "[{'start':'2026-02-10T10:00:00Z','end':'2026-02-10T11:00:00Z','price':{'value':'%s'}}]";
        Files.writeString(
                dir.resolve("reply.json"),
                json("{'base':" + row.formatted("0.08") + ",'all_in_with_vat':" + row.formatted("0.25") + "}"));

        SiteConfig config = site("{prices: {source: file, path: reply.json}},"
                        + " sell: {prices: {source: file, path: reply.json, series: base}}")
                .config();

        assertThat(config.suppliers()).containsOnlyKeys("file:reply.json", "file:reply.json#base");
        assertThat(PriceFile.ofSupplier(config.suppliers().get("file:reply.json"), ZoneOffset.UTC))
                .isEqualTo(steps("2026-02-10T10:00Z", 60, 0.25));
        assertThat(PriceFile.ofSupplier(config.suppliers().get("file:reply.json#base"), ZoneOffset.UTC))
                .isEqualTo(steps("2026-02-10T10:00Z", 60, 0.08));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '^', textBlock = """
        {'results':[{'valid_from':'FROM','valid_to':'TO','value_inc_vat':25}]} | 0.375 | 0.25
        {'data':{'viewer':{'home':{'currentSubscription':{'priceInfo':{'today':[{'startsAt':'FROM','total':0.25,'energy':0.08},{'startsAt':'TO','total':1,'energy':1}]}}}}}} | 0.375 | 0.08
        {'base':[{'start':'FROM','end':'TO','price':{'value':'0.08'}}],'all_in_with_vat':[{'start':'FROM','end':'TO','price':{'value':'0.25'}}]} | 0.375 | 0.08
        {'records':[{'TimeUTC':'FROM','DayAheadPriceEUR':80}]} | 0.225 | 0.08
        start,end,price_per_kwh~FROM,TO,0.08 | 0.225 | 0.08
        """)
    void aSavedReplyIsTaxedOnceAndSellsAtItsBarePrice(String reply, double paid, double earned) throws IOException {
        Files.writeString(
                dir.resolve("reply"),
                json(reply)
                        .replace('~', '\n')
                        .replace("FROM", "2026-02-10T10:00:00Z")
                        .replace("TO", "2026-02-10T11:00:00Z"));
        SiteConfig config = site("{prices: {source: file, path: reply}, add: 0.1, vat_percent: 25},"
                        + " sell: {prices: {source: file, path: reply}}")
                .config();
        Site site = config.site();

        Price price = site.tariffOf(site.homes().get(0))
                .at(time.now(), site.zone(), SupplierFiles.quotes(config, dir, Timeline.EMPTY))
                .orElseThrow();

        assertThat(price.cost(1)).isCloseTo(paid, within(1e-9));
        assertThat(price.cost(-1)).isCloseTo(-earned, within(1e-9));
    }

    @Test
    void octopusIsReadPageByPageFromItsOwnAddress() throws Exception {
        service.answer(query -> Reply.ok(json(
                query.endsWith("page=1")
                        ? "{'next':'http://127.0.0.1:1/elsewhere','results':["
                                + HALF_HOUR.formatted(30, "12:00", null, "'NON_DIRECT_DEBIT'") + ","
                                + HALF_HOUR.formatted(20, "12:00", null, "'DIRECT_DEBIT'") + "]}"
                        : "{'next':null,'results':[" + HALF_HOUR.formatted(10, "11:30", "'2026-02-10T12:00:00Z'", null)
                                + "]}")));

        Timeline prices = feed("octopus, product: agile-24-10-01, region: c").poll(Timeline.EMPTY);

        assertThat(service.requests)
                .hasSize(2)
                .first()
                .isEqualTo("/v1/products/AGILE-24-10-01/electricity-tariffs/E-1R-AGILE-24-10-01-C/standard-unit-rates/"
                        + "?period_from=2026-02-01T23:00:00Z&period_to=2026-02-10T23:00:00Z&page_size=1500&page=1");
        assertThat(prices.at(at("2026-02-10T11:45Z"))).hasValue(0.1);
        assertThat(prices.at(at("2026-02-10T22:45Z"))).hasValue(0.2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        octopus, product: AGILE, region: C | 200 | {'next':null,'results':[]} | /v1/products/AGILE/
        octopus, product: AGILE, region: C | 404 | {'detail':'Not found.'} | /v1/products/AGILE/
        energyzero | 404 | {'code':5,'message':'not found'} | /public/v1/prices?energyType=ENERGY_TYPE_ELECTRICITY&date=10-02-2026&interval=INTERVAL_QUARTER
        energyzero | 200 | {'base':[]} | /public/v1/prices?
        esios | 200 | {'message':'No values for specified archive'} | /archives/70/download_json?locale=es&date=2026-02-10
        esios, series: export, token: {file: token} | 200 | {'indicator':{'values':[]}} | /indicators/1739?start_date=2026-02-02T00:00&end_date=2026-02-10T23:59
        energi-data-service, zone: dk2 | 200 | {'records':[]} | /dataset/DayAheadPrices?start=2026-02-02&end=2026-02-11&filter=%7B%22PriceArea%22%3A%5B%22DK2%22%5D%7D
        tibber, token: {file: token} | 200 | {'data':{'viewer':{'homes':[{'currentSubscription':{'priceInfo':{'today':[],'tomorrow':[]}}}]}}} | /v1-beta/gql
        """)
    void anEmptyReplyIsAGapWithAnAlarm(String keys, int status, String reply, String request) throws Exception {
        service.answer(query -> new Reply(status, json(reply), Map.of()));
        PriceFeed feed = feed(keys);

        assertThat(feed.poll(Timeline.EMPTY)).isEqualTo(Timeline.EMPTY);
        assertThat(service.requests.get(0)).startsWith(request);
        assertThat(feed.fault().orElseThrow()).contains("no prices of", "2026-02-10");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        200 | {'errors':[{'message':'no','extensions':{'code':'UNAUTHENTICATED'}}]} | check the token
        400 | {'errors':[{'message':'no','extensions':{'code':'UNAUTHENTICATED'}}]} | check the token
        200 | {'errors':[{'message':'all is odd'}]} | is odd
        200 | {'errors':[{'message':'s3cret-token is odd'}]} | cannot be read
        200 | {'data':{'viewer':{'homes':[{'id':'a','currentSubscription':null}]}}} | with a contract
        502 | <html>s3cret-token</html> | 502
        """)
    void tibbersFailuresAreNamedAndItsTokenIsNot(int status, String reply, String cause) throws Exception {
        service.answer(query -> new Reply(status, json(reply), Map.of()));
        PriceFeed feed = feed("tibber, token: {file: token}");

        feed.poll(Timeline.EMPTY);

        assertThat(feed.fault().orElseThrow()).contains(cause).doesNotContain(TOKEN);
        assertThat(Files.readString(dir.resolve("price-feed.json"))).doesNotContain(TOKEN);
    }

    @Test
    void tibberIsSentAQueryWithTheTokenAndTheProgramsName() throws Exception {
        List<String> seen = new CopyOnWriteArrayList<>();
        service.handle(exchange -> {
            seen.addAll(List.of(
                    exchange.getRequestMethod(),
                    exchange.getRequestHeaders().getFirst("Authorization"),
                    exchange.getRequestHeaders().getFirst("User-Agent"),
                    new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
            exchange.sendResponseHeaders(503, -1);
            exchange.close();
        });

        feed("tibber, home_id: abc-1, token: {file: token}").poll(Timeline.EMPTY);

        assertThat(seen).startsWith("POST", "Bearer " + TOKEN);
        assertThat(seen.get(2)).matches("(?i)ballast/.+");
        assertThat(seen.get(3)).contains("home(id:\\\"abc-1\\\")", "resolution:QUARTER_HOURLY");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        {prices: {source: tibber, token: {file: token}}, vat_percent: 25}           | 0.30  | 0
        {prices: {source: tibber, token: {file: token}}, add: 0.1, vat_percent: 25} | 0.425 | 0
        {prices: {source: energyzero, series: base}, add: 0.1, vat_percent: 25}    | 0.50  | 0
        {prices: {source: energyzero}, add: 0.1, vat_percent: 25}                  | 0.425 | 1
        {prices: {source: file, path: token, series: total}, vat_percent: 25}      | 0.30  | 0
        {prices: {source: file, path: token}, vat_percent: 25}                     | 0.375 | 0
        {prices: {source: esios}, vat_percent: 25}                                 | 0.375 | 0
        """)
    void vatFallsOnlyOnWhatDoesNotHoldIt(String buy, double paid, int warnings) throws IOException {
        SiteFile.Checked checked = site(buy);
        Site site = checked.config().site();
        Quotes quotes = new Quotes(
                Timeline.EMPTY,
                Map.of(checked.config().suppliers().keySet().iterator().next(), steps("2026-02-10T10:00Z", 60, 0.3)));

        assertThat(site.tariffOf(site.homes().get(0))
                        .at(time.now(), site.zone(), quotes)
                        .orElseThrow()
                        .cost(1))
                .isCloseTo(paid, within(1e-9));
        assertThat(checked.warnings())
                .filteredOn(line -> line.contains("already holds"))
                .hasSize(warnings);
    }
}
