package energy.ballast.feed;

import energy.ballast.config.BiddingZone;
import energy.ballast.config.PriceSource;
import energy.ballast.config.Secret;
import energy.ballast.model.TimeSource;
import energy.ballast.model.Timeline;
import java.net.URI;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/** How each source of the day-ahead price is asked, and how often it may be. */
final class ExchangeApi implements PriceApi {
    private static final DateTimeFormatter ENTSOE_TIME =
            DateTimeFormatter.ofPattern("uuuuMMddHHmm", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final int OMIE_VERSIONS = 3;

    private final PriceSource.Web source;
    private final BiddingZone zone;
    private final WebService service;

    ExchangeApi(PriceSource.Web source, TimeSource time, Duration replyTime) {
        this.source = source;
        zone = BiddingZone.of(source.zone());
        URI usual = publicAddress(source.service(), zone);
        service = new WebService(
                source.service().title(),
                Objects.requireNonNullElse(source.baseUrl(), usual),
                usual.getPath(),
                source.token(),
                time,
                replyTime);
    }

    static URI publicAddress(PriceSource.Service service, BiddingZone zone) {
        return URI.create(
                switch (service) {
                    case ENTSOE -> "https://web-api.tp.entsoe.eu/api";
                    case OMIE -> "https://www.omie.es/es/file-download";
                    case NORDPOOL -> "https://dataportal-api.nordpoolgroup.com/api/DayAheadPrices";
                    case AWATTAR -> "https://api.awattar." + (zone.isCalled("AT") ? "at" : "de") + "/v1/marketdata";
                    case ENERGY_CHARTS -> "https://api.energy-charts.info/price";
                });
    }

    @Override
    public String subject() {
        return service.fingerprint() + " " + zone.code();
    }

    @Override
    public String lacks(MarketDay day) {
        return service.name() + ": no prices for " + zone.code() + " on " + day.date();
    }

    /** aWATTar asks for at most 100 requests a day, and one in 20 minutes is 72. */
    @Override
    public Pacer.Pace pace() {
        return source.service() == PriceSource.Service.AWATTAR
                ? new Pacer.Pace(Duration.ofMinutes(20), Duration.ofMinutes(20))
                : PriceApi.super.pace();
    }

    @Override
    public boolean isByDay() {
        return source.service() == PriceSource.Service.OMIE || source.service() == PriceSource.Service.NORDPOOL;
    }

    @Override
    public Timeline fetch(MarketDay first, MarketDay last) throws FetchException, InterruptedException {
        return switch (source.service()) {
            case ENTSOE -> get(entsoe(first, last));
            case OMIE -> omie(first);
            case NORDPOOL ->
                get("date=" + first.date() + "&market=DayAhead&deliveryArea=" + WebService.encode(nordPoolArea())
                        + "&currency=EUR");
            // Without an end the reply stops after 24 hours, one short of the long day in autumn.
            case AWATTAR ->
                get("start=" + first.start().toEpochMilli() + "&end="
                        + last.end().toEpochMilli());
            // A day more on each side covers the market day, whichever time zone the dates are taken in.
            case ENERGY_CHARTS ->
                get("bzn=" + WebService.encode(zone.code()) + "&start="
                        + first.plus(-1).date() + "&end=" + last.plus(1).date());
        };
    }

    /** Nord Pool has its own names for Germany and Romania. */
    private String nordPoolArea() {
        return Stream.of("GER", "TEL").filter(zone::isCalled).findFirst().orElse(zone.code());
    }

    private String entsoe(MarketDay first, MarketDay last) {
        String eic = WebService.encode(zone.eic().orElse(zone.code()));
        Secret token = source.token();
        return "securityToken=" + (token == null ? "" : WebService.encode(token.reveal()))
                + "&documentType=A44&contract_MarketAgreement.type=A01&in_Domain=" + eic + "&out_Domain=" + eic
                + "&periodStart=" + ENTSOE_TIME.format(first.start()) + "&periodEnd=" + ENTSOE_TIME.format(last.end());
    }

    /** A day that was published again has a higher suffix, and its earlier file is gone. */
    private Timeline omie(MarketDay day) throws FetchException, InterruptedException {
        Timeline prices = Timeline.EMPTY;
        for (int version = 1; version <= OMIE_VERSIONS && prices.isEmpty(); version++) {
            prices = get("parents=marginalpdbc&filename=marginalpdbc_"
                    + DateTimeFormatter.BASIC_ISO_DATE.format(day.date()) + "." + version);
        }
        return prices;
    }

    private Timeline get(String query) throws FetchException, InterruptedException {
        // ENTSO-E says that it has no data with HTTP 200 at some times, and with 400 at others.
        return service.ask(
                        new WebService.Request(query, List.of(), null, EntsoeXml::saysNoData),
                        text -> text.isBlank()
                                ? Timeline.EMPTY
                                : PriceFile.parse(service.name(), text, ReadOptions.of(null, source.zone())))
                .orElse(Timeline.EMPTY);
    }
}
