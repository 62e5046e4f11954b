package energy.ballast.scheduling;

import energy.ballast.model.Internal;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.TimeGrid;

/** Where a scheduler's cases come from: a site's own forecasts, or a fleet's offers. */
@Internal
public interface CaseSource {
    /** The case of a horizon, before budgets and settlement. */
    PlanningCase problem(TimeGrid grid, Situation situation);

    /** The same case of homes with tariffs, with each battery to end where its home wants it. */
    PlanningCase endedByPolicy(PlanningCase problem, Situation situation);
}
