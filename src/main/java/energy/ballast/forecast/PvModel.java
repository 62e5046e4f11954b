package energy.ballast.forecast;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * PV by a conditional kernel density estimate. The sample for an hour is the same solar hour of the past days, each
 * rescaled to today's sun, so the roof's tilt, bearing and shading need no model. A day weighs more the more recent it
 * is, the closer its forecast irradiance was, and the more alike the sky was before the forecast was made.
 */
final class PvModel implements SeriesModel {
    private static final double KEEP_PER_DAY = 0.92;
    private static final double IRRADIANCE_BANDWIDTH = 0.12;
    private static final double SKY_BANDWIDTH = 0.15;
    private static final double SKY_BANDWIDTH_PER_HOUR = 0.08;
    /** A few weeks understate what the sky can do, so the deciles are moved this much further from the median. */
    private static final double WIDENING = 1.1;
    /** The weight of a day that lacks a forecast of irradiance, when today has one. */
    private static final double NO_IRRADIANCE_WEIGHT = 0.02;

    private static final double[] RECENCY = IntStream.range(0, Forecaster.HISTORY_DAYS)
            .mapToDouble(days -> StrictMath.pow(KEEP_PER_DAY, days))
            .toArray();

    private final Hours past;
    /** Output over {@link Hours#sunScale}, for each past hour. Floats halve what a large fleet keeps. */
    private final float[] yields;
    /** For each solar hour of the day, the past hours that were measured, by rising yield. */
    private final int[][] ranked = new int[Hours.PER_DAY][];

    private final double[] clearYields = new double[Hours.PER_DAY];
    private final double bestYield;
    /** How clear the latest daylight had been at the start of each past hour, and at the end of the last. */
    private final float[] skies;

    PvModel(Hours past, double[] kw) {
        this.past = past;
        yields = new float[kw.length];
        for (int hour = 0; hour < kw.length; hour++) {
            yields[hour] = (float) (kw[hour] / past.sunScale(hour));
        }
        Arrays.setAll(ranked, this::rank);
        for (int slot = 0; slot < Hours.PER_DAY; slot++) {
            clearYields[slot] = rankedYield(slot, 0.9);
        }
        bestYield = Arrays.stream(clearYields).max().orElseThrow();
        skies = new float[kw.length + 1];
        skies[0] = 1;
        for (int hour = 0; hour < kw.length; hour++) {
            skies[hour + 1] = (float) nextSky(skies[hour], hour, yields[hour]);
        }
    }

    /** A time of day that was never measured borrows the hour before it. */
    private int[] rank(int slot) {
        for (int back = 0; back < Hours.PER_DAY; back++) {
            int[] known = IntStream.iterate(
                            Math.floorMod(slot - back, Hours.PER_DAY),
                            hour -> hour < yields.length,
                            hour -> hour + Hours.PER_DAY)
                    .filter(hour -> !Float.isNaN(yields[hour]))
                    .boxed()
                    .sorted(Comparator.comparingDouble(hour -> yields[hour]))
                    .mapToInt(hour -> hour)
                    .toArray();
            if (known.length > 0) {
                return known;
            }
        }
        throw new IllegalArgumentException("No PV has been measured");
    }

    private double rankedYield(int slot, double share) {
        return yields[ranked[slot][(int) (share * ranked[slot].length)]];
    }

    /** Bright hours say most about the sky, and the night says nothing. */
    private double nextSky(double sky, int hour, double measuredYield) {
        double clear = clearYields[hour % Hours.PER_DAY];
        if (Double.isNaN(measuredYield) || clear <= 0) {
            return sky;
        }
        double brightness = clear / bestYield;
        return sky + 0.7 * brightness * brightness * (Math.min(1.2, measuredYield / clear) - sky);
    }

    @Override
    public double usualKw(Hours hours, int hour) {
        return rankedYield(hour % Hours.PER_DAY, 0.5) * hours.sunScale(hour);
    }

    @Override
    public double[][] predict(Hours hours, double[] freshKw, int first) {
        double sky = skies[yields.length];
        for (int hour = 0; hour < first; hour++) {
            sky = nextSky(sky, hour, freshKw[hour] / hours.sunScale(hour));
        }
        double[][] deciles = new double[hours.count() - first][];
        for (int hour = first; hour < hours.count(); hour++) {
            deciles[hour - first] = predict(hours, hour, hour - first, sky);
        }
        return deciles;
    }

    private double[] predict(Hours hours, int hour, int ahead, double sky) {
        int[] sample = ranked[hour % Hours.PER_DAY];
        if (yields[sample[sample.length - 1]] == 0) {
            return new double[Deciles.COUNT];
        }
        double irradiance = hours.irradianceWPerM2(hour) / hours.sunScale(hour);
        double[] weights = new double[sample.length];
        for (int rank = 0; rank < sample.length; rank++) {
            int then = sample[rank];
            weights[rank] = RECENCY[(yields.length - 1 - then) / Hours.PER_DAY]
                    * kernel(
                            (skies[Math.max(0, then - ahead)] - sky) / (SKY_BANDWIDTH + SKY_BANDWIDTH_PER_HOUR * ahead))
                    * irradianceWeight(irradiance, then);
        }
        double[] deciles = weightedDeciles(sample, weights);
        double median = deciles[Deciles.MEDIAN];
        return Deciles.of(decile -> hours.sunScale(hour) * Math.max(0, median + WIDENING * (deciles[decile] - median)));
    }

    private double irradianceWeight(double irradiance, int then) {
        if (Double.isNaN(irradiance)) {
            return 1;
        }
        double distance = past.irradianceWPerM2(then) / past.sunScale(then) - irradiance;
        return Double.isNaN(distance) ? NO_IRRADIANCE_WEIGHT : kernel(distance / IRRADIANCE_BANDWIDTH);
    }

    /** Its tails are heavy, so that a day unlike any before still draws on several. */
    private static double kernel(double distance) {
        double inverse = 1 / (1 + distance * distance);
        return inverse * inverse;
    }

    /** Each day's weight is spread evenly out to its neighbours in rank: a kernel that is wide where days are few. */
    private double[] weightedDeciles(int[] sample, double[] weights) {
        double total = 0;
        for (double weight : weights) {
            total += weight;
        }
        double[] deciles = new double[Deciles.COUNT];
        int rank = 0;
        double reached = weights[0] / 2;
        for (int decile = 0; decile < Deciles.COUNT; decile++) {
            double wanted = Deciles.probability(decile) * total;
            while (rank + 1 < sample.length && reached + (weights[rank] + weights[rank + 1]) / 2 < wanted) {
                reached += (weights[rank] + weights[rank + 1]) / 2;
                rank++;
            }
            int next = Math.min(rank + 1, sample.length - 1);
            double along = Math.max(0, Math.min(1, 2 * (wanted - reached) / (weights[rank] + weights[next])));
            deciles[decile] = yields[sample[rank]] + along * ((double) yields[sample[next]] - yields[sample[rank]]);
        }
        return deciles;
    }
}
