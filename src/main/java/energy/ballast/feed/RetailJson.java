package energy.ballast.feed;

import energy.ballast.config.BiddingZone;
import energy.ballast.config.PriceSource.Retailer;
import energy.ballast.format.BadInputException;
import energy.ballast.format.Document;
import energy.ballast.format.Node;
import energy.ballast.format.Range;
import energy.ballast.format.Spelling;
import energy.ballast.model.Durations;
import energy.ballast.model.Timeline;
import energy.ballast.table.Numerals;
import energy.ballast.table.Stamps;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The replies of suppliers' services. Unless a series, the day-ahead price or a selling price is asked for, each gives what its customers pay. */
final class RetailJson {
    private static final Duration HOUR = Duration.ofHours(1);
    private static final ZoneId MADRID = ZoneId.of("Europe/Madrid");
    private static final int SPAIN = 3;
    private static final Map<String, Integer> GEO_IDS =
            Map.of("es", 8741, "mainland", 8741, "canaries", 8742, "balearics", 8743, "ceuta", 8744, "melilla", 8745);

    /** One reply of Octopus Energy, and whether another follows. */
    record Page(Timeline prices, boolean more) {}

    private final String source;
    private final ReadOptions options;
    private final PriceList prices;

    private RetailJson(String source, ReadOptions options, PriceList prices) {
        this.source = source;
        this.options = options;
        this.prices = prices;
    }

    /** Adds the document's prices, and returns whether it is of this kind. */
    static boolean read(String source, Node root, ReadOptions options, PriceList prices) {
        RetailJson reader = new RetailJson(source, options, prices);
        List<String> keys = root.isMapping() ? root.keys() : List.of();
        if (keys.contains("results")) {
            reader.refuseAsDayAhead(Retailer.OCTOPUS);
            octopus(root, prices, Instant.MIN, null, reader.vatFactor());
            if (root.get("next").isPresent()) {
                options.notes().accept(source + ": is one page of several; the rest of the prices are on the next");
            }
        } else if (keys.contains("errors")
                || (keys.contains("data")
                        && root.get("data").isMapping()
                        && root.get("data").get("viewer").isPresent())) {
            reader.tibber(root);
        } else if (keys.contains("records")) {
            reader.energiDataService(root.get("records").items());
        } else if (keys.contains("base") || keys.contains("all_in_with_vat")) {
            reader.energyZero(root);
        } else if (keys.contains("PVPC")) {
            reader.refuseAsDayAhead(Retailer.ESIOS);
            reader.pvpc(root.get("PVPC").items());
        } else if (keys.contains("indicator")) {
            reader.refuseAsDayAhead(Retailer.ESIOS);
            reader.indicator(root.get("indicator").get("values").items());
        } else {
            // That is all which ESIOS says of a day that is not published.
            return keys.equals(List.of("message"));
        }
        return true;
    }

    static Page octopusPage(String source, String text, Instant from, Instant to) {
        Document document = Document.json(text, source);
        PriceList prices = new PriceList(source);
        octopus(document.root(), prices, from, to, 1);
        boolean more = document.root().get("next").isPresent();
        document.check();
        return new Page(prices.timeline(), more);
    }

    /** A fixed tariff's rows last for months, or have no end yet. Of two prices by way of payment, direct debit's counts. */
    private static void octopus(Node root, PriceList prices, Instant from, @Nullable Instant to, double vatFactor) {
        List<Node> rows = root.get("results").items();
        Predicate<Node> other = row -> row.get("payment_method").text("").equals("NON_DIRECT_DEBIT");
        boolean both = !rows.stream().allMatch(other);
        for (Node row : rows.stream().filter(row -> !(both && other.test(row))).toList()) {
            Instant start = Collections.max(List.of(from, JsonValues.time(row.get("valid_from"), null)));
            Instant stated = row.get("valid_to").ifPresent(end -> JsonValues.time(end, null));
            Instant end = stated == null || (to != null && to.isBefore(stated)) ? to : stated;
            if (end == null) {
                throw new BadInputException(
                        row.place() + ": has no end; give a price that does not change as price in the tariff");
            }
            if (end.isAfter(start) || to == null) {
                prices.add(
                        row.line(),
                        start,
                        end,
                        JsonValues.numberOrGap(row.get("value_inc_vat"), Range.ANY) / vatFactor,
                        PriceUnit.CENT);
            }
        }
    }

