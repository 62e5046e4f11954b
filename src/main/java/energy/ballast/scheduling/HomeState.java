package energy.ballast.scheduling;

import energy.ballast.model.Battery;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Internal;
import energy.ballast.model.PlanStep;
import energy.ballast.model.Site;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One home's stores as they are now. A level is null if there is no fresh reading of it. */
public record HomeState(
        @Nullable Double batteryKwh, @Nullable Double tankKwh, HomeMemory memory, Reach reach) {
    /** What a plan can do with a device. */
    @Internal
    public enum Role {
        /** It follows the gateway, or is planned as if it would. */
        STEERED,
        /** It runs by itself, and the home's load is measured without it. */
        LEFT_ALONE,
        /** It is never read, so the home's meter counts it as load. */
        IN_LOAD
    }

    /** What a plan can do with each store, and the battery as far as it is available, or null for all that is rated. */
    @Internal
    public record Reach(Role battery, Role tank, @Nullable Battery available) {
        public static final Reach FULL = new Reach(Role.STEERED, Role.STEERED, null);
    }

    public HomeState(@Nullable Double batteryKwh, @Nullable Double tankKwh, HomeMemory memory) {
        this(batteryKwh, tankKwh, memory, Reach.FULL);
    }

    HomeState withBattery(double storedKwh, HomeMemory later) {
        return new HomeState(storedKwh, tankKwh, later, reach);
    }

    HomeState withTank(double storedKwh) {
        return new HomeState(batteryKwh, storedKwh, memory, reach);
    }

    /** The home's battery with the band that its inverter leaves. */
    @Nullable
    Battery battery(Site.Home home) {
        return reach.available() == null ? home.battery() : reach.available();
    }

    static final HomeState UNKNOWN = new HomeState(null, null, HomeMemory.EMPTY);

    /**
     * The levels to plan from for devices that are never read: those of the plan in force or, without one, the middle of
     * the battery's band and the temperature of the tank's own thermostat.
     */
    public static HomeState assumed(Site.Home home, Agenda agenda, Instant now) {
        Optional<PlanStep.Home> planned = agenda.stepOf(now, home.id(), 0);
        HomeState state = UNKNOWN;
        for (DeviceKind kind : DeviceKind.all()) {
            state = kind.assumed(state, home, planned, now);
        }
        return state;
    }
}
