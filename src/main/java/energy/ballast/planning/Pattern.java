package energy.ballast.planning;

import org.jspecify.annotations.Nullable;

/**
 * Enough decisions about a home to make the rest of its problem linear.
 *
 * @param entry the level from which a battery that starts outside its band is inside it, and before which it is moved no
 *     further out. It is {@link #OPEN} if the decisions are not all made, and the programme only a relaxation
 */
record Pattern(Restriction restriction, int entry) {
    static final int OPEN = -1;

    /**
     * The decisions in a schedule.
     *
     * @param directed the steps whose direction makes a difference
     */
    static Pattern of(Schedule schedule, @Nullable BatteryModel battery, Restriction within, boolean[] directed) {
        Restriction restriction = within.fixing(schedule, step -> directed[step]);
        if (battery == null) {
            return new Pattern(restriction, 0);
        }
        double[] levelKwh = schedule.levelKwh();
        for (int level = 0; battery.ageing.concave() && level <= battery.steps; level++) {
            if (battery.books(schedule.down(), level)) {
                int segment = battery.ageing.segment(levelKwh[level], within.segmentsAt(level));
                restriction = restriction.withSegments(level, new Restriction.Segments(segment, segment));
            }
        }
        int entry = 0;
        while (entry <= battery.steps
                && (levelKwh[entry] < battery.battery.minKwh() || levelKwh[entry] > battery.battery.maxKwh())) {
            entry++;
        }
        return new Pattern(restriction, entry);
    }
}
