package energy.ballast.planning;

import energy.ballast.model.PlanningCase;

/** How far above its lower bound a cost may be and still count as proved: the larger of a share and an amount. */
record Gap(double relative, double absolute) {
    private static final double MAX_ABSOLUTE = 0.01;

    /** Below this, rounding errors would decide. */
    private static final double MIN_ABSOLUTE = 1e-6;

    /**
     * The default share of 0.1 % goes with 0.01, and a smaller share with a smaller amount.
     * With tariffs, each home's bill may have the amount to itself.
     */
    static Gap of(double relative, PlanningCase source) {
        int bills = source.billedByHome() ? source.homes().size() : 1;
        return new Gap(relative, bills * Numbers.clamp(10 * relative, MIN_ABSOLUTE, MAX_ABSOLUTE));
    }

    /** A little less than is allowed, so that the proof holds on printed figures, and as a share of either. */
    double at(double cost) {
        return 0.99 * Math.max(absolute, relative / (1 + relative) * Math.abs(cost));
    }
}
