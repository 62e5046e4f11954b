package energy.ballast.device.modbus;

import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.TimeSource;
import java.util.List;

/**
 * Bounds how often a command may change where that wears the device. A change towards less power or towards release
 * always passes. Every other change spends from a small allowance, which refills at the profile's rate; since a
 * command cannot fall for ever, that bounds the writes.
 */
final class WearLimiter {
    private final Battery ratings;
    private final Allowance allowance;
    private final boolean intentWears;
    private final boolean powerWears;

    WearLimiter(Control control, Battery ratings, TimeSource clock) {
        this.ratings = ratings;
        allowance = new Allowance(control.changeEvery(), clock);
        List<Control.Write> wearing = control.allWrites().stream()
                .filter(write -> write.register().wears())
                .toList();
        intentWears = !wearing.isEmpty();
        powerWears = wearing.stream()
                .anyMatch(write -> write.source() == Control.Source.POWER
                        || write.source() == Control.Source.PERCENT
                        || control.renew().contains(write.register()));
    }

    /** The command to write: the wanted one, or one that forces no more power than it and may be written now. */
    BatteryCommand admit(BatteryCommand present, BatteryCommand wanted) {
        if (wanted.intent() == present.intent()) {
            return powerWears ? adjust(present, wanted) : wanted;
        }
        if (!intentWears || safer(wanted, present) || allowance.spendOnMode()) {
            return wanted;
        }
        if (present.powerKw() * wanted.powerKw() > 0) {
            return admit(present, new BatteryCommand(present.intent(), wanted.powerKw()));
        }
        if (rank(present) != rank(wanted)) {
            return present;
        }
        return switch (wanted.intent()) {
            case CHARGE_AT_LEAST -> BatteryCommand.HOLD;
            case DISCHARGE_AT_LEAST -> BatteryCommand.NO_CHARGE;
            default -> BatteryCommand.FREEZE;
        };
    }

    /** Of two intents. A cap on a power that was open-ended counts too, unless that power rises with it. */
    private static boolean safer(BatteryCommand wanted, BatteryCommand present) {
        return rank(wanted) < rank(present)
                || (wanted.lowestKw() == wanted.highestKw()
                        && wanted.powerKw() * present.powerKw() > 0
                        && Math.abs(wanted.powerKw()) <= Math.abs(present.powerKw()));
    }

    /** Whether a command is the wanted one, or short of it by too little to be worth a write. */
    boolean closeEnough(BatteryCommand present, BatteryCommand wanted) {
        return present.intent() == wanted.intent()
                && Allowance.closeEnough(Math.abs(present.powerKw()), Math.abs(wanted.powerKw()), ratedKw(wanted));
    }

    private BatteryCommand adjust(BatteryCommand present, BatteryCommand wanted) {
        double kw = allowance.adjust(Math.abs(present.powerKw()), Math.abs(wanted.powerKw()), ratedKw(wanted));
        return new BatteryCommand(wanted.intent(), Math.copySign(kw, wanted.powerKw()));
    }

    private double ratedKw(BatteryCommand command) {
        return command.powerKw() > 0 ? ratings.chargeKw() : ratings.dischargeKw();
    }

    private static int rank(BatteryCommand command) {
        return switch (command.intent()) {
            case RELEASE -> 0;
            case FREEZE -> 1;
            case HOLD, NO_CHARGE -> 2;
            case CHARGE, DISCHARGE, CHARGE_AT_LEAST, DISCHARGE_AT_LEAST -> 3;
        };
    }
}
