package energy.ballast.device.modbus;

import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The strategy for devices that regulate their meter rather than their battery, such as Victron's: each tick moves
 * the grid setpoint by what the battery is off from its command.
 *
 * @param homeW what the home would import if the battery were idle, or null if that cannot be measured
 */
record MeterLoop(@Nullable Double homeW) {
    static MeterLoop measure(Target target, Battery ratings, boolean invertBattery) throws IOException {
        Profile.Readings readings = target.profile().readings();
        Snapshot seen = target.read(List.of(readings.grid(), readings.battery()));
        Double gridKw = Plausible.gridKw(target.gridW(seen), false);
        Double batteryKw = Plausible.batteryKw(seen.sum(readings.battery()), ratings, invertBattery);
        return new MeterLoop(
                gridKw == null || batteryKw == null ? null : (double) Math.round(1000 * (gridKw - batteryKw)));
    }

    /** What there is to store without importing; nothing if that is unknown. */
    double surplusW(Battery ratings) {
        return homeW == null ? 0 : Math.min(1000 * ratings.chargeKw(), Math.max(0, -homeW));
    }

    double gridSetpointW(BatteryCommand command, Battery ratings) throws Unfit {
        if (homeW == null) {
            throw new Unfit("it reports no grid or battery power, so no grid setpoint can be computed");
        }
        double batteryW = command.intent() == BatteryCommand.Intent.HOLD ? surplusW(ratings) : 1000 * command.powerKw();
        double setpointW = Math.rint(homeW + batteryW);
        // Zero would switch the override off, and hand the battery back to the owner's own setpoint.
        return setpointW == 0 ? 1 : setpointW;
    }
}
