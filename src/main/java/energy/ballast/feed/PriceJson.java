package energy.ballast.feed;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Document;
import energy.ballast.format.Node;
import energy.ballast.format.Range;
import energy.ballast.format.Spelling;
import energy.ballast.model.Timeline;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The JSON replies of Nord Pool, aWATTar and Energy-Charts; and the way to suppliers' replies and Home Assistant's lists. */
final class PriceJson {
    private PriceJson() {}

    static Timeline read(String source, String text, ReadOptions options) {
        Document document = Document.json(text, source);
        Node root = document.root();
        List<String> keys = root.isMapping() ? root.keys() : List.of();
        PriceList prices = new PriceList(source);
        if (keys.contains("multiAreaEntries") || keys.contains("multiIndexEntries")) {
            nordPool(
                    source,
                    root.get(keys.contains("multiAreaEntries") ? "multiAreaEntries" : "multiIndexEntries")
                            .items(),
                    options.biddingZone(),
                    prices);
        } else if (keys.contains("unix_seconds")) {
            energyCharts(root, prices);
        } else if (isAwattar(root)) {
            awattar(root, prices);
        } else if (!RetailJson.read(source, root, options, prices)
                && !HomeAssistantPrices.read(source, root, options, prices)) {
            throw new BadInputException(
                    source
                            + (keys.contains("hourly")
                                    ? ": this is a weather forecast, not prices"
                                    : ": this JSON is not a price reply of Nord Pool, aWATTar, Energy-Charts or a supplier that Ballast knows, nor a list of prices with their times"));
        }
        document.check();
        return prices.timeline();
    }

    private static void nordPool(String source, List<Node> entries, @Nullable String zone, PriceList prices) {
        List<String> areas = entries.stream()
                .flatMap(entry -> entry.get("entryPerArea").keys().stream())
                .distinct()
                .toList();
        if (areas.isEmpty()) {
            return;
        }
        String area = Zones.choose(source, areas, zone);
        for (Node entry : entries) {
            prices.add(
                    entry.line(),
                    JsonValues.time(entry.get("deliveryStart"), null),
                    JsonValues.time(entry.get("deliveryEnd"), null),
                    entry.get("entryPerArea").get(area).number(Range.ANY, Double.NaN),
                    PriceUnit.MWH);
        }
    }

    /** Others call their list "data" too. */
    private static boolean isAwattar(Node root) {
        return root.isMapping()
                && root.get("data").isList()
                && root.get("data").items().stream()
                        .anyMatch(entry -> entry.isMapping()
                                && (entry.get("marketprice").isPresent()
                                        || entry.get("start_timestamp").isPresent()));
    }

    private static void awattar(Node root, PriceList prices) {
        for (Node entry : root.get("data").items()) {
            prices.add(
                    entry.line(),
                    JsonValues.time(entry.get("start_timestamp"), null),
                    JsonValues.time(entry.get("end_timestamp"), null),
                    JsonValues.numberOrGap(entry.get("marketprice"), Range.ANY),
                    unit(entry.get("unit")));
        }
    }

    private static void energyCharts(Node root, PriceList prices) {
        List<Node> starts = root.get("unix_seconds").items();
        List<Node> values = JsonValues.parallel(root.get("price"), starts.size());
        PriceUnit unit = unit(root.get("unit"));
        for (int at = 0; at < starts.size(); at++) {
            prices.add(
                    values.get(at).line(),
                    JsonValues.time(starts.get(at), null),
                    null,
                    JsonValues.numberOrGap(values.get(at), Range.ANY),
                    unit);
        }
    }

    private static PriceUnit unit(Node node) {
        String label = node.text("EUR/MWh");
        return PriceUnit.in(label)
                .orElseThrow(() -> new BadInputException(
                        node.place() + ": " + Spelling.quote(label) + " is not a price per MWh or kWh"));
    }
}
