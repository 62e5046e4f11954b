package energy.ballast.device;

import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.BatteryCommand.Intent;
import energy.ballast.model.Internal;
import java.util.List;
import java.util.function.Predicate;

/** What a battery is told in place of a command that it cannot carry out, whatever its protocol. */
@Internal
public final class Fallback {
    private Fallback() {}

    /** The command within the ratings or, for an intent that the device lacks, the nearest that forces no more power. */
    public static BatteryCommand nearest(BatteryCommand command, Battery ratings, Predicate<BatteryCommand> supported) {
        BatteryCommand rated = withinRatings(command.intent(), command.powerKw(), ratings);
        if (supported.test(rated)) {
            return rated;
        }
        return fallbacks(rated.intent()).stream()
                .map(other -> withinRatings(other, rated.powerKw(), ratings))
                .filter(supported)
                .findFirst()
                .orElse(BatteryCommand.RELEASE);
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

    /** The intent at a power of that size, or at its rating if that is lower. */
    public static BatteryCommand withinRatings(Intent intent, double powerKw, Battery ratings) {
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
