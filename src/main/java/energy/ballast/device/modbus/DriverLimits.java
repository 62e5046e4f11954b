package energy.ballast.device.modbus;

import energy.ballast.device.Fallback;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.BatteryCommand.Intent;
import energy.ballast.model.Internal;
import energy.ballast.model.TimeSource;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a battery's driver makes of a command before it writes: the ratings, the fallback for a mode that the device lacks,
 * and the ration of writes. It does no I/O, so a backtest can have the limits of a real driver.
 */
@Internal
public final class DriverLimits {
    private final Battery ratings;
    private final Set<Intent> modes;
    private final @Nullable WearLimiter limiter;
    private final @Nullable Sunshine sunshine;
    private BatteryCommand standing = BatteryCommand.RELEASE;

    /** The ration refills by the clock's uptime. */
    public DriverLimits(Profile profile, Battery ratings, TimeSource clock) {
        this.ratings = ratings;
        Control control = profile.control();
        modes = control == null
                ? Set.of(Intent.RELEASE)
                : Set.copyOf(control.steps().keySet());
        limiter = control == null ? null : new WearLimiter(control, ratings, clock);
        sunshine = control == null || control.daylight() == null ? null : new Sunshine(clock);
    }

    /** The intents that need no fallback now, at the full rating. */
    public Set<Intent> modes() {
        return sunshine == null
                ? modes
                : modes.stream()
                        .filter(intent -> supports(Fallback.withinRatings(intent, Double.POSITIVE_INFINITY, ratings)))
                        .collect(Collectors.toUnmodifiableSet());
    }

    /** Notes the PV of a reading. It matters only to a device whose forced power throttles PV. */
    public void see(@Nullable Double pvKw, boolean daylight) {
        if (sunshine != null) {
            sunshine.see(pvKw, daylight);
        }
    }

    /** Any thread may ask. */
    boolean supports(BatteryCommand command) {
        return modes.contains(command.intent()) && (sunshine == null || !sunshine.lostBy(command.powerKw()));
    }

    /** The command that a device which takes every write has after this one. Call it at every tick. */
    public BatteryCommand granted(BatteryCommand command) {
        standing = admit(standing, nearest(command));
        return standing;
    }

    BatteryCommand nearest(BatteryCommand command) {
        return Fallback.nearest(command, ratings, this::supports);
    }

    /** What may be written now, on the way from one command to another that {@link #nearest} gave. */
    BatteryCommand admit(BatteryCommand present, BatteryCommand wanted) {
        return limiter == null ? wanted : nearest(limiter.admit(present, wanted));
    }

    boolean closeEnough(BatteryCommand present, BatteryCommand wanted) {
        return limiter == null || limiter.closeEnough(present, wanted);
    }
}
