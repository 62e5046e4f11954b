package energy.ballast.control;

import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.BatteryCommand.Intent;
import java.util.List;
import java.util.Set;

/** Finds, among the modes that a battery has and its contract allows, the one that does what another would at the present load. */
final class BatteryModes {
    /** A stand-in stays while it is off by no more than this, so that a load near zero does not switch it back and forth. */
    private static final double STAYS_KW = 0.2;

    private static final double SAME_KW = 0.005;

    private final BatteryView view;
    private final Set<Intent> modes;

    BatteryModes(BatteryView view, Set<Intent> modes) {
        this.view = view;
        this.modes = modes;
    }

    BatteryCommand nearest(BatteryCommand wanted, double surplusKw) {
        if (has(wanted)) {
            return wanted;
        }
        double powerKw = wanted.powerAt(surplusKw);
        BatteryCommand last = view.lastCommand();
        BatteryCommand edge = BatteryCommand.atPower(wanted.powerKw());
        if (view.last() != null
                && has(last)
                && Math.abs(last.powerAt(surplusKw) - powerKw) <= STAYS_KW
                && (last.powerKw() == 0 || last.equals(edge))) {
            return last;
        }
        List<BatteryCommand> oneWay = List.of(BatteryCommand.HOLD, BatteryCommand.NO_CHARGE);
        for (BatteryCommand other : List.of(
                oneWay.get(powerKw < 0 ? 1 : 0), oneWay.get(powerKw < 0 ? 0 : 1), BatteryCommand.RELEASE, edge)) {
            if (has(other) && Math.abs(other.powerAt(surplusKw) - powerKw) <= SAME_KW) {
                return other;
            }
        }
        // No mode gives that power. The next best moves the right way, as far as the home's own load takes it.
        BatteryCommand rightWay =
                powerKw > 0 || (powerKw == 0 && surplusKw < 0) ? BatteryCommand.HOLD : BatteryCommand.NO_CHARGE;
        if (has(rightWay)) {
            return rightWay;
        }
        return powerKw * surplusKw <= 0 && has(BatteryCommand.FREEZE) ? BatteryCommand.FREEZE : BatteryCommand.RELEASE;
    }

    /**
     * Any forced power can outlast the load that it was meant for, so a contract that forbids grid charging or export rules
     * it out. And a battery that reports no power can be told from the load only while that power is exact.
     */
    private boolean has(BatteryCommand command) {
        Battery.Rules rules = view.battery().rules();
        boolean allowed =
                command.powerKw() > 0 ? rules.mayChargeFromGrid() : command.powerKw() == 0 || rules.mayExport();
        boolean traceable =
                view.powerKw() != null || command.powerKw() == 0 || command.lowestKw() == command.highestKw();
        return !command.forced() || (allowed && traceable && modes.contains(command.intent()));
    }
}
