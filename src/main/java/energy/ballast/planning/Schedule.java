package energy.ballast.planning;

/** One store's course over the horizon. Its arrays are shared, and never changed. */
final class Schedule {
    static final boolean[] NO_DIRECTIONS = {};
    private static final byte[] NO_MODES = {};

    private final double[] levelKwh;
    private final double[] energyKwh;
    private final boolean[] down;
    private final byte[] modes;
    private final double cost;

    Schedule(double[] levelKwh, double[] energyKwh, boolean[] down, double cost) {
        this(levelKwh, energyKwh, down, NO_MODES, cost);
    }

    Schedule(double[] levelKwh, double[] energyKwh, boolean[] down, byte[] modes, double cost) {
        this.modes = modes;
        this.levelKwh = levelKwh;
        this.energyKwh = energyKwh;
        this.down = down;
        this.cost = cost;
    }

    /** For a home, its whole {@link Course}, which begins with the battery's levels. */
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

    /** The index of a home's {@link Wiring.Mode} in each step, or -1 where it has only one. Empty for a device. */
    byte[] modes() {
        return modes;
    }

    /** Ageing, a home's bill, and the penalties of rules that may give way. Infinite if a firm rule is broken. */
    double cost() {
        return cost;
    }

    boolean allowed() {
        return cost < Double.POSITIVE_INFINITY;
    }
}
