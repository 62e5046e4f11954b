package energy.ballast.forecast;

import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Hot water as the deciles of a day's total, spread by the mean shape of a day. Draws come in bursts, so each hour's own
 * median is zero; spread like this, the running totals that a tank must cover are right.
 */
final class DrawModel {
    private static final int ENOUGH_DAYS = 3;
    /** The default profile weighs as much as this many measured days. */
    private static final double DEFAULT_SHAPE_DAYS = 5;

    private static final double DEFAULT_TOTAL_DAYS = 1;
    /** A day counts if the hours that were measured usually hold this share of its draw. */
    private static final double KNOWN_SHARE = 0.75;

    private static final double NEIGHBOUR_WEIGHT = 0.2;

    private static final int UNUSED_HOURS = 14 * Hours.PER_DAY;

    /** A shower a week, which an error in the tank's losses can pass for. */
    private static final double UNUSED_KW = 0.012;

    private final double[] shares;
    private final double[] dailyKwh;
    private final boolean learnt;

    DrawModel(Tank tank, Hours past, double[] measuredKw) {
        // No hour can take more than the whole tank and all that the element adds.
        double[] kw =
                PlausibleHours.of(measuredKw, tank.maxKwh() + tank.powerKw()).clean(current(measuredKw));
        shares = shares(past, kw, DefaultProfile.dailyDrawKwh(tank));
        double[] totals = dailyTotals(past, kw);
        double[] assumed = DefaultProfile.dailyDrawDeciles(tank);
        learnt = totals.length >= ENOUGH_DAYS;
        double trust = totals.length / (totals.length + DEFAULT_TOTAL_DAYS);
        dailyKwh = learnt
                ? Deciles.plus(Deciles.times(Deciles.ofSample(totals), trust), Deciles.times(assumed, 1 - trust))
                : assumed;
    }

    /** Whether the last two weeks were measured and had next to no draw: the household has gone without saying so. */
    static boolean isUnused(double[] hourlyKw) {
        double[] lately = Arrays.stream(hourlyKw, Math.max(0, hourlyKw.length - UNUSED_HOURS), hourlyKw.length)
                .filter(Double::isFinite)
                .toArray();
        return lately.length >= KNOWN_SHARE * UNUSED_HOURS && Series.of(lately).mean() < UNUSED_KW;
    }

    /** The hours that still say something of the coming ones. The old habits count again as soon as the taps run. */
    static double[] current(double[] hourlyKw) {
        double[] kept = hourlyKw.clone();
        Arrays.fill(kept, 0, isUnused(hourlyKw) ? Math.max(0, kept.length - UNUSED_HOURS) : 0, Double.NaN);
        return kept;
    }

    boolean isLearnt() {
        return learnt;
    }

    double[] decilesKw(int hourOfDay) {
        return Deciles.times(dailyKwh, shares[hourOfDay]);
    }

    private static double[] shares(Hours past, double[] kw, double defaultDailyKwh) {
        double[] sums = new double[Hours.PER_DAY];
        double[] days = new double[Hours.PER_DAY];
        for (int hour = 0; hour < kw.length; hour++) {
            if (!Double.isNaN(kw[hour])) {
                sums[past.hourOfDay(hour)] += kw[hour];
                days[past.hourOfDay(hour)]++;
            }
        }
        Series means = Series.generate(
                Hours.PER_DAY,
                hour -> (sums[hour] + DEFAULT_SHAPE_DAYS * defaultDailyKwh * DefaultProfile.drawShare(hour))
                        / (days[hour] + DEFAULT_SHAPE_DAYS));
        return Series.generate(
                        Hours.PER_DAY,
                        hour -> ((1 - 2 * NEIGHBOUR_WEIGHT) * means.get(hour)
                                        + NEIGHBOUR_WEIGHT
                                                * (means.get((hour + 1) % Hours.PER_DAY)
                                                        + means.get(Math.floorMod(hour - 1, Hours.PER_DAY))))
                                / means.sum())
                .toArray();
    }

    /** The totals of the 24-hour stretches that end where the history does, made up for their gaps. */
    private double[] dailyTotals(Hours past, double[] kw) {
        DoubleStream.Builder totals = DoubleStream.builder();
        for (int start = 0; start < kw.length; start += Hours.PER_DAY) {
            double kwh = 0;
            double share = 0;
            for (int hour = start; hour < start + Hours.PER_DAY; hour++) {
                if (!Double.isNaN(kw[hour])) {
                    kwh += kw[hour];
                    share += shares[past.hourOfDay(hour)];
                }
            }
            if (share >= KNOWN_SHARE) {
                totals.add(kwh / share);
            }
        }
        return totals.build().toArray();
    }
}
