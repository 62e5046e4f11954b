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

    /** One home; {@code defaultProfile} marks a forecast that had too little history to learn from. */
    public record Home(
            String id,
            @Nullable Quantiles loadKw,
            @Nullable Quantiles pvKw,
            @Nullable BatteryStore battery,
            @Nullable TankStore waterHeater,
            boolean defaultProfile) {}

    /** A battery; {@code discharging} says that a run of discharging is open at the start, and not yet booked. */
    public record BatteryStore(Battery battery, double startKwh, double endKwh, boolean discharging) {}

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
