package energy.ballast.planning;

/** A battery or a tank, on its own. Devices that are alike in every respect share one instance. */
sealed interface StoreModel permits BatteryModel, TankModel {
    /** A firm rule holds if it is missed by no more than this. */
    double SLACK_KWH = 2e-6;

    /** The weight of a rule that may not give way. */
    double FIRM = Double.POSITIVE_INFINITY;

    /** The exact optimum at the given costs. It is not {@link Schedule#allowed} if the restriction leaves none. */
    Schedule cheapest(StepCosts costs, Restriction restriction);

    /** The schedule that tracks the given levels as closely as ratings and band allow. */
    Schedule follow(double[] levelKwh, Restriction restriction);

    /** The most energy that the store can draw or deliver in one step. */
    double reachKwh();

    /** A copy whose end level and minimum give way at these prices per kWh. */
    StoreModel lenient(double endWeight, double minimumWeight);

    /** A copy whose firm rules are eased just enough for the schedule to keep them. */
    StoreModel easedFor(Schedule schedule);

    /** What missing a rule of the given weight by {@code kwh} costs. */
    static double penalty(double weight, double kwh) {
        return kwh <= (weight == FIRM ? SLACK_KWH : 0) ? 0 : weight * kwh;
    }
}
