package energy.ballast.model;

import java.time.Instant;

/** A checked plan with the case that it answers. Both list the same homes in the same order. */
public record ActivePlan(Instant madeAt, PlanningCase planningCase, Plan plan) {
    /** Where a home stands in both lists, or -1 if the plan was made without it. The search begins at {@code hint}. */
    @Internal
    public int indexOf(String homeId, int hint) {
        int count = plan.homes().size();
        for (int tried = 0; tried < count; tried++) {
            if (plan.homes().get((hint + tried) % count).id().equals(homeId)) {
                return (hint + tried) % count;
            }
        }
        return -1;
    }

    public TimeGrid time() {
        return planningCase.time();
    }
}