    private void tibber(Node root) {
        for (Node error : root.get("errors").optionalItems()) {
            boolean token = error.get("extensions").isMapping()
                    && error.get("extensions").get("code").text("").equals("UNAUTHENTICATED");
            throw new BadInputException(source
                    + (token
                            ? ": access refused; check the token"
                            : ": says " + Spelling.quote(error.get("message").text("that it failed"))));
        }
        Node viewer = root.get("data").get("viewer");
        // An import passes on the site's bidding zone, which names no home.
        String zone = options.biddingZone();
        String id = zone == null || BiddingZone.of(zone).eic().isPresent() ? null : zone;
        List<Node> homes = (viewer.get("homes").isList() ? viewer.get("homes").items() : List.of(viewer.get("home")))
                .stream()
                        .filter(home -> home.isMapping()
                                && home.get("currentSubscription").isMapping()
                                && home.get("currentSubscription")
                                        .get("priceInfo")
                                        .isMapping())
                        .filter(home -> id == null || home.get("id").text(id).equalsIgnoreCase(id))
                        .toList();
        if (homes.size() != 1) {
            throw new BadInputException(source
                    + (homes.isEmpty()
                            ? ": has no such home with a contract, and so no prices"
                            : ": has the homes "
                                    + Spelling.list(homes.stream()
                                            .map(home -> home.get("id").text("without an id"))
                                            .toList())
                                    + "; choose one with home_id in the site file, or with --zone"));
        }
        String field = series(Retailer.TIBBER);
        for (String day : List.of("today", "tomorrow")) {
            for (Node row : homes.get(0)
                    .get("currentSubscription")
                    .get("priceInfo")
                    .get(day)
                    .optionalItems()) {
                prices.add(
                        row.line(),
                        JsonValues.time(row.get("startsAt"), null),
                        null,
                        JsonValues.numberOrGap(row.get(field), Range.ANY) / vatFactor(field),
                        PriceUnit.KWH);
            }
        }
    }

    private void energiDataService(List<Node> rows) {
        List<String> areas = rows.stream()
                .map(row -> row.get("PriceArea").text(""))
                .distinct()
                .toList();
        String area =
                areas.isEmpty() || areas.equals(List.of("")) ? "" : Zones.choose(source, areas, options.biddingZone());
        String field = "DayAheadPrice" + series(Retailer.ENERGI_DATA_SERVICE).toUpperCase(Locale.ROOT);
        for (Node row : rows.stream()
                .filter(row -> row.get("PriceArea").text("").equals(area))
                .toList()) {
            Instant start = JsonValues.time(row.get("TimeUTC"), ZoneOffset.UTC);
            prices.add(
                    row.line(),
                    start,
                    start.plus(Durations.QUARTER),
                    JsonValues.numberOrGap(row.get(field), Range.ANY),
                    PriceUnit.MWH);
        }
    }

    private void energyZero(Node root) {
        if (root.get("base").isList() && root.get("base").items().isEmpty()) {
            // The day is not published.
            return;
        }
        String field = series(Retailer.ENERGYZERO);
        for (Node row : root.get(field).items()) {
            prices.add(
                    row.line(),
                    JsonValues.time(row.get("start"), null),
                    JsonValues.time(row.get("end"), null),
                    written(row.get("price").get("value"), Numerals.POINT) / vatFactor(field),
                    PriceUnit.KWH);
        }
    }

    /** Rows count from local midnight: their labels are wrong when the clocks change. */
    private void pvpc(List<Node> rows) {
        int geo = geoId();
        Map<String, List<Node>> days = rows.stream()
                .collect(Collectors.groupingBy(row -> row.get("Dia").text(), LinkedHashMap::new, Collectors.toList()));
        for (List<Node> day : days.values()) {
            ZonedDateTime midnight = date(day.get(0).get("Dia")).atStartOfDay(MADRID);
            long hours = Duration.between(midnight, midnight.plusDays(1)).toHours();
            Duration step = day.size() == 4 * hours ? Durations.QUARTER : HOUR;
            if (day.size() != hours && day.size() != 4 * hours) {
                checkNoneIsMissing(day);
            }
            Instant start = midnight.toInstant().plus(shift(geo));
            for (Node row : day) {
                prices.add(
                        row.line(),
                        start,
                        start.plus(step),
                        written(row.get(geo >= 8744 ? "CYM" : "PCB"), Numerals.COMMA),
                        PriceUnit.MWH);
                start = start.plus(step);
            }
        }
    }

