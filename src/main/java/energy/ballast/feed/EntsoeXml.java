package energy.ballast.feed;

import energy.ballast.format.Range;
import energy.ballast.format.Spelling;
import energy.ballast.model.Timeline;
import energy.ballast.table.Numerals;
import energy.ballast.table.Stamps;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The ENTSO-E transparency platform's day-ahead price document. */
final class EntsoeXml {
    private static final String SEQUENCE = "classificationSequence_AttributeInstanceComponent.position";
    private static final String NO_DATA = "No matching data found";
    private static final String AREA = "in_Domain.mRID";
    private static final Pattern RESOLUTION = Pattern.compile("PT([1-9]\\d?)M|PT1H");

    private final PriceList hourly;
    private final PriceList finer;

    private EntsoeXml(String source) {
        hourly = new PriceList(source);
        finer = new PriceList(source);
    }

    static Timeline read(XmlElement root, @Nullable String zone) {
        if (root.name().equals("Acknowledgement_MarketDocument")) {
            String reason = root.get("Reason").textOf("text").orElse("");
            if (reason.startsWith(NO_DATA)) {
                return Timeline.EMPTY;
            }
            throw root.fault("says that ENTSO-E refused the request: " + Spelling.quote(reason));
        }
        if (!root.name().equals("Publication_MarketDocument")
                || !root.textOf("type").orElse("A44").equals("A44")) {
            throw root.fault("is not ENTSO-E's price document, a Publication_MarketDocument of type A44");
        }
        EntsoeXml reader = new EntsoeXml(root.source());
        inZone(root, zone).stream().filter(EntsoeXml::isCoupledDayAhead).forEach(reader::read);
        return reader.merged();
    }

    static boolean saysNoData(String reply) {
        return reply.contains("Acknowledgement_MarketDocument") && reply.contains(NO_DATA);
    }

    private static List<XmlElement> inZone(XmlElement root, @Nullable String zone) {
        List<XmlElement> all = root.all("TimeSeries");
        List<String> areas = all.stream()
                .flatMap(series -> series.textOf(AREA).stream())
                .distinct()
                .toList();
        if (areas.isEmpty()) {
            return all;
        }
        String area = Zones.choose(root.source(), areas, zone);
        return all.stream()
                .filter(series -> series.textOf(AREA).orElse(area).equals(area))
                .toList();
    }

    /** Sequence 2 is another, earlier auction for the same hours, and no substitute even when it is the only one. */
    private static boolean isCoupledDayAhead(XmlElement series) {
        return series.textOf(SEQUENCE).orElse("1").equals("1")
                && series.textOf("contract_MarketAgreement.type").orElse("A01").equals("A01");
    }

    /** Where a time has both resolutions, the coupled market's is the one that it traded in at that date. */
    private Timeline merged() {
        Timeline hours = hourly.timeline();
        Timeline quarters = finer.timeline();
        return hours.updatedBy(quarters).updatedBy(hours.before(MarketDay.FIRST_IN_QUARTER_HOURS.start()));
    }

    private void read(XmlElement series) {
        String unit = series.textOf("price_Measure_Unit.name").orElse("MWH");
        String curve = series.textOf("curveType").orElse("A01");
        if (!unit.equals("MWH") || !(curve.equals("A01") || curve.equals("A03"))) {
            throw series.fault("has the unit " + Spelling.quote(unit) + " and the curve type " + Spelling.quote(curve)
                    + "; only MWH with A01 or A03 is known");
        }
        series.all("Period").forEach(period -> read(period, curve.equals("A03")));
    }

    /** Curve type A03 leaves out each point that repeats the one before, up to the period's end. */
    private void read(XmlElement period, boolean fillForward) {
        Instant start = time(period.get("timeInterval").get("start"));
        long seconds = Duration.between(start, time(period.get("timeInterval").get("end")))
                .toSeconds();
        long step = stepSeconds(period.get("resolution"));
        if (seconds <= 0 || seconds % step != 0) {
            throw period.fault("does not last a whole number of its steps");
        }
        NavigableMap<Long, XmlElement> points = points(period, seconds / step);
        points.forEach((position, point) -> {
            double price = number(point.get("price.amount"));
            long limit = fillForward
                    ? Objects.requireNonNullElse(points.higherKey(position), seconds / step + 1)
                    : position + 1;
            for (long slot = position; slot < limit; slot++) {
                (step == 3600 ? hourly : finer)
                        .add(
                                point.line(),
                                start.plusSeconds((slot - 1) * step),
                                start.plusSeconds(slot * step),
                                price,
                                PriceUnit.MWH);
            }
        });
    }

    private static NavigableMap<Long, XmlElement> points(XmlElement period, long slots) {
        NavigableMap<Long, XmlElement> points = new TreeMap<>();
        for (XmlElement point : period.all("Point")) {
            double position = number(point.get("position"));
            if (position < 1
                    || position > (double) slots
                    || position != Math.rint(position)
                    || points.put((long) position, point) != null) {
                throw point.fault("has the position " + Range.show(position)
                        + ", which is repeated or not one of its period's " + slots);
            }
        }
        return points;
    }

    private static long stepSeconds(XmlElement resolution) {
        Matcher step = RESOLUTION.matcher(resolution.text());
        if (!step.matches()) {
            throw resolution.fault(Spelling.quote(resolution.text()) + " is not a step such as PT15M or PT60M");
        }
        return step.group(1) == null ? 3600 : 60 * Long.parseLong(step.group(1));
    }

    private static double number(XmlElement element) {
        double number = element.text().contains(",") ? Double.NaN : Numerals.POINT.parse(element.text());
        if (Double.isNaN(number)) {
            throw element.fault(Spelling.quote(element.text()) + " is not a number with a decimal point");
        }
        return number;
    }

    private static Instant time(XmlElement element) {
        try {
            return Stamps.instant(element.text(), null);
        } catch (DateTimeException cause) {
            throw element.fault(Spelling.quote(element.text()) + " " + cause.getMessage());
        }
    }
}
