package energy.ballast.planning;

import java.util.Arrays;

/** All that a home decides. A part that it lacks is empty. Any mean of courses is a course again. */
final class Course {
    static final double[] NONE = {};

    final double[] batteryKwh;
    final double[] tankKwh;
    final double[] curtailedKwh;

    Course(double[] batteryKwh, double[] tankKwh, double[] curtailedKwh) {
        this.batteryKwh = batteryKwh;
        this.tankKwh = tankKwh;
        this.curtailedKwh = curtailedKwh;
    }

    /** Undoes {@link #joined}, given the lengths of the first two parts. */
    static Course split(double[] joined, int batteryLevels, int tankLevels) {
        return new Course(
                Arrays.copyOf(joined, batteryLevels),
                Arrays.copyOfRange(joined, batteryLevels, batteryLevels + tankLevels),
                Arrays.copyOfRange(joined, batteryLevels + tankLevels, joined.length));
    }

    /** The parts in one row, as the search mixes them. */
    double[] joined() {
        double[] joined = Arrays.copyOf(batteryKwh, batteryKwh.length + tankKwh.length + curtailedKwh.length);
        System.arraycopy(tankKwh, 0, joined, batteryKwh.length, tankKwh.length);
        System.arraycopy(curtailedKwh, 0, joined, batteryKwh.length + tankKwh.length, curtailedKwh.length);
        return joined;
    }
}
