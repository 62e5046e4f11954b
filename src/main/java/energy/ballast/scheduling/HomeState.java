package energy.ballast.scheduling;

import energy.ballast.model.HomeMemory;
import energy.ballast.model.Site;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One home's stores as they are now. A level is null if there is no fresh reading of it. */
public record HomeState(
        @Nullable Double batteryKwh, @Nullable Double tankKwh, HomeMemory memory) {
    static final HomeState UNKNOWN = new HomeState(null, null, HomeMemory.EMPTY);

    /**
     * The levels to plan from for devices that are never read: those of the plan in force or, without one, the middle of
     * the battery's band and the temperature of the tank's own thermostat.
     */
    public static HomeState assumed(Site.Home home, Agenda agenda, Instant now) {
        Optional<PlannedStep> planned = PlannedStep.at(agenda, now, home.id(), 0);
        HomeState state = UNKNOWN;
        for (DeviceKind kind : DeviceKind.all()) {
            state = kind.assumed(state, home, planned, now);
        }
        return state;
    }
}
