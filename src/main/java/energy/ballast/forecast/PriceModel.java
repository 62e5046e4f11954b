package energy.ballast.forecast;

import energy.ballast.model.Internal;
import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.risk.Distribution;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Forecasts day-ahead prices from the price history alone. A step's price is that of recent days at the same time on the
 * clock, above all days of its own kind, corrected by how far the latest prices were off. Its interval comes from the
 * errors that the same rule made at the same notice.
 */
@Internal
public final class PriceModel {
    private static final int DAYS_AVERAGED = 28;
    private static final int DAYS_OF_ERRORS = 21;
    private static final int LEAST_DAYS_OF_ERRORS = 14;
    private static final int HOURS_POOLED = 2;
    private static final double COVERAGE = 0.8;

    /** By how much a day's weight falls with each day of age: among working days or weekends, and among all days. */
    private static final double SAME_KIND_DECAY = 0.85;

    private static final double ANY_DAY_DECAY = 0.8;
    private static final double SAME_KIND_SHARE = 0.8;

    /** How much is carried over of the latest day's error at that time, and of the latest price's, which fades. */
    private static final double DAY_CARRY = 0.15;

    private static final double LATEST_CARRY = 0.5;
    private static final double FADE_HOURS = 8;

    private final TimeGrid grid;
    private final ZoneId zone;
    private final LocalDate firstDay;
    private final int slots;

    /** By day and then by time on the clock; NaN where none is published. */
    private final double[] prices;

    private final boolean[] weekend;

    /** Learns what it takes to forecast the steps of a grid. */
    public PriceModel(TimeGrid grid, Timeline published, ZoneId zone) {
        this.grid = grid;
        this.zone = zone;
        slots = 24 * 60 / grid.stepMinutes();
        firstDay = LocalDate.ofInstant(grid.start(), zone).minusDays(DAYS_AVERAGED + DAYS_OF_ERRORS + 2);
        List<LocalDate> days = firstDay.datesUntil(
                        LocalDate.ofInstant(grid.end(), zone).plusDays(1))
                .toList();
        prices = new double[days.size() * slots];
        weekend = new boolean[days.size()];
        for (int index = 0; index < days.size(); index++) {
            LocalDate day = days.get(index);
            Instant start = day.atTime(LocalTime.NOON).atZone(zone).toInstant().minus(Duration.ofHours(12));
            System.arraycopy(
                    published.resample(new TimeGrid(start, grid.stepMinutes(), slots), 1),
                    0,
                    prices,
                    index * slots,
                    slots);
            weekend[index] = day.getDayOfWeek().compareTo(DayOfWeek.SATURDAY) >= 0;
        }
    }

    /** A step's likeliest price, or NaN if the last four weeks have none at its time of day. */
    public double central(int step) {
        int at = indexOf(step);
        return predict(at, knownUntil(at));
    }

    /** How far each step's price lies from that, four times in five; NaN without two weeks of errors to tell. */
    public Series halfWidths() {
        double[][] errors = new double[grid.steps()][];
        Arrays.setAll(errors, this::errors);
        int reach = HOURS_POOLED * 60 / grid.stepMinutes();
        return Series.generate(
                grid.steps(),
                step -> errors[step].length < LEAST_DAYS_OF_ERRORS
                        ? Double.NaN
                        : Distribution.of(Arrays.stream(
                                                errors,
                                                Math.max(0, step - reach),
                                                Math.min(errors.length, step + reach + 1))
                                        .flatMapToDouble(Arrays::stream)
                                        .toArray())
                                .quantile(COVERAGE));
    }

    private double[] errors(int step) {
        int at = indexOf(step);
        int until = knownUntil(at);
        int firstBack = (at - until) / slots + 1;
        return IntStream.range(firstBack, firstBack + DAYS_OF_ERRORS)
                .map(days -> days * slots)
                .filter(back -> back < until)
                .mapToDouble(back -> Math.abs(prices[at - back] - predict(at - back, until - back)))
                .filter(Double::isFinite)
                .toArray();
    }

    private int indexOf(int step) {
        LocalDateTime local = LocalDateTime.ofInstant(grid.startOf(step), zone);
        return (int) (Duration.between(firstDay.atStartOfDay(), local).toMinutes() / grid.stepMinutes());
    }

    /** The end of the last published price before an index. */
    private int knownUntil(int at) {
        int until = at;
        while (until > 0 && Double.isNaN(prices[until - 1])) {
            until--;
        }
        return until;
    }

    private double predict(int at, int until) {
        double hoursAhead = (at - until) * grid.stepHours();
        return usual(at, until)
                + DAY_CARRY * surprise(at - ((at - until) / slots + 1) * slots)
                + LATEST_CARRY * Math.exp(-hoursAhead / FADE_HOURS) * surprise(until - 1);
    }

    private double surprise(int at) {
        double surprise = at < 0 ? 0 : prices[at] - usual(at, at);
        return Double.isNaN(surprise) ? 0 : surprise;
    }

    private double usual(int at, int until) {
        double any = mean(at, until, ANY_DAY_DECAY, false);
        double same = mean(at, until, SAME_KIND_DECAY, true);
        return Double.isNaN(same) ? any : any + SAME_KIND_SHARE * (same - any);
    }

    private double mean(int at, int until, double decay, boolean sameKind) {
        double mean = 0;
        double weights = 0;
        double weight = 1;
        for (int then = at - slots; then >= Math.max(0, at - DAYS_AVERAGED * slots); then -= slots) {
            if (then < until
                    && !Double.isNaN(prices[then])
                    && (!sameKind || weekend[then / slots] == weekend[at / slots])) {
                weights += weight;
                mean += (prices[then] - mean) * (weight / weights);
            }
            weight *= decay;
        }
        return weights == 0 ? Double.NaN : mean;
    }
}