    private static LocalDate date(Node date) {
        try {
            return Stamps.day(date.text());
        } catch (DateTimeException cause) {
            throw new BadInputException(date.place() + ": " + Spelling.quote(date.text()) + " is no date", cause);
        }
    }

    /** Counting would move every price after a missing row. */
    private static void checkNoneIsMissing(List<Node> rows) {
        for (int hour = 0; hour < rows.size(); hour++) {
            Node label = rows.get(hour).get("Hora");
            if (!label.text().matches("0?" + hour + "-\\d\\d?")) {
                throw new BadInputException(label.place() + ": " + Spelling.quote(label.text())
                        + " is out of turn; an hour of this day is missing or repeated");
            }
        }
    }

    /** The import price comes for five regions in one list, and the export price for Spain as a whole. */
    private void indicator(List<Node> all) {
        int geo = geoId();
        List<Node> rows = all.stream()
                .filter(row -> List.of(SPAIN, geo).contains(row.get("geo_id").integer(0, Integer.MAX_VALUE, SPAIN)))
                .toList();
        for (Node row : rows) {
            Instant start = JsonValues.time(
                            row.get(row.get("datetime_utc").isPresent() ? "datetime_utc" : "datetime"), null)
                    .plus(shift(geo));
            prices.add(
                    row.line(),
                    start,
                    rows.size() == 1 ? start.plus(HOUR) : null,
                    JsonValues.numberOrGap(row.get("value"), Range.ANY),
                    PriceUnit.MWH);
        }
    }

    private int geoId() {
        String zone = Objects.requireNonNullElse(options.biddingZone(), "es");
        Integer id = GEO_IDS.get(zone.toLowerCase(Locale.ROOT));
        if (id == null) {
            throw new BadInputException(source + ": has no prices for the zone " + Spelling.quote(zone)
                    + ", only for mainland, canaries, balearics, ceuta and melilla");
        }
        return id;
    }

    /** The Canaries pay each price at the same time by their own clocks, which are an hour behind. */
    private static Duration shift(int geoId) {
        return geoId == 8742 ? HOUR : Duration.ZERO;
    }

    private String series(Retailer retailer) {
        List<String> all = retailer.series();
        boolean bare = options.extras().dayAhead() || options.extras().use().selling();
        String series = Objects.requireNonNullElse(options.extras().series(), all.get(bare ? all.size() - 1 : 0));
        if (!all.contains(series)) {
            throw new BadInputException(source + ": has no series " + Spelling.quote(series) + ", only "
                    + Spelling.list(all.stream().distinct().toList()));
        }
        if (!retailer.isDayAhead(series)) {
            refuseAsDayAhead(retailer);
        }
        return series;
    }

    private double vatFactor(String series) {
        return Retailer.holdsVat(series) ? vatFactor() : 1;
    }

    /** What a price with VAT is divided by, because its tariff will add the tax. */
    private double vatFactor() {
        return 1 + options.extras().use().vatPercent() / 100;
    }

    private void refuseAsDayAhead(Retailer retailer) {
        if (options.extras().dayAhead()) {
            throw new BadInputException(source + ": is a retail price of " + retailer.title()
                    + ", and here belongs the market's; name it under tariff.buy.prices or tariff.sell.prices");
        }
    }

    /** A number that comes as text. An empty one is a gap. */
    private static double written(Node node, Numerals mark) {
        String text = node.isBlank() ? "" : node.text();
        double number = text.isBlank() ? Double.NaN : mark.parse(text);
        if (Double.isNaN(number) && !text.isBlank()) {
            throw new BadInputException(node.place() + ": " + Spelling.quote(text) + " is not a number");
        }
        return number;
    }
}
