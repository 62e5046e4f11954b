package energy.ballast.model;

import java.time.Instant;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One step of a plan that is in force. */
@Internal
public record PlanStep(ActivePlan active, int index) {
    /** A planned power below this is the solver's rounding. */
    public static final double IDLE_KW = 1e-3;

    /** One home's part of the step, with the case that it answers. */
    @Internal
    public record Home(PlanStep step, PlanningCase.Home inCase, Plan.Home schedules) {
        public int index() {
            return step.index;
        }

        /** The forecast of the home's load less its PV. */
        public double baseKw() {
            return inCase.protectedKw(null, step.index);
        }

        /** The same with the plan's budget and devices: what the home is planned to exchange. */
        public double exchangeKw() {
            return inCase.protectedKw(step.active.planningCase().budget(), step.index) + schedules.drawnKw(step.index);
        }

        public boolean hasOwnTariff() {
            return inCase.connection().tariff() != null;
        }

        /** The prices at the meter that bills the home: its own, or the site's. */
        public Price price() {
            Rates tariff = inCase.connection().tariff();
            return tariff == null ? step.price() : tariff.at(step.index);
        }

        /** The first step from this one on in which a schedule moves, or null if it rests to its end. */
        public @Nullable Home nextMove(Plan.Schedule schedule) {
            for (int later = step.index; later < schedule.powerKw().size(); later++) {
                if (Math.abs(schedule.powerKw().get(later)) > IDLE_KW) {
                    return new Home(new PlanStep(step.active, later), inCase, schedules);
                }
            }
            return null;
        }

        /** The planned level of one of the home's stores at a time within the step. */
        public Optional<Double> levelKwh(Function<Plan.Home, Plan.@Nullable Schedule> store, Instant at) {
            return Optional.ofNullable(
                    new PlannedHome(step.active.time(), inCase, schedules).storedKwh(store.apply(schedules), at));
        }
    }

    /** Null without a plan, or outside its horizon. */
    public static @Nullable PlanStep at(@Nullable ActivePlan plan, Instant time) {
        return plan != null && plan.time().contains(time)
                ? new PlanStep(plan, plan.time().stepAt(time))
                : null;
    }

    /** A home's part, or null if the plan was made without it. {@code hint} is where it most likely stands. */
    public @Nullable Home home(String id, int hint) {
        int at = active.indexOf(id, hint);
        return at < 0
                ? null
                : new Home(
                        this,
                        active.planningCase().homes().get(at),
                        active.plan().homes().get(at));
    }

    public Instant start() {
        return active.time().startOf(index);
    }

    public Instant end() {
        return active.time().startOf(index + 1);
    }

    public double hours() {
        return active.time().stepHours();
    }

    /** The site's own prices. */
    public Price price() {
        return Price.of(active.planningCase().market(), index);
    }

    /** What the site's limits and its bid add to each home's prices. */
    public double addedPrice() {
        Series added = active.plan().addedPrice();
        return added == null ? 0 : added.get(index);
    }

    public double exchangeKw() {
        return active.plan().bidKwh().get(index) / hours();
    }
}
