package energy.ballast.device.modbus;

import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.BatteryCommand.Intent;
import energy.ballast.model.Internal;
import energy.ballast.model.TimeSource;
import java.util.List;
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
                        .filter(intent -> supports(withinRatings(intent, Double.POSITIVE_INFINITY)))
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

    /** The command within the ratings or, for an intent that the device lacks, the nearest that forces no more power. */
    BatteryCommand nearest(BatteryCommand command) {
        BatteryCommand rated = withinRatings(command.intent(), command.powerKw());
        if (supports(rated)) {
            return rated;
        }
        for (Intent other : fallbacks(rated.intent())) {
            BatteryCommand instead = withinRatings(other, rated.powerKw());
            if (supports(instead)) {
                return instead;
            }
        }
        return BatteryCommand.RELEASE;
    }

    /** What may be written now, on the way from one command to another that {@link #nearest} gave. */
    BatteryCommand admit(BatteryCommand present, BatteryCommand wanted) {
        return limiter == null ? wanted : nearest(limiter.admit(present, wanted));
    }

    boolean closeEnough(BatteryCommand present, BatteryCommand wanted) {
        return limiter == null || limiter.closeEnough(present, wanted);
    }

    /** A frozen battery makes its home import, so one that cannot be kept from charging is released instead. */
    private static List<Intent> fallbacks(Intent intent) {
        return switch (intent) {
            case CHARGE -> List.of(Intent.CHARGE_AT_LEAST, Intent.HOLD, Intent.FREEZE);
            case CHARGE_AT_LEAST -> List.of(Intent.CHARGE, Intent.HOLD, Intent.FREEZE);
            case DISCHARGE -> List.of(Intent.DISCHARGE_AT_LEAST, Intent.NO_CHARGE);
            case DISCHARGE_AT_LEAST -> List.of(Intent.DISCHARGE, Intent.NO_CHARGE);
            case HOLD -> List.of(Intent.FREEZE);
            case FREEZE -> List.of(Intent.HOLD);
            case NO_CHARGE, RELEASE -> List.of();
        };
    }

    private BatteryCommand withinRatings(Intent intent, double powerKw) {
        double kw = Math.abs(powerKw);
        if (Double.isNaN(kw)) {
            return BatteryCommand.RELEASE;
        }
        double chargeKw = Math.min(kw, ratings.chargeKw());
        double dischargeKw = Math.min(kw, ratings.dischargeKw());
        return switch (intent) {
            case CHARGE -> BatteryCommand.atPower(chargeKw);
            case DISCHARGE -> BatteryCommand.atPower(-dischargeKw);
            case CHARGE_AT_LEAST -> chargeKw == 0 ? BatteryCommand.HOLD : new BatteryCommand(intent, chargeKw);
            case DISCHARGE_AT_LEAST ->
                dischargeKw == 0 ? BatteryCommand.NO_CHARGE : new BatteryCommand(intent, -dischargeKw);
            case RELEASE, HOLD, FREEZE, NO_CHARGE -> new BatteryCommand(intent, 0);
        };
    }
}
