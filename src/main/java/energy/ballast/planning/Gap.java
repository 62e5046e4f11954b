package energy.ballast.planning;

import energy.ballast.model.PlanningCase;

/**
 * How far above its lower bound a cost may be and still count as proved: the larger of a share and an amount.
 *
 * @param bills how many times the amount is allowed: once, or once for each home with a tariff
 */
record Gap(double relative, double absolute, int bills) {
    private static final double MAX_ABSOLUTE = 0.01;

    /** Below this, rounding errors would decide. */
    private static final double MIN_ABSOLUTE = 1e-6;

    /** A search aims to allow the amount only once while that is cheap: for this many rounds over the square of the bills. */
    private static final int AMBITIOUS_ROUNDS = 270;

    /** The default share of 0.1 % goes with 0.01, and a smaller share with a smaller amount. */
    static Gap of(double relative, PlanningCase source) {
        return new Gap(
                relative,
                Numbers.clamp(10 * relative, MIN_ABSOLUTE, MAX_ABSOLUTE),
                source.billedByHome() ? source.homes().size() : 1);
    }

    double at(double cost) {
        return at(cost, bills);
    }

    /** What a search still strives for after this effort. */
    double aim(double cost, Effort effort) {
        return at(cost, (effort.rounds() + 1) * bills * bills <= AMBITIOUS_ROUNDS ? 1 : bills);
    }

    /** A little less than is allowed, so that the proof holds on printed figures, and as a share of either. */
    private double at(double cost, int amounts) {
        return 0.99 * Math.max(amounts * absolute, relative / (1 + relative) * Math.abs(cost));
    }
}
