package energy.ballast.feed;

import static energy.ballast.feed.Synthetic.acknowledgement;
import static energy.ballast.feed.Synthetic.at;
import static energy.ballast.feed.Synthetic.awattar;
import static energy.ballast.feed.Synthetic.day;
import static energy.ballast.feed.Synthetic.energyCharts;
import static energy.ballast.feed.Synthetic.entsoe;
import static energy.ballast.feed.Synthetic.flat;
import static energy.ballast.feed.Synthetic.hours;
import static energy.ballast.feed.Synthetic.nordPool;
import static energy.ballast.feed.Synthetic.omie;
import static energy.ballast.feed.Synthetic.period;
import static energy.ballast.feed.Synthetic.series;
import static energy.ballast.feed.Synthetic.steps;
import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.config.BiddingZone;
import energy.ballast.config.PriceSource;
import energy.ballast.config.PriceSource.Service;
import energy.ballast.config.Secret;
import energy.ballast.feed.FakeService.Reply;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Timeline;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WebPriceFeedTest {
    private static final MarketDay TODAY = day("2026-10-24");
    private static final MarketDay TOMORROW = TODAY.plus(1);
    private static final String TOKEN = "c0ffee00-top+secret";

    @TempDir
    Path dir;

    private final ManualTime time = new ManualTime(at("2026-10-24T10:00+02:00"));
    private FakeService service;
    private Timeline known = Timeline.EMPTY;

    @BeforeEach
    void start() throws IOException {
        service = new FakeService();
    }

    @AfterEach
    void stop() {
        service.close();
    }

    private PriceFeed feed(Service kind, String zone) {
        return PriceFeed.of(
                new PriceSource.Web(kind, zone, service.url(), kind == Service.ENTSOE ? new Secret(TOKEN) : null),
                ZoneOffset.UTC,
                time,
                dir,
                null);
    }

    /** Polls as the gateway does, and returns the minutes at which the service was asked. */
    private List<Integer> run(Supplier<PriceFeed> feed, int minutes) throws InterruptedException {
        List<Integer> asked = new ArrayList<>();
        for (int minute = 0; minute < minutes; minute++) {
            int before = service.requests.size();
            known = known.updatedBy(feed.get().poll(known));
            if (service.requests.size() > before) {
                asked.add(minute);
            }
            time.advance(Duration.ofMinutes(1));
        }
        return asked;
    }

    private List<Integer> run(PriceFeed feed, int minutes) throws InterruptedException {
        return run(() -> feed, minutes);
    }

    private static Reply entsoeUntil(MarketDay last, int price) {
        return Reply.ok(
                entsoe(series("PT", "A03", 0, period(TODAY.plus(-8).start(), last.end(), "PT60M", "1=" + price))));
    }

    @Test
    void aDayWithEntsoe() throws InterruptedException {
        PriceFeed feed = feed(Service.ENTSOE, "PT");
        service.answer(query -> entsoeUntil(TODAY, 50));
        assertThat(run(feed, 180))
                .as("today and the week before, then nothing until 13:00")
                .containsExactly(0);
        assertThat(service.requests)
                .containsExactly(
                        "/api?securityToken=c0ffee00-top%2Bsecret&documentType=A44&contract_MarketAgreement.type=A01"
                                + "&in_Domain=10YPT-REN------W&out_Domain=10YPT-REN------W&periodStart=202610152200&periodEnd=202610242200");

        service.answer(query -> Reply.ok(acknowledgement("No matching data found")));
        assertThat(run(feed, 25)).containsExactly(0, 10, 20);
        assertThat(feed.fault()).as("late is not yet a fault").isEmpty();
        assertThat(service.requests).last().asString().endsWith("periodStart=202610242200&periodEnd=202610252300");

        service.answer(query -> entsoeUntil(TOMORROW, 50));
        assertThat(run(feed, 150)).containsExactly(5);
        assertThat(known.end())
                .as("a Lisbon day's last hour comes a day later, and is not waited for")
                .contains(at("2026-10-25T23:00Z"));

        service.answer(query -> entsoeUntil(TOMORROW, 60));
        assertThat(run(feed, 60)).as("corrections, six hours after the start").containsExactly(5);
        assertThat(known.at(TOMORROW.start())).hasValue(0.06);
    }

    @Test
    void entsoesNoDataIsNoFaultUnderHttp400EitherButAnotherReasonIs() throws InterruptedException {
        time.stepTo(at("2026-10-24T13:00+02:00"));
        PriceFeed feed = feed(Service.ENTSOE, "PT");
        service.answer(query -> entsoeUntil(TODAY, 50));
        run(feed, 1);
        service.answer(query -> new Reply(400, acknowledgement("No matching data found for Data item"), Map.of()));
        assertThat(run(feed, 30)).as("the pace of waiting, not of failing").containsExactly(9, 19, 29);
        assertThat(feed.fault()).isEmpty();

        service.answer(query -> new Reply(400, acknowledgement("Mandatory parameter is missing"), Map.of()));
        run(feed, 10);
        assertThat(feed.fault().orElseThrow()).contains("HTTP 400", "Mandatory parameter");
    }

    @ParameterizedTest
    @CsvSource({"RO, TEL", "TEL, TEL", "10YRO-TEL------P, TEL", "DE-LU, GER", "bg, BG"})
    void nordPoolIsAskedAndReadUnderItsOwnNameForAZone(String zone, String area) throws InterruptedException {
        service.answer(query -> Reply.ok(nordPool(TODAY, "\"" + area + "\":70")));
        run(feed(Service.NORDPOOL, zone), 1);
        assertThat(service.requests).allMatch(request -> request.contains("deliveryArea=" + area + "&"));
        assertThat(known.at(TODAY.start())).hasValue(0.07);
    }

    /** predbat 1960 and evcc 15323. */
    @Test
    void aRefreshThatLacksPricesTakesNoneAwayAndZeroIsAPrice() throws InterruptedException {
        time.stepTo(at("2026-10-24T20:00+02:00"));
        known = flat(TODAY.plus(-8), TODAY, 0.08);
        service.answer(query -> Reply.ok(awattar(hours(TODAY, TODAY).limit(23), 0)));
        PriceFeed feed = feed(Service.AWATTAR, "AT");
        run(feed, 1);

        assertThat(known.at(at("2026-10-24T22:00+02:00"))).hasValue(0);
        assertThat(known.at(at("2026-10-24T23:00+02:00"))).hasValue(0.08);
        assertThat(known.at(TOMORROW.start())).isEmpty();
        assertThat(feed.fault()).contains("aWATTar: no prices for AT on 2026-10-25");
        assertThat(service.requests)
                .as("the end covers all 25 hours")
                .containsExactly("/v1/marketdata?start=1792792800000&end=1792969200000");
    }

    @Test
    void onlyWhatChangedIsReturned() throws InterruptedException {
        service.answer(query -> Reply.ok(awattar(hours(TODAY, TODAY), 80)));
        Timeline stored = flat(TODAY.plus(-8), TODAY, 0.08).updatedBy(steps("2026-10-24T05:00Z", 60, 0.07));
        assertThat(feed(Service.AWATTAR, "DE").poll(stored)).isEqualTo(steps("2026-10-24T05:00Z", 60, 0.08));
    }

    @Test
    void omieIsAskedDayByDayAndForLaterVersions() throws InterruptedException {
        known = flat(TODAY.plus(-8), TODAY.plus(-3), 0.08);
        service.answer(query -> query.endsWith("20261024.2")
                ? Reply.ok(omie(TODAY, 96))
                : query.endsWith("20261023.1")
                        ? Reply.ok("MARGINALPDBC;\n2026;10;23;1;5;5;")
                        : query.endsWith("20261022.1")
                                ? Reply.ok(omie(TODAY.plus(-2), 96))
                                : new Reply(404, "<html>Not found</html>", Map.of()));
        PriceFeed feed = feed(Service.OMIE, "PT");
        run(feed, 30);

        assertThat(service.requests)
                .map(request -> request.replace("/es/file-download?parents=marginalpdbc&filename=marginalpdbc_", ""))
                .containsExactly("20261024.1", "20261024.2", "20261023.1", "20261022.1");
        assertThat(known.at(TODAY.start())).hasValue(0.001);
        assertThat(TODAY.plus(-2).isCoveredBy(known)).isTrue();
        assertThat(feed.fault()).as("a damaged day in the past needs no person").isEmpty();
    }

    @Test
    void nordPoolKeepsWhatCameBeforeAFailure() throws InterruptedException {
        time.stepTo(at("2026-10-24T13:00+02:00"));
        service.answer(query -> query.startsWith("date=2026-10-24")
                ? Reply.ok(nordPool(TODAY, "\"GER\":70"))
                : Reply.status(query.startsWith("date=2026-10-25") ? 204 : 502));
        PriceFeed feed = feed(Service.NORDPOOL, "DE-LU");
        run(feed, 1);

        assertThat(service.requests)
                .hasSize(3)
                .first()
                .isEqualTo("/api/DayAheadPrices?date=2026-10-24&market=DayAhead&deliveryArea=GER&currency=EUR");
        assertThat(TODAY.isCoveredBy(known)).isTrue();
        assertThat(feed.fault()).contains("Nord Pool: HTTP 502");
    }

    @Test
    void failuresBackOffToAnHourAndTheFaultEndsWithThem() throws InterruptedException {
        service.answer(query -> Reply.status(503));
        PriceFeed feed = feed(Service.ENERGY_CHARTS, "DE");
        assertThat(run(feed, 170)).containsExactly(0, 2, 6, 14, 30, 62, 122);
        assertThat(feed.fault()).contains("Energy-Charts: HTTP 503");
        assertThat(service.requests).first().isEqualTo("/price?bzn=DE-LU&start=2026-10-15&end=2026-10-25");

        service.answer(query -> Reply.ok(energyCharts(hours(TODAY, TOMORROW).toList(), Collections.nCopies(49, 10))));
        assertThat(run(feed, 60)).containsExactly(12);
        assertThat(feed.fault()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "429|1800|30",
                "429|soon|11",
                "429|0|2",
                "503|Sat, 24 Oct 2026 08:45:00 GMT|45",
                "401|x|60",
                "429|999999999999|1440"
            })
    void aServiceThatAsksForPatienceGetsIt(int status, String retryAfter, int minutes) throws InterruptedException {
        service.answer(query -> new Reply(status, "", Map.of("Retry-After", retryAfter)));
        assertThat(run(feed(Service.ENTSOE, "PT"), minutes + 1)).containsExactly(0, minutes);
    }

    @Test
    void aClockStepNeitherShortensAWaitNorHidesANewDay() throws InterruptedException {
        service.answer(query -> entsoeUntil(TODAY, 50));
        PriceFeed feed = feed(Service.ENTSOE, "PT");
        run(feed, 1);
        time.stepTo(TODAY.plus(3).start());
        assertThat(run(feed, 10)).containsExactly(9);
        assertThat(service.requests).last().asString().endsWith("periodStart=202610242200&periodEnd=202610272300");
    }

    @Test
    void aRestartLoopAsksNoMoreOftenThanADaemonThatRuns() throws InterruptedException {
        service.answer(query -> Reply.status(500));
        assertThat(run(() -> feed(Service.ENTSOE, "PT"), 15)).containsExactly(0, 2, 6, 14);
        assertThat(feed(Service.ENTSOE, "PT").fault()).contains("ENTSO-E: HTTP 500");
        assertThat(run(feed(Service.ENTSOE, "ES"), 1))
                .as("a corrected site file is tried at once")
                .containsExactly(0);
    }

    @Test
    void aSuppliersFeedKeepsItsWaitApartFromTheDayAheadFeeds() throws InterruptedException {
        service.answer(query -> Reply.status(500));
        PriceSource source = new PriceSource.Web(Service.AWATTAR, "AT", service.url(), null);
        Supplier<PriceFeed> restarted =
                () -> PriceFeed.ofSupplier("awattar#AT", source, ZoneOffset.UTC, time, dir, null);
        assertThat(run(restarted, 1)).containsExactly(0);
        assertThat(run(feed(Service.ENTSOE, "PT"), 1)).containsExactly(0);
        assertThat(run(restarted, 1)).isEmpty();
    }

    @Test
    void withNowhereToKeepItsWaitAFeedWaitsAfterTheStart() throws InterruptedException {
        dir = dir.resolve("absent");
        service.answer(query -> entsoeUntil(TODAY, 50));
        assertThat(run(feed(Service.ENTSOE, "PT"), 30)).containsExactly(2);
    }

    @Test
    void awattarIsAskedLessThanAHundredTimesADayWhateverItAnswers() throws InterruptedException {
        service.answer(query -> service.requests.size() % 2 == 0 ? Reply.status(500) : Reply.ok("{\"data\":[]}"));
        assertThat(run(feed(Service.AWATTAR, "AT"), 24 * 60)).hasSize(72);
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 400, 401})
    void aTokenThatTheServerEchoesReachesNoFaultAndNoFile(int status) throws Exception {
        service.answer(query -> new Reply(status, acknowledgement("Bad " + query.replace("&", " ")), Map.of()));
        PriceFeed feed = feed(Service.ENTSOE, "PT");
        run(feed, 1);
        assertThat(feed.fault().orElseThrow()).startsWith("ENTSO-E: ").doesNotContain("c0ffee");
        assertThat(dir.resolve("price-feed.json")).content().contains("ENTSO-E").doesNotContain("c0ffee");
    }

    @Test
    void aRepliesOwnReasonIsPassedOn() throws InterruptedException {
        service.answer(query -> new Reply(400, acknowledgement("Unknown area"), Map.of()));
        PriceFeed feed = feed(Service.ENTSOE, "PT");
        run(feed, 1);
        assertThat(feed.fault()).contains("ENTSO-E: HTTP 400, 'Unknown area'");
    }

    @Test
    void aServiceThatIsDownIsAFault() throws InterruptedException {
        PriceFeed feed = feed(Service.ENTSOE, "PT");
        service.close();
        run(feed, 1);
        assertThat(feed.fault()).contains("ENTSO-E: cannot connect to 127.0.0.1");
    }

    @Test
    void anEndlessReplyIsCutOffAtTheLimit() throws InterruptedException {
        service.handle(exchange -> {
            exchange.sendResponseHeaders(200, 0);
            while (true) {
                exchange.getResponseBody().write(new byte[1 << 16]);
            }
        });
        PriceFeed feed = feed(Service.ENTSOE, "PT");
        run(feed, 1);
        assertThat(feed.fault()).contains("ENTSO-E: larger than the limit of 2 MB");
    }

    @Test
    void aBodyThatStallsAfterItsHeadersTimesOut() throws InterruptedException {
        service.handle(exchange -> {
            exchange.sendResponseHeaders(200, 1000);
            exchange.getResponseBody().write('<');
            exchange.getResponseBody().flush();
        });
        PriceFeed feed = new WebPriceFeed(
                new ExchangeApi(
                        new PriceSource.Web(Service.OMIE, "PT", service.url(), null), time, Duration.ofSeconds(1)),
                time,
                dir.resolve("price-feed.json"));
        run(feed, 1);
        assertThat(feed.fault()).contains("OMIE: no whole reply within 1 s");
    }

    @Test
    void zonesThatAServiceLacksAreKnownWithoutAsking() {
        assertThat(Service.OMIE.zoneProblem("pt")).isEmpty();
        assertThat(Service.OMIE.zoneProblem("FR")).isPresent();
        assertThat(Service.ENTSOE.zoneProblem("10YMK-MEPSO----8")).isEmpty();
        assertThat(Service.ENTSOE.zoneProblem("Portugal")).isPresent();
        assertThat(Service.NORDPOOL.zoneProblem("ES")).isPresent();
        assertThat(ExchangeApi.publicAddress(Service.AWATTAR, BiddingZone.of("DE-LU")))
                .hasHost("api.awattar.de");
        assertThat(ExchangeApi.publicAddress(Service.AWATTAR, BiddingZone.of("at")))
                .hasHost("api.awattar.at");
    }
}
