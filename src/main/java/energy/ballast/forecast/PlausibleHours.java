package energy.ballast.forecast;

import energy.ballast.risk.Distribution;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The values that one measured series can believably take. A counter that is reset shows as one hour far below zero
 * and one far above anything usual; both become gaps.
 */
record PlausibleHours(double maxKw) {
    /** Load is a difference of several meters, which may disagree by this much. */
    private static final double BELOW_ZERO_KW = 0.5;

    private static final double USUAL_PEAKS = 4;
    private static final int ENOUGH_HOURS = 3 * Hours.PER_DAY - 6;

    /** {@code headroomKw} is what a device that has not been seen yet could add. */
    static PlausibleHours of(double[] measuredKw, double headroomKw) {
        double[] known = Arrays.stream(measuredKw).filter(Double::isFinite).toArray();
        double peakKw =
                known.length == 0 ? 0 : Math.max(0, Distribution.of(known).quantile(0.95));
        return new PlausibleHours(USUAL_PEAKS * peakKw + headroomKw);
    }

    double[] clean(double[] measuredKw) {
        return Arrays.stream(measuredKw)
                .map(kw -> kw < -BELOW_ZERO_KW || kw > maxKw ? Double.NaN : Math.max(0, kw))
                .toArray();
    }

    /** Whether a series has about three days' worth of hours, with every time of day among them. */
    static boolean isEnough(double[] kw) {
        BitSet timesOfDay = new BitSet();
        int known = 0;
        for (int hour = 0; hour < kw.length; hour++) {
            if (!Double.isNaN(kw[hour])) {
                known++;
                timesOfDay.set(hour % Hours.PER_DAY);
            }
        }
        // A nightly restart may always take the same hour or two; neighbouring hours stand in for those.
        return known >= ENOUGH_HOURS && timesOfDay.cardinality() >= Hours.PER_DAY - 2;
    }
}
