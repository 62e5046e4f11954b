package energy.ballast.scheduling;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.PlanStep;
import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The plans that are in force now or will be. At any time, that is the newest plan whose horizon holds the time. */
public final class Agenda {
    public static final Agenda EMPTY = new Agenda(List.of());

    private final List<ActivePlan> newestFirst;

    private Agenda(List<ActivePlan> newestFirst) {
        this.newestFirst = List.copyOf(newestFirst);
    }

    /** The agenda after one more plan. After a restart, add the stored plans in the order in which they were made. */
    public Agenda with(ActivePlan plan) {
        List<ActivePlan> kept = new ArrayList<>(List.of(plan));
        for (ActivePlan older : newestFirst) {
            // A plan that has not begun is the record that its day was planned, even if a re-plan covers it.
            if (older.time().start().isAfter(plan.madeAt()) || new Agenda(kept).leavesTimeFor(older, plan.madeAt())) {
                kept.add(older);
            }
        }
        return new Agenda(kept);
    }

    public Optional<ActivePlan> inForce(Instant time) {
        for (ActivePlan plan : newestFirst) {
            if (plan.time().contains(time)) {
                return Optional.of(plan);
            }
        }
        return Optional.empty();
    }

    /** A home's part in the plan that is in force at a time. {@code hint} is where the home most likely stands in it. */
    Optional<PlanStep.Home> stepOf(Instant time, String home, int hint) {
        return inForce(time).map(plan -> PlanStep.at(plan, time)).map(step -> step.home(home, hint));
    }

    /** The end of the unbroken run of plans from {@code time}, which is {@code time} itself if none is in force. */
    Instant plannedUntil(Instant time) {
        return inForce(time).map(plan -> plannedUntil(plan.time().end())).orElse(time);
    }

    boolean hasPlanStartingAt(Instant time) {
        return newestFirst.stream().anyMatch(plan -> plan.time().start().equals(time));
    }

    /** The bid that is committed for the first steps of a grid, or null if there is none for its first. */
    @Nullable
    Series committedKwh(TimeGrid grid) {
        Timeline committedKw = Timeline.EMPTY;
        for (ActivePlan plan : newestFirst) {
            Series bidKwh = plan.planningCase().market().committedKwh();
            if (bidKwh != null) {
                TimeGrid bound = new TimeGrid(plan.time().start(), plan.time().stepMinutes(), bidKwh.size());
                committedKw = Timeline.of(bound, bidKwh.map(kwh -> kwh / bound.stepHours()))
                        .updatedBy(committedKw);
            }
        }
        double[] bidKwh = Arrays.stream(committedKw.resample(grid, 1))
                .takeWhile(Double::isFinite)
                .map(kw -> kw * grid.stepHours())
                .toArray();
        return bidKwh.length == 0 ? null : Series.of(bidKwh);
    }

    private boolean leavesTimeFor(ActivePlan older, Instant now) {
        return plannedUntil(now).isBefore(older.time().end());
    }
}
