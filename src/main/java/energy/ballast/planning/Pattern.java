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

    /**
     * Takes sides in a relaxed schedule wherever selling pays more than buying. The relaxation is paid as if it imported
     * for part of such a step and exported for the rest, so whole steps take turns in the same proportion. That keeps the
     * battery near its relaxed course, and its swings as small as they can be.
     */
    static Schedule takingTurns(Schedule relaxed, HomeModel home, Restriction within) {
        byte[] modes = relaxed.modes().clone();
        boolean[] down = relaxed.down().clone();
        double[] levelKwh = relaxed.levelKwh();
        double owedKwh = 0;
        for (int step = 0; step < modes.length; step++) {
            if (modes[step] < 0 || !home.wiring.takesSides(step) || home.battery == null) {
                owedKwh = 0;
                continue;
            }
            double riseKwh = home.battery.riseKwh[step];
            double fallKwh = home.battery.fallKwh[step];
            double aimKwh = levelKwh[step + 1];
            double nowKwh = levelKwh[step] - owedKwh;
            double upKwh = home.battery.highestAfter(nowKwh, riseKwh);
            double downKwh = home.battery.lowestAfter(nowKwh, fallKwh);
            double lostUp = nowKwh + riseKwh - upKwh;
            double lostDown = downKwh - nowKwh + fallKwh;
            boolean imports =
                    Math.abs(nowKwh + riseKwh - aimKwh) + lostUp <= Math.abs(nowKwh - fallKwh - aimKwh) + lostDown;
            int mode = modes[step] / 2 * 2 + (imports ? 0 : 1);
            if (within.allowsMode(step, mode)) {
                modes[step] = (byte) mode;
                down[step] = !imports;
                owedKwh = aimKwh - (imports ? upKwh : downKwh);
            }
        }
        return new Schedule(levelKwh, relaxed.energyKwh(), down, modes, relaxed.cost());
    }
}
