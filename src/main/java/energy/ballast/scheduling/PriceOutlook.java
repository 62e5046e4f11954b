package energy.ballast.scheduling;

import energy.ballast.forecast.PriceModel;
import energy.ballast.model.Market;
import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The price interval of each step: the published price, or else the best estimate that earlier prices allow. */
public final class PriceOutlook {
    private static final double WEEK_BEFORE_SPREAD = 0.1;
    private static final double OTHER_DAY_SPREAD = 0.3;
    private static final double GUESS_SPREAD = 1;
    private static final int DAYS_SEARCHED = 28;

    /** Only its size matters: the same in every step, it gives no reason to shift energy. */
    private static final double GUESS_PER_KWH = 0.1;

    private record Estimate(double central, double halfWidth) {
        static Estimate within(double central, double spread) {
            return new Estimate(central, spread * Math.abs(central));
        }
    }

    private PriceOutlook() {}

    public static Market.Prices over(TimeGrid grid, Timeline published, ZoneId zone) {
        double[] known = published.resample(grid, 1);
        SortedSet<Integer> estimated = IntStream.range(0, grid.steps())
                .filter(step -> Double.isNaN(known[step]))
                .boxed()
                .collect(Collectors.toCollection(TreeSet::new));
        if (estimated.isEmpty()) {
            return Market.Prices.published(Series.of(known));
        }
        PriceModel model = new PriceModel(grid, published, zone);
        Series halfWidths = model.halfWidths();
        double[] partly = published.resample(grid, 0);
        List<Estimate> steps = IntStream.range(0, grid.steps())
                .mapToObj(step -> {
                    if (!estimated.contains(step)) {
                        return new Estimate(known[step], 0);
                    }
                    double central = model.central(step);
                    return Double.isNaN(partly[step]) && Double.isFinite(central + halfWidths.get(step))
                            ? new Estimate(central, halfWidths.get(step))
                            : estimate(new TimeGrid(grid.startOf(step), grid.stepMinutes(), 1), published, zone);
                })
                .toList();
        return new Market.Prices(bound(steps, 0), bound(steps, -1), bound(steps, 1), estimated);
    }

    /** The central price of each step, for valuing stored energy. It needs no interval, and so less history. */
    static Series ahead(TimeGrid grid, Timeline published, ZoneId zone) {
        double[] known = published.resample(grid, 1);
        PriceModel model = new PriceModel(grid, published, zone);
        return Series.generate(grid.steps(), step -> {
            double price = Double.isNaN(known[step]) ? model.central(step) : known[step];
            return Double.isNaN(price)
                    ? estimate(new TimeGrid(grid.startOf(step), grid.stepMinutes(), 1), published, zone)
                            .central()
                    : price;
        });
    }

    private static Series bound(List<Estimate> steps, int side) {
        return Series.generate(
                steps.size(),
                step -> steps.get(step).central() + side * steps.get(step).halfWidth());
    }

    /** For a history that is too short to learn from. */
    private static Estimate estimate(TimeGrid step, Timeline published, ZoneId zone) {
        // What is published of the step itself is better than any other day's price.
        for (int days : new int[] {0, 7}) {
            double price = daysBefore(step, days, published, zone);
            if (!Double.isNaN(price)) {
                return Estimate.within(price, WEEK_BEFORE_SPREAD);
            }
        }
        for (int days = 1; days <= DAYS_SEARCHED; days++) {
            double price = daysBefore(step, days, published, zone);
            if (!Double.isNaN(price)) {
                return Estimate.within(price, OTHER_DAY_SPREAD);
            }
        }
        Timeline earlier = published.before(step.end());
        double level = earlier.end()
                .map(end -> earlier.since(end.minus(Duration.ofDays(1))).intervals().stream()
                        .mapToDouble(Timeline.Interval::value)
                        .average()
                        .orElseThrow())
                .orElse(GUESS_PER_KWH);
        return Estimate.within(level, GUESS_SPREAD);
    }

    /** Days are counted on the local clock, since that is what demand follows across a change to summer time. */
    private static double daysBefore(TimeGrid step, int days, Timeline published, ZoneId zone) {
        Instant start = step.start().atZone(zone).minusDays(days).toInstant();
        return published.resample(new TimeGrid(start, step.stepMinutes(), 1), 0)[0];
    }
}
