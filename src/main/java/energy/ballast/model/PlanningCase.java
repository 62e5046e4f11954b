package energy.ballast.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One whole planning problem, so that any plan can be replayed.
 *
 * @param budget null for the deterministic model
 * @param netLoadKw the site's load less its PV, which replaces the sums over homes
 */
public record PlanningCase(
        TimeGrid time,
        Boundary boundary,
        Market market,
        @Nullable Budget budget,
        @Nullable Quantiles netLoadKw,
        List<Home> homes) {
    public PlanningCase {
        homes = List.copyOf(homes);
    }

    /** How the stores are tied down at the ends of the horizon. */
    public enum Boundary {
        CYCLIC,
        MEASURED
    }

    /**
     * One home.
     *
     * @param defaultProfile marks a forecast that had too little history to learn from
     * @param curtailable whether the plan may limit its PV
     */
    public record Home(
            String id,
            @Nullable Quantiles loadKw,
            @Nullable Quantiles pvKw,
            @Nullable BatteryStore battery,
            @Nullable TankStore waterHeater,
            boolean defaultProfile,
            Connection connection,
            boolean curtailable) {
        public Home(
                String id,
                @Nullable Quantiles loadKw,
                @Nullable Quantiles pvKw,
                @Nullable BatteryStore battery,
                @Nullable TankStore waterHeater,
                boolean defaultProfile) {
            this(id, loadKw, pvKw, battery, waterHeater, defaultProfile, Connection.NONE, false);
        }

        /** The load less the PV that a plan under some budgets reckons with: the medians if there are none. */
        @Internal
        public double protectedKw(@Nullable Budget budget, int step) {
            if (budget == null) {
                return netKw(50, step);
            }
            double lowKw = netKw(10, step);
            double highKw = netKw(90, step);
            return (highKw + lowKw) / 2 + budget.netLoad() * (highKw - lowKw) / 2;
        }

        /** A quantile of its load less its PV, if the two err together. */
        @Internal
        public double netKw(int percent, int step) {
            return (loadKw == null ? 0 : loadKw.at(percent).get(step))
                    - (pvKw == null ? 0 : pvKw.at(100 - percent).get(step));
        }

        @Internal
        public Home withBattery(@Nullable BatteryStore other) {
            return new Home(id, loadKw, pvKw, other, waterHeater, defaultProfile, connection, curtailable);
        }

        @Internal
        public Home withWaterHeater(@Nullable TankStore other) {
            return new Home(id, loadKw, pvKw, battery, other, defaultProfile, connection, curtailable);
        }
    }

    /** What a battery's cycle is priced by: how empty it leaves the battery, as in the paper, or how far it moves. */
    @Internal
    public enum Wear {
        DEPTH,
        SWING
    }

    /**
     * A battery.
     *
     * @param discharging whether a run of discharging is open at the start, and not yet booked
     * @param floorKwh raises the minimum at each of the steps + 1 levels, for a full charge. It gives way as an end level does
     */
    public record BatteryStore(
            Battery battery,
            double startKwh,
            double endKwh,
            boolean discharging,
            Wear wear,
            @Nullable Series floorKwh) {
        public BatteryStore(Battery battery, double startKwh, double endKwh, boolean discharging) {
            this(battery, startKwh, endKwh, discharging, Wear.DEPTH, null);
        }

        @Internal
        public BatteryStore withEndKwh(double other) {
            return new BatteryStore(battery, startKwh, other, discharging, wear, floorKwh);
        }
    }

    /**
     * A tank.
     *
     * @param floorKwh raises the minimum at each of the steps + 1 levels, for a reserve or a hygiene cycle
     * @param ceilingKwh lowers the maximum likewise
     */
    public record TankStore(
            Tank tank,
            double startKwh,
            double endKwh,
            Quantiles drawKw,
            @Nullable Series floorKwh,
            @Nullable Series ceilingKwh) {}

    /** Whether each home pays its own tariff at its own meter. A case has tariffs for all its homes or for none. */
    @Internal
    public boolean billedByHome() {
        return !homes.isEmpty() && homes.get(0).connection().tariff() != null;
    }

    public PlanningCase withBudget(@Nullable Budget other) {
        return new PlanningCase(time, boundary, market, other, netLoadKw, homes);
    }

    public PlanningCase withMarket(Market other) {
        return new PlanningCase(time, boundary, other, budget, netLoadKw, homes);
    }

    public PlanningCase withHomes(List<Home> others) {
        return new PlanningCase(time, boundary, market, budget, netLoadKw, others);
    }
}
