package energy.ballast.feed;

import energy.ballast.config.PriceSource;
import energy.ballast.config.PriceSource.Retailer;
import energy.ballast.format.Json;
import energy.ballast.model.TimeSource;
import energy.ballast.model.Timeline;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;

/** How each supplier's service is asked. */
final class RetailApi implements PriceApi {
    private static final int PAGE_SIZE = 1500;

    /** Ten days of half-hours, each listed twice, in pages of a hundred. */
    private static final int MOST_PAGES = 12;

    private static final DateTimeFormatter DUTCH_DATE = DateTimeFormatter.ofPattern("dd-MM-uuuu", Locale.ROOT);

    private final PriceSource.Retail source;
    private final WebService service;
    private final ReadOptions options;

    RetailApi(PriceSource.Retail source, TimeSource time, Duration replyTime) {
        this.source = source;
        URI usual = publicAddress(source);
        service = new WebService(
                source.retailer().title(),
                Objects.requireNonNullElse(source.baseUrl(), usual),
                usual.getPath(),
                source.token(),
                time,
                replyTime);
        options = ReadOptions.of(null, source.zone())
                .inSeries(source.retailer() == Retailer.OCTOPUS ? null : source.series());
    }

    static URI publicAddress(PriceSource.Retail source) {
        return URI.create(
                switch (source.retailer()) {
                    case OCTOPUS ->
                        "https://api.octopus.energy/v1/products/" + source.series() + "/electricity-tariffs/E-1R-"
                                + source.series() + "-" + source.zone() + "/standard-unit-rates/";
                    case TIBBER -> "https://api.tibber.com/v1-beta/gql";
                    case ENERGYZERO -> "https://public.api.energyzero.nl/public/v1/prices";
                    case ESIOS ->
                        "https://api.esios.ree.es/"
                                + (source.token() == null
                                        ? "archives/70/download_json"
                                        : source.series().equals("export") ? "indicators/1739" : "indicators/1001");
                    case ENERGI_DATA_SERVICE -> "https://api.energidataservice.dk/dataset/DayAheadPrices";
                });
    }

    @Override
    public String subject() {
        return service.fingerprint() + " " + source.series() + " " + source.zone();
    }

    @Override
    public String lacks(MarketDay day) {
        return service.name() + ": no prices of " + source.series() + " on " + day.date();
    }

    @Override
    public LocalTime published() {
        return switch (source.retailer()) {
            case OCTOPUS -> LocalTime.of(17, 0);
            case ENERGYZERO -> LocalTime.of(14, 0);
            case ESIOS -> LocalTime.of(20, 15);
            case TIBBER, ENERGI_DATA_SERVICE -> PriceApi.super.published();
        };
    }

    @Override
    public LocalTime overdue() {
        return published().getHour() > 14 ? LocalTime.of(22, 30) : PriceApi.super.overdue();
    }

    @Override
    public boolean isByDay() {
        return source.retailer() == Retailer.ENERGYZERO
                || (source.retailer() == Retailer.ESIOS && source.token() == null);
    }

    @Override
    public Timeline fetch(MarketDay first, MarketDay last) throws FetchException, InterruptedException {
        return switch (source.retailer()) {
            case OCTOPUS -> octopus(first.start(), last.end());
            case TIBBER ->
                get(new WebService.Request(
                        "",
                        List.of("Authorization", "Bearer " + token()),
                        Json.text(json -> json.put("query", tibberQuery())),
                        reply -> reply.contains("\"errors\"")));
            case ENERGYZERO ->
                get(WebService.Request.of("energyType=ENERGY_TYPE_ELECTRICITY&date=" + DUTCH_DATE.format(first.date())
                        + "&interval=INTERVAL_QUARTER"));
            case ESIOS ->
                get(
                        isByDay()
                                ? WebService.Request.of("locale=es&date=" + first.date())
                                : new WebService.Request(
                                        "start_date=" + first.date() + "T00:00&end_date=" + last.date() + "T23:59",
                                        List.of("x-api-key", token(), "Accept", "application/json"),
                                        null,
                                        reply -> false));
            // It allows one request a minute, so all days come in one.
            case ENERGI_DATA_SERVICE ->
                get(WebService.Request.of("start=" + first.date() + "&end="
                        + last.plus(1).date() + "&filter="
                        + WebService.encode(
                                Json.text(json -> json.texts("PriceArea", List.of(String.valueOf(source.zone())))))));
        };
    }

    /** Pages are asked for by number, so that a reply cannot send the gateway to another address. */
    private Timeline octopus(Instant from, Instant to) throws FetchException, InterruptedException {
        Timeline prices = Timeline.EMPTY;
        for (int page = 1; page <= MOST_PAGES; page++) {
            Optional<RetailJson.Page> reply = service.get(
                    "period_from=" + from + "&period_to=" + to + "&page_size=" + PAGE_SIZE + "&page=" + page,
                    text -> RetailJson.octopusPage(service.name(), text, from, to));
            prices = prices.updatedBy(reply.map(RetailJson.Page::prices).orElse(Timeline.EMPTY));
            if (reply.filter(RetailJson.Page::more).isEmpty()) {
                break;
            }
        }
        return prices;
    }

    private String tibberQuery() {
        String rows = "{startsAt total energy}";
        return "{viewer{" + (source.zone() == null ? "homes" : "home(id:\"" + source.zone() + "\")")
                + "{id currentSubscription{priceInfo(resolution:QUARTER_HOURLY){today" + rows + " tomorrow" + rows
                + "}}}}}";
    }

    private String token() {
        return Objects.requireNonNull(source.token()).reveal();
    }

    private Timeline get(WebService.Request request) throws FetchException, InterruptedException {
        return service.ask(
                        request,
                        text -> text.isBlank() ? Timeline.EMPTY : PriceJson.read(service.name(), text, options))
                .orElse(Timeline.EMPTY);
    }
}
