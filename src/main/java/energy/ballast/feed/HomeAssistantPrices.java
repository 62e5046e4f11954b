package energy.ballast.feed;

import energy.ballast.config.BiddingZone;
import energy.ballast.format.BadInputException;
import energy.ballast.format.Node;
import energy.ballast.format.Range;
import energy.ballast.format.Spelling;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The lists of prices that Home Assistant's integrations keep: alone, among an entity's attributes, or in an action's reply. */
final class HomeAssistantPrices {
    private static final List<String> LISTS = List.of("raw_today", "raw_tomorrow", "data", "rates", "prices");
    private static final List<String> STARTS = List.of("start", "start_time", "hour", "time");
    private static final List<String> ENDS = List.of("end", "end_time");
    private static final List<String> PRICES =
            List.of("price_per_kwh", "price_ct_per_kwh", "price_eur_per_mwh", "value_inc_vat", "value", "price");

    private final String source;
    private final ReadOptions options;
    private final PriceList prices;

    private HomeAssistantPrices(String source, ReadOptions options, PriceList prices) {
        this.source = source;
        this.options = options;
        this.prices = prices;
    }

    /** Adds the document's prices, and returns whether it is of this kind. */
    static boolean read(String source, Node root, ReadOptions options, PriceList prices) {
        HomeAssistantPrices reader = new HomeAssistantPrices(source, options, prices);
        if (isRows(root)) {
            reader.add(root, options.priceUnit());
            return true;
        }
        return root.isMapping() && reader.read(root.get("attributes").isMapping() ? root.get("attributes") : root);
    }

    private boolean read(Node root) {
        List<Node> lists = LISTS.stream()
                .map(root::get)
                .filter(HomeAssistantPrices::isRows)
                .toList();
        if (!lists.isEmpty()) {
            PriceUnit unit = statedUnit(root).orElse(options.priceUnit());
            lists.forEach(list -> add(list, unit));
            return true;
        }
        if (isListsByName(root.get("prices"))) {
            // Tibber's action, with a list for each home.
            addChosen(root.get("prices"), PriceUnit.KWH);
            return true;
        }
        if (isListsByName(root)) {
            // Nord Pool's action, with a list for each area. Under any other name the unit is unknown.
            addChosen(root, root.keys().stream().allMatch(HomeAssistantPrices::isArea) ? PriceUnit.MWH : null);
            return true;
        }
        if (root.get("price_00h").isPresent()) {
            throw new BadInputException(
                    source
                            + ": the prices named price_00h and so on have no date; publish them as a list, each with its start");
        }
        return false;
    }

    private static boolean isArea(String name) {
        return name.equals("SYS") || BiddingZone.of(name).eic().isPresent();
    }

    private void addChosen(Node lists, @Nullable PriceUnit usual) {
        List<String> names = lists.keys();
        String name = names.size() == 1 && !isArea(names.get(0))
                ? names.get(0)
                : Zones.choose(source, names, options.biddingZone());
        add(lists.get(name), options.priceUnit() != null ? options.priceUnit() : usual);
    }

    private static boolean isListsByName(Node node) {
        return node.isMapping()
                && !node.keys().isEmpty()
                && node.keys().stream().map(node::get).allMatch(HomeAssistantPrices::isRows);
    }

    /** A list is empty before its day is published. */
    private static boolean isRows(Node node) {
        return node.isList()
                && node.items().stream()
                        .limit(1)
                        .allMatch(row -> row.isMapping() && key(row, STARTS).isPresent());
    }

    private static Optional<String> key(Node row, List<String> known) {
        List<String> keys = row.keys();
        return known.stream().filter(keys::contains).findFirst();
    }

    private static Optional<PriceUnit> statedUnit(Node root) {
        Node stated = root.get(root.get("unit_of_measurement").isPresent() ? "unit_of_measurement" : "unit");
        if (!stated.isPresent()) {
            return Optional.empty();
        }
        boolean cents =
                root.get("price_in_cents").flag(false) || root.get("use_cent").flag(false);
        return Optional.of(PriceUnit.in((cents ? "cent per " : "per ") + stated.text())
                .orElseThrow(() -> new BadInputException(
                        stated.place() + ": " + Spelling.quote(stated.text()) + " is not a price per MWh or kWh")));
    }

    private void add(Node list, @Nullable PriceUnit unit) {
        for (Node row : list.items()) {
            String key = key(row, PRICES).orElse("price");
            Instant start = JsonValues.time(row.get(key(row, STARTS).orElse("start")), null);
            Instant end = key(row, ENDS)
                    .map(name -> JsonValues.time(row.get(name), null))
                    .orElse(null);
            if (!row.get(key).isPresent() && !row.get(key).isBlank()) {
                throw new BadInputException(row.place() + ": has no price; name it one of " + Spelling.list(PRICES));
            }
            prices.add(row.line(), start, end, JsonValues.numberOrGap(row.get(key), Range.ANY), unit(row, key, unit));
        }
    }

    /** Octopus Energy's integration has pounds, although the supplier's own service has pence. */
    private static PriceUnit unit(Node row, String key, @Nullable PriceUnit given) {
        return PriceUnit.in(key)
                .or(() -> Optional.ofNullable(given))
                .or(() -> Optional.of(PriceUnit.KWH).filter(pounds -> key.equals("value_inc_vat")))
                .orElseThrow(
                        () -> new BadInputException(row.get(key).place() + ": has no unit; " + PriceUnit.HOW_TO_STATE)
                                .with(PriceUnit.REMEDIES));
    }
}
