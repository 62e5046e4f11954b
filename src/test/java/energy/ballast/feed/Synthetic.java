package energy.ballast.feed;

import energy.ballast.config.BiddingZone;
import energy.ballast.model.Timeline;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Small made-up documents in each service's format. Prices are per MWh. */
final class Synthetic {
    private Synthetic() {}

    static Instant at(String time) {
        return OffsetDateTime.parse(time).toInstant();
    }

    /** Options that keep their notes out of the log. */
    static ReadOptions in(ZoneId zone, String biddingZone) {
        return new ReadOptions(zone, biddingZone, null, null, null, note -> {});
    }

    static MarketDay day(String date) {
        return new MarketDay(LocalDate.parse(date));
    }

    /** Steps of equal length; NaN leaves one out. */
    static Timeline steps(String start, int minutes, double... values) {
        Timeline.Builder timeline = new Timeline.Builder();
        for (int step = 0; step < values.length; step++) {
            if (!Double.isNaN(values[step])) {
                timeline.add(
                        at(start).plusSeconds(60L * minutes * step),
                        at(start).plusSeconds(60L * minutes * (step + 1)),
                        values[step]);
            }
        }
        return timeline.build();
    }

    static Timeline flat(MarketDay first, MarketDay last, double value) {
        return new Timeline.Builder().add(first.start(), last.end(), value).build();
    }

    static String entsoe(String... series) {
        return "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<Publication_MarketDocument xmlns=\"urn:example:publicationdocument:7:3\">\n<type>A44</type>\n"
                + String.join("\n", series) + "\n</Publication_MarketDocument>";
    }

    /** A sequence of 0 is left out. */
    static String series(String zone, String curve, int sequence, String... periods) {
        String tag = "classificationSequence_AttributeInstanceComponent.position";
        return "<TimeSeries><in_Domain.mRID>" + BiddingZone.of(zone).eic().orElseThrow()
                + "</in_Domain.mRID><curveType>" + curve + "</curveType>"
                + (sequence == 0 ? "" : "<" + tag + ">" + sequence + "</" + tag + ">") + String.join("\n", periods)
                + "</TimeSeries>";
    }

    /** Each point is {@code position=price}. */
    static String period(Object start, Object end, String resolution, String... points) {
        return "<Period><timeInterval><start>" + start + "</start><end>" + end + "</end></timeInterval><resolution>"
                + resolution + "</resolution>"
                + Arrays.stream(points)
                        .map(point -> "<Point><position>" + point.replace("=", "</position><price.amount>")
                                + "</price.amount></Point>")
                        .collect(Collectors.joining("\n"))
                + "</Period>";
    }

    static String acknowledgement(String text) {
        return "<Acknowledgement_MarketDocument><Reason><code>999</code><text>" + text
                + "</text></Reason></Acknowledgement_MarketDocument>";
    }

    /** Portugal's price is the period's number, and Spain's a hundred more. */
    static String omie(MarketDay day, int periods) {
        return IntStream.rangeClosed(1, periods)
                .mapToObj(period -> day.date().toString().replace('-', ';') + ";" + period + ";" + period + ";"
                        + (100 + period) + ".5;\n")
                .collect(Collectors.joining("", "MARGINALPDBC;\n", "*\n"));
    }

    static String nordPool(MarketDay day, String entryPerArea) {
        return hours(day, day)
                .map(start -> "{\"deliveryStart\":\"" + start + "\",\"deliveryEnd\":\"" + start.plusSeconds(3600)
                        + "\",\"entryPerArea\":{" + entryPerArea + "}}")
                .collect(Collectors.joining(",\n", "{\"currency\":\"EUR\",\"multiAreaEntries\":[", "]}"));
    }

    static String awattar(Stream<Instant> hours, double price) {
        return hours.map(start -> "{\"start_timestamp\":" + start.toEpochMilli() + ",\"end_timestamp\":"
                        + start.plusSeconds(3600).toEpochMilli() + ",\"marketprice\":" + price
                        + ",\"unit\":\"Eur/MWh\"}")
                .collect(Collectors.joining(",\n", "{\"object\":\"list\",\"data\":[", "]}"));
    }

    static String energyCharts(List<Instant> starts, List<?> prices) {
        return "{\"unix_seconds\":"
                + starts.stream().map(Instant::getEpochSecond).toList() + ",\"price\":" + prices
                + ",\"unit\":\"EUR / MWh\"}";
    }

    static Stream<Instant> hours(MarketDay first, MarketDay last) {
        return Stream.iterate(first.start(), last.end()::isAfter, start -> start.plusSeconds(3600));
    }
}
