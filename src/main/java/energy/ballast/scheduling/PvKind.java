package energy.ballast.scheduling;

import energy.ballast.model.Plan;
import energy.ballast.model.PlanStep;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Site;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** PV is in every case as a forecast. As a device, it adds the choice to curtail. */
final class PvKind implements DeviceKind {
    @Override
    public PlanningCase.Home addTo(PlanningCase.Home inCase, Horizon.Home home) {
        return new PlanningCase.Home(
                inCase.id(),
                inCase.loadKw(),
                inCase.pvKw(),
                inCase.battery(),
                inCase.waterHeater(),
                inCase.defaultProfile(),
                inCase.connection(),
                home.home().curtailable() && inCase.pvKw() != null);
    }

    @Override
    public boolean isLeftOut(Site.Home home, HomeState state, PlanningCase.@Nullable Home inCase) {
        return inCase != null && inCase.pvKw() != null && inCase.curtailable() != home.curtailable();
    }

    /** Control curtails by the prices and the meter, whichever plan is in force. */
    @Override
    public Optional<Carried> carriedOn(
            PlanningCase.Home inCase, Plan.Home fresh, List<PlanStep.Home> steps, double hours) {
        return Optional.of(Carried.unchanged(fresh, steps.size()));
    }
}
