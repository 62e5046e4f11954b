package energy.ballast.scheduling;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One home's part in the step of the plan that is in force at some time. */
record PlannedStep(ActivePlan active, int step, PlanningCase.Home inCase, Plan.Home schedules) {
    /** A planned power below this is the solver's rounding. */
    static final double IDLE_KW = 1e-3;

    private static final double NEARLY = 0.8;

    /** {@code hint} is where the home most likely stands in the plan. */
    static Optional<PlannedStep> at(Agenda agenda, Instant time, String homeId, int hint) {
        return agenda.inForce(time).flatMap(active -> {
            int index = active.indexOf(homeId, hint);
            return index < 0
                    ? Optional.empty()
                    : Optional.of(new PlannedStep(
                            active,
                            active.time().stepAt(time),
                            active.planningCase().homes().get(index),
                            active.plan().homes().get(index)));
        });
    }

    /** What the site's limits and its bid add to the home's prices. */
    double addedPrice() {
        Series added = active.plan().addedPrice();
        return added == null ? 0 : added.get(step);
    }

    /** Whether a limit holds the home back in this step. That limit's price on top would leave it no reason to use what it may. */
    boolean isAtALimit(double importKw, double exportKw) {
        double exchangeKw = inCase.protectedKw(active.planningCase().budget(), step) + schedules.drawnKw(step);
        return addedPrice() > 0
                ? exchangeKw >= NEARLY * importKw - IDLE_KW
                : -exchangeKw >= NEARLY * exportKw - IDLE_KW;
    }

    /** The level that the battery must have at a time, if that is the step's end; else zero. */
    double batteryFloorKwh(Instant at) {
        Series floorKwh = inCase.battery() == null ? null : inCase.battery().floorKwh();
        return floorKwh == null || !at.equals(end()) ? 0 : floorKwh.get(step + 1);
    }

    Instant end() {
        return active.time().startOf(step + 1);
    }

    /** The planned level of one of the home's stores at a time within the step. */
    Optional<Double> levelKwh(Function<Plan.Home, Plan.@Nullable Schedule> store, Instant at) {
        double share = Duration.between(active.time().startOf(step), at).toSeconds()
                / (60.0 * active.time().stepMinutes());
        return Optional.ofNullable(store.apply(schedules))
                .map(Plan.Schedule::storedKwh)
                .map(level -> level.get(step) + share * (level.get(step + 1) - level.get(step)));
    }
}
