package energy.ballast.control;

import energy.ballast.model.HomeMemory;
import energy.ballast.model.Reason;
import energy.ballast.model.Site;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * All that the rules know of one home at one tick.
 *
 * @param socPercent null unless it is fresh and plausible
 * @param socAge how long the battery may have moved since that reading
 * @param heaterKw the heater's present power, measured or inferred
 * @param drawKw how fast heat has been leaving the tank in the last minutes
 * @param baseKw the home's exchange without its battery and heater: load less PV
 * @param gridKw null unless the meter gave a fresh power
 * @param batteryShortfallKw how far the battery has stayed above its setpoint
 * @param signSuspect whether the battery's or the meter's sign looks reversed
 * @param last what was decided at the tick before
 */
record HomeView(
        Site.Home home,
        Tick.Home input,
        @Nullable Double socPercent,
        Duration socAge,
        @Nullable Double temperatureC,
        @Nullable Double heaterKw,
        @Nullable Double drawKw,
        @Nullable Double baseKw,
        @Nullable Double gridKw,
        double batteryShortfallKw,
        boolean signSuspect,
        HomeMemory memory,
        RelayAccount relay,
        Outcome.Commands last) {
    @Nullable
    Double lastBatteryKw() {
        return last.batteryKw();
    }

    /** Load less PV, or null while a heater of unknown power may be hiding in it. */
    @Nullable
    Double netLoadKw() {
        return home.waterHeater() == null || input.heaterAccess() == Tick.Access.NONE || heaterKw != null
                ? baseKw
                : null;
    }

    boolean heaterWasBoundBy(Reason reason) {
        return last.heater() != null && last.heater().reason() == reason;
    }
}
