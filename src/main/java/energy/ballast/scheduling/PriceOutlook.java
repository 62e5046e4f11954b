package energy.ballast.scheduling;

import energy.ballast.model.Market;
import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** The price interval of each step: the published price, or else the best estimate that earlier prices allow. */
public final class PriceOutlook {
    private static final double WEEK_BEFORE_SPREAD = 0.1;
    private static final double OTHER_DAY_SPREAD = 0.3;
    private static final double GUESS_SPREAD = 1;
    private static final int DAYS_SEARCHED = 28;

    /** Only its size matters: the same in every step, it gives no reason to shift energy. */
    private static final double GUESS_PER_KWH = 0.1;

    private record Estimate(double central, double spread) {
        double halfWidth() {
            return spread * Math.abs(central);
        }
    }

    private PriceOutlook() {}

    public static Market.Prices over(TimeGrid grid, Timeline published, ZoneId zone) {
        double[] known = published.resample(grid, 1);
        SortedSet<Integer> estimated = new TreeSet<>();
        List<Estimate> steps = new ArrayList<>();
        for (int step = 0; step < grid.steps(); step++) {
            if (Double.isNaN(known[step])) {
                estimated.add(step);
                steps.add(estimate(new TimeGrid(grid.startOf(step), grid.stepMinutes(), 1), published, zone));
            } else {
                steps.add(new Estimate(known[step], 0));
            }
        }
        return new Market.Prices(bound(steps, 0), bound(steps, -1), bound(steps, 1), estimated);
    }

    /**
     * The central price of each step, for valuing stored energy. An unpublished one is the mean of the latest day's, the last
     * week's and the same weekday's at that time: one odd day should not decide what a battery keeps.
     */
    static Series ahead(TimeGrid grid, Timeline published, ZoneId zone) {
        int day = 24 * 60 / grid.stepMinutes();
        int past = 8 * day;
        double[] known =
                published.resample(new TimeGrid(grid.startOf(-past), grid.stepMinutes(), past + grid.steps()), 1);
        return Series.generate(grid.steps(), step -> {
            if (!Double.isNaN(known[past + step])) {
                return known[past + step];
            }
            double[] earlier = IntStream.iterate(past + step - day, then -> then >= 0, then -> then - day)
                    .mapToDouble(then -> known[then])
                    .filter(Double::isFinite)
                    .limit(7)
                    .toArray();
            if (earlier.length == 0) {
                return estimate(new TimeGrid(grid.startOf(step), grid.stepMinutes(), 1), published, zone)
                        .central();
            }
            double weekBefore = known[past + step - 7 * day];
            double mean = Series.of(earlier).mean();
            return (earlier[0] + mean + (Double.isNaN(weekBefore) ? mean : weekBefore)) / 3;
        });
    }

    private static Series bound(List<Estimate> steps, int side) {
        return Series.generate(
                steps.size(),
                step -> steps.get(step).central() + side * steps.get(step).halfWidth());
    }

    private static Estimate estimate(TimeGrid step, Timeline published, ZoneId zone) {
        // What is published of the step itself is better than any other day's price.
        for (int days : new int[] {0, 7}) {
            double price = daysBefore(step, days, published, zone);
            if (!Double.isNaN(price)) {
                return new Estimate(price, WEEK_BEFORE_SPREAD);
            }
        }
        for (int days = 1; days <= DAYS_SEARCHED; days++) {
            double price = daysBefore(step, days, published, zone);
            if (!Double.isNaN(price)) {
                return new Estimate(price, OTHER_DAY_SPREAD);
            }
        }
        Timeline earlier = published.before(step.end());
        double level = earlier.end()
                .map(end -> earlier.since(end.minus(Duration.ofDays(1))).intervals().stream()
                        .mapToDouble(Timeline.Interval::value)
                        .average()
                        .orElseThrow())
                .orElse(GUESS_PER_KWH);
        return new Estimate(level, GUESS_SPREAD);
    }

    /** Days are counted on the local clock, since that is what demand follows across a change to summer time. */
    private static double daysBefore(TimeGrid step, int days, Timeline published, ZoneId zone) {
        Instant start = step.start().atZone(zone).minusDays(days).toInstant();
        return published.resample(new TimeGrid(start, step.stepMinutes(), 1), 0)[0];
    }
}
