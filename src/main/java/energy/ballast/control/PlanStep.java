package energy.ballast.control;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The step of the plan in force that holds a tick. */
record PlanStep(ActivePlan active, int index) {
    /** A planned power below this is the solver's rounding. */
    static final double IDLE_KW = 1e-3;

    /** One home's part of the plan, with the case that it answers. */
    record Home(PlanStep step, PlanningCase.Home inCase, Plan.Home schedules) {
        /** The forecast of the home's load less its PV. */
        double baseKw() {
            return median(inCase.loadKw()) - median(inCase.pvKw());
        }

        private double median(@Nullable Quantiles forecast) {
            return forecast == null ? 0 : forecast.median().get(step.index);
        }
    }

    static @Nullable PlanStep at(Tick tick) {
        ActivePlan plan = tick.plan();
        return plan != null && plan.time().contains(tick.now())
                ? new PlanStep(plan, plan.time().stepAt(tick.now()))
                : null;
    }

    /** A home's part, or null if the plan was made without it. {@code hint} is where it most likely stands. */
    @Nullable
    Home home(String id, int hint) {
        List<Plan.Home> homes = active.plan().homes();
        for (int tried = 0; tried < homes.size(); tried++) {
            int at = (hint + tried) % homes.size();
            if (homes.get(at).id().equals(id)) {
                return new Home(this, active.planningCase().homes().get(at), homes.get(at));
            }
        }
        return null;
    }

    Instant start() {
        return active.time().startOf(index);
    }

    Instant end() {
        return active.time().startOf(index + 1);
    }

    double hours() {
        return active.time().stepHours();
    }

    Market market() {
        return active.planningCase().market();
    }

    double price() {
        return market().price().central().get(index);
    }

    /** The first step from this one on in which a schedule moves, or null if it rests to its end. */
    @Nullable
    PlanStep nextMove(Plan.Schedule schedule) {
        for (int step = index; step < schedule.powerKw().size(); step++) {
            if (Math.abs(schedule.powerKw().get(step)) > IDLE_KW) {
                return new PlanStep(active, step);
            }
        }
        return null;
    }

    double exchangeKw() {
        return active.plan().bidKwh().get(index) / hours();
    }
}
