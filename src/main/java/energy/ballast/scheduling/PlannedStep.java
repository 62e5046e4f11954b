package energy.ballast.scheduling;

import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.TimeGrid;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One home's part in the step of the plan that is in force at some time. */
record PlannedStep(TimeGrid time, int step, PlanningCase.Home inCase, Plan.Home schedules) {
    static Optional<PlannedStep> at(Agenda agenda, Instant time, String homeId) {
        return agenda.inForce(time).flatMap(active -> {
            List<Plan.Home> homes = active.plan().homes();
            return IntStream.range(0, homes.size())
                    .filter(index -> homes.get(index).id().equals(homeId))
                    .mapToObj(index -> new PlannedStep(
                            active.time(),
                            active.time().stepAt(time),
                            active.planningCase().homes().get(index),
                            homes.get(index)))
                    .findFirst();
        });
    }

    Instant end() {
        return time.startOf(step + 1);
    }

    /** The planned level of one of the home's stores at a time within the step. */
    Optional<Double> levelKwh(Function<Plan.Home, Plan.@Nullable Schedule> store, Instant at) {
        double share = Duration.between(time.startOf(step), at).toSeconds() / (60.0 * time.stepMinutes());
        return Optional.ofNullable(store.apply(schedules))
                .map(Plan.Schedule::storedKwh)
                .map(level -> level.get(step) + share * (level.get(step + 1) - level.get(step)));
    }
}
