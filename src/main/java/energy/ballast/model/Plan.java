package energy.ballast.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a {@link PlanningCase}.
 *
 * @param bidKwh the planned exchange with the grid in each step
 * @param addedPrice what one more kWh in each step costs the site beyond the homes' own tariffs: the price of its limits,
 *     its price risk and its committed bid. Null if the homes have no tariffs, or if nothing is added
 */
public record Plan(
        Status status,
        Cost cost,
        double lowerBound,
        double solveSeconds,
        Series bidKwh,
        List<Home> homes,
        List<Violation> violations,
        @Nullable Series addedPrice) {
    public Plan {
        homes = List.copyOf(homes);
        violations = List.copyOf(violations);
    }

    public Plan(
            Status status,
            Cost cost,
            double lowerBound,
            double solveSeconds,
            Series bidKwh,
            List<Home> homes,
            List<Violation> violations) {
        this(status, cost, lowerBound, solveSeconds, bidKwh, homes, violations, null);
    }

    /** Proved within the gap; found before the search stopped; or breaking rules that could not all hold. */
    public enum Status {
        OPTIMAL,
        FEASIBLE,
        RELAXED
    }

    /** The parts of the objective. {@code imbalance} is zero unless a bid is committed. */
    public record Cost(double energy, double priceRisk, double ageing, double imbalance) {
        public double total() {
            return energy + priceRisk + ageing + imbalance;
        }
    }

    /** A store's power in each step, and its level at each of the steps + 1 boundaries. */
    public record Schedule(Series powerKw, Series storedKwh) {}

    /** One home's schedules; {@code curtailedKw} is the PV that it gives up, and null if it can give up none. */
    public record Home(
            String id,
            @Nullable Schedule battery,
            @Nullable Schedule waterHeater,
            @Nullable Series curtailedKw) {
        public Home(String id, @Nullable Schedule battery, @Nullable Schedule waterHeater) {
            this(id, battery, waterHeater, null);
        }

        /** What its devices add to its exchange in a step. */
        @Internal
        public double drawnKw(int step) {
            return (battery == null ? 0 : battery.powerKw().get(step))
                    + (waterHeater == null ? 0 : waterHeater.powerKw().get(step))
                    + (curtailedKw == null ? 0 : curtailedKw.get(step));
        }
    }

    /** A rule that gave way by {@code amount}: kW for a limit, and kWh for a store. The site's limits have no home. */
    public record Violation(Rule rule, @Nullable String home, int step, double amount) {}

    /** The rules that can give way, or that a store can start outside of. */
    public enum Rule {
        BATTERY_END_LEVEL,
        TANK_END_LEVEL,
        BATTERY_BAND,
        TANK_MINIMUM,
        TANK_MAXIMUM,
        IMPORT_LIMIT,
        EXPORT_LIMIT,
        BATTERY_FLOOR
    }
}
