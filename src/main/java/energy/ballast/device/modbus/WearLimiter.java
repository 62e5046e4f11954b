package energy.ballast.device.modbus;

import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.TimeSource;
import java.time.Duration;
import java.util.List;

/**
 * Bounds how often a command may change where that wears the device. A change towards less power or towards release
 * always passes. Every other change spends from a small allowance, which refills at the profile's rate; since a
 * command cannot fall for ever, that bounds the writes.
 */
final class WearLimiter {
    private static final int ALLOWANCE = 12;
    /** Kept for a new intent or a large rise, so that following the meter does not delay the next step of a plan. */
    private static final int RESERVE = 4;
    /** Kept even from a large rise, so that no change of power delays a change of mode. */
    private static final int FOR_A_MODE = 1;

    private static final double LARGE_SHARE = 0.25;
    private static final double COARSE_SHARE = 0.05;
    private static final double NEGLIGIBLE_SHARE = 0.01;

    private final TimeSource clock;
    private final Battery ratings;
    private final Duration changeEvery;
    private final boolean intentWears;
    private final boolean powerWears;
    private double allowance = ALLOWANCE;
    private Duration refilled;

    WearLimiter(Control control, Battery ratings, TimeSource clock) {
        this.clock = clock;
        this.ratings = ratings;
        changeEvery = control.changeEvery();
        List<Control.Write> wearing = control.allWrites().stream()
                .filter(write -> write.register().wears())
                .toList();
        intentWears = !wearing.isEmpty();
        powerWears = wearing.stream()
                .anyMatch(write -> write.source() == Control.Source.POWER
                        || write.source() == Control.Source.PERCENT
                        || control.renew().contains(write.register()));
        refilled = clock.uptime();
    }

    /** The command to write: the wanted one, or one that forces no more power than it and may be written now. */
    BatteryCommand admit(BatteryCommand present, BatteryCommand wanted) {
        if (wanted.intent() == present.intent()) {
            return powerWears ? adjust(present, wanted) : wanted;
        }
        if (!intentWears || safer(wanted, present) || spend(0)) {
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
        double shortKw = Math.abs(wanted.powerKw()) - Math.abs(present.powerKw());
        return present.intent() == wanted.intent() && shortKw >= 0 && shortKw <= NEGLIGIBLE_SHARE * ratedKw(wanted);
    }

    private BatteryCommand adjust(BatteryCommand present, BatteryCommand wanted) {
        if (closeEnough(present, wanted)) {
            return present;
        }
        double riseKw = Math.abs(wanted.powerKw()) - Math.abs(present.powerKw());
        if (spend(riseKw >= LARGE_SHARE * ratedKw(wanted) ? FOR_A_MODE : RESERVE)) {
            return wanted;
        }
        if (riseKw > 0) {
            return present;
        }
        // Going a little lower than asked makes the next small falls free.
        double stepKw = COARSE_SHARE * ratedKw(wanted);
        return new BatteryCommand(
                wanted.intent(),
                Math.copySign(stepKw * Math.floor(Math.abs(wanted.powerKw()) / stepKw), wanted.powerKw()));
    }

    private boolean spend(int keep) {
        Duration now = clock.uptime();
        allowance = Math.min(ALLOWANCE, allowance + (double) now.minus(refilled).toMillis() / changeEvery.toMillis());
        refilled = now;
        if (allowance < keep + 1 - 1e-9) {
            return false;
        }
        allowance--;
        return true;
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
