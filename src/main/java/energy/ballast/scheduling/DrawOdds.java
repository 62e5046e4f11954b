package energy.ballast.scheduling;

/** How likely each size of hot water draw is in each hour of the day, learnt from one home's past. */
final class DrawOdds {
    static final int SIZES = 12;

    /** Large draws are rare, so each hour borrows from its neighbours, with falling weight. */
    private static final int NEIGHBOURS = 2;

    /** A home starts as if it had been watched for a day in which any waking hour might have brought a bath. */
    private static final double BATH_KWH = 4;

    private static final double BATH_ODDS = 0.1;
    private static final int WAKING_HOUR = 6;

    /** The upper edge of each class of size but the last. */
    private static final double[] EDGES_KWH = {0.05, 0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8};

    private final double[][] odds = new double[24][SIZES];
    private final double[][] meanKwh = new double[24][SIZES];

    /** Learns from the heat drawn in some hours, NaN where it is unknown, and the local time of each. */
    DrawOdds(double[] drawnKwh, int[] hourOfDay) {
        double[][] count = new double[24][SIZES];
        double[][] totalKwh = new double[24][SIZES];
        for (int hour = 0; hour < 24; hour++) {
            double bath = hour < WAKING_HOUR ? 0 : BATH_ODDS;
            count[hour][0] = 1 - bath;
            count[hour][sizeOf(BATH_KWH)] = bath;
            totalKwh[hour][sizeOf(BATH_KWH)] = bath * BATH_KWH;
        }
        for (int at = 0; at < drawnKwh.length; at++) {
            if (drawnKwh[at] >= 0) {
                int size = sizeOf(drawnKwh[at]);
                count[hourOfDay[at]][size]++;
                totalKwh[hourOfDay[at]][size] += drawnKwh[at];
            }
        }
        for (int hour = 0; hour < 24; hour++) {
            smooth(hour, count, totalKwh);
        }
    }

    private void smooth(int hour, double[][] count, double[][] totalKwh) {
        double all = 0;
        for (int offset = -NEIGHBOURS; offset <= NEIGHBOURS; offset++) {
            int other = Math.floorMod(hour + offset, 24);
            double weight = NEIGHBOURS + 1 - Math.abs(offset);
            for (int size = 0; size < SIZES; size++) {
                odds[hour][size] += weight * count[other][size];
                meanKwh[hour][size] += weight * totalKwh[other][size];
                all += weight * count[other][size];
            }
        }
        for (int size = 0; size < SIZES; size++) {
            if (odds[hour][size] > 0) {
                meanKwh[hour][size] /= odds[hour][size];
                odds[hour][size] /= all;
            }
        }
    }

    double odds(int hourOfDay, int size) {
        return odds[hourOfDay][size];
    }

    double kwh(int hourOfDay, int size) {
        return meanKwh[hourOfDay][size];
    }

    private static int sizeOf(double kwh) {
        int size = 0;
        while (size < EDGES_KWH.length && kwh > EDGES_KWH[size]) {
            size++;
        }
        return size;
    }
}
