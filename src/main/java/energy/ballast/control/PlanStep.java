package energy.ballast.control;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Price;
import energy.ballast.model.Rates;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The step of the plan in force that holds a tick. */
record PlanStep(ActivePlan active, int index) {
    /** A planned power below this is the solver's rounding. */
    static final double IDLE_KW = 1e-3;

    /** One home's part of the plan, with the case that it answers. */
    record Home(PlanStep step, PlanningCase.Home inCase, Plan.Home schedules) {
        /** The forecast of the home's load less its PV. */
        double baseKw() {
            return inCase.protectedKw(null, step.index);
        }

        boolean hasOwnTariff() {
            return inCase.connection().tariff() != null;
        }

        /** The prices at the meter that bills the home: its own, or the site's. */
        Price price() {
            Rates tariff = inCase.connection().tariff();
            return tariff == null ? step.price() : tariff.at(step.index);
        }

        /** The first step from this one on in which a schedule moves, or null if it rests to its end. */
        @Nullable
        Home nextMove(Plan.Schedule schedule) {
            for (int later = step.index; later < schedule.powerKw().size(); later++) {
                if (Math.abs(schedule.powerKw().get(later)) > IDLE_KW) {
                    return new Home(new PlanStep(step.active, later), inCase, schedules);
                }
            }
            return null;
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
        int at = active.indexOf(id, hint);
        return at < 0
                ? null
                : new Home(
                        this,
                        active.planningCase().homes().get(at),
                        active.plan().homes().get(at));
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

    /** The site's own prices. */
    Price price() {
        return Price.of(active.planningCase().market(), index);
    }

    double exchangeKw() {
        return active.plan().bidKwh().get(index) / hours();
    }
}
