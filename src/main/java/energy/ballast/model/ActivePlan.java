package energy.ballast.model;

import java.time.Instant;

/** A checked plan with the case that it answers. Both list the same homes in the same order. */
public record ActivePlan(Instant madeAt, PlanningCase planningCase, Plan plan) {
    public TimeGrid time() {
        return planningCase.time();
    }
}
