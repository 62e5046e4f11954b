package energy.ballast.aggregator;

import energy.ballast.fleet.Offer;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.model.Timeline;
import energy.ballast.risk.Distribution;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The quantiles of a fleet's load less its PV. The homes' own would add up to far too wide an interval, since their errors
 * partly cancel. So the fleet's hourly errors are learnt, in units of the sum of the homes' half-widths, which still hold
 * when gateways come and go. Thread-safe.
 */
final class FleetLoad {
    static final Duration LEARNT = Duration.ofDays(28);

    private static final int LEAST_HOURS = 72;

    /** Until then, the share of their errors that homes are taken to have in common. */
    private static final double CORRELATION = 0.2;

    /** The deciles of a normal distribution, in units of the ninth. */
    private static final Series NORMAL = Series.of(-1, -0.6567, -0.4092, -0.1977, 0, 0.1977, 0.4092, 0.6567, 1);

    private Timeline errors;
    private Instant hour = Instant.EPOCH;
    private double missedKw;
    private double halfWidthKw;

    FleetLoad(Timeline errors) {
        this.errors = errors;
    }

    /** Ends the hour in progress if a time is past it, and returns its error if it had one. */
    synchronized Timeline turnTo(Instant now) {
        Instant start = now.truncatedTo(ChronoUnit.HOURS);
        if (start.equals(hour)) {
            return Timeline.EMPTY;
        }
        Timeline ended = halfWidthKw > 0
                ? new Timeline.Builder()
                        .add(hour, hour.plusSeconds(3600), missedKw / halfWidthKw)
                        .build()
                : Timeline.EMPTY;
        errors = errors.since(now.minus(LEARNT)).updatedBy(ended);
        hour = start;
        missedKw = 0;
        halfWidthKw = 0;
        return ended;
    }

    /** Takes what a gateway reports at a time that its offer covers. One wild report moves the hour by a few widths at most. */
    synchronized void observe(Offer offer, Instant now, double netKw) {
        int step = offer.grid().stepAt(now);
        double ownKw = halfWidthKw(offer.homes(), step);
        double mostKw = 10 * (ownKw + offer.homes().size());
        missedKw += Math.max(-mostKw, Math.min(mostKw, netKw - medianKw(offer.homes(), step)));
        halfWidthKw += ownKw;
    }

    synchronized Quantiles of(List<PlanningCase.Home> homes, int steps) {
        Series medianKw = Series.generate(steps, step -> medianKw(homes, step));
        Series unitKw = Series.generate(steps, step -> halfWidthKw(homes, step));
        Distribution learnt = errors.size() < LEAST_HOURS
                ? null
                : Distribution.of(errors.intervals().stream()
                        .mapToDouble(Timeline.Interval::value)
                        .toArray());
        double assumed = Math.sqrt(CORRELATION + (1 - CORRELATION) / Math.max(1, homes.size()));
        SortedMap<Integer, Series> byPercent = new TreeMap<>();
        for (int decile = 1; decile <= NORMAL.size(); decile++) {
            double units = learnt == null ? assumed * NORMAL.get(decile - 1) : learnt.quantile(decile / 10.0);
            byPercent.put(10 * decile, Series.generate(steps, step -> medianKw.get(step) + units * unitKw.get(step)));
        }
        return new Quantiles(byPercent);
    }

    private static double medianKw(List<PlanningCase.Home> homes, int step) {
        return homes.stream().mapToDouble(home -> home.netKw(50, step)).sum();
    }

    private static double halfWidthKw(List<PlanningCase.Home> homes, int step) {
        return homes.stream()
                        .mapToDouble(home -> home.netKw(90, step) - home.netKw(10, step))
                        .sum()
                / 2;
    }
}
