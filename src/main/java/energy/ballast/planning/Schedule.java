package energy.ballast.planning;

/** One store's course over the horizon. Its arrays are shared, and never changed. */
final class Schedule {
    private final double[] levelKwh;
    private final double[] energyKwh;
    private final boolean[] down;
    private final double cost;

    Schedule(double[] levelKwh, double[] energyKwh, boolean[] down, double cost) {
        this.levelKwh = levelKwh;
        this.energyKwh = energyKwh;
        this.down = down;
        this.cost = cost;
    }

    double[] levelKwh() {
        return levelKwh;
    }

    /** What the store draws from the site in each step. */
    double[] energyKwh() {
        return energyKwh;
    }

    /** The steps that belong to a run of discharging, idle ones included. Empty for a tank. */
    boolean[] down() {
        return down;
    }

    /** Ageing, and the penalties of rules that may give way. Infinite if a firm rule is broken. */
    double cost() {
        return cost;
    }

    boolean allowed() {
        return cost < Double.POSITIVE_INFINITY;
    }
}
