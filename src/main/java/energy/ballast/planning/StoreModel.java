package energy.ballast.planning;

import org.jspecify.annotations.Nullable;

/** What answers the site's prices on its own: a battery, a tank, or a home whose meter ties its devices together. Those that are alike in every respect share one instance. */
sealed interface StoreModel permits BatteryModel, TankModel, HomeModel {
    /** A firm rule holds if it is missed by no more than this. */
    double SLACK_KWH = 2e-6;

    /** The weight of a rule that may not give way. */
    double FIRM = Double.POSITIVE_INFINITY;

    /**
     * A first answer to the given costs. Its schedule is not {@link Schedule#allowed} if it has found none that keeps the
     * restriction. {@code hint} is an answer to similar costs.
     */
    StoreAnswer answer(StepCosts costs, Restriction restriction, @Nullable Schedule hint);

    /** The schedule that tracks the given levels as closely as ratings and band allow. */
    Schedule follow(double[] levelKwh, Restriction restriction);

    /** The most energy that the store can draw or deliver in one step. */
    double reachKwh();

    /** A copy whose rules give way at a price. */
    StoreModel lenient(Leniency weights);

    /** A copy whose firm rules are eased just enough for the schedule to keep them. */
    StoreModel easedFor(Schedule schedule);

    /** What missing a rule of the given weight by {@code kwh} costs. */
    static double penalty(double weight, double kwh) {
        return kwh <= (weight == FIRM ? SLACK_KWH : 0) ? 0 : weight * kwh;
    }
}
