package energy.ballast.device.modbus;

import energy.ballast.device.Plausible;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes a window for a device that takes only a setpoint, of its meter or of its battery: each tick moves the setpoint by
 * what the home has changed.
 *
 * @param homeW what the home would import if the battery were idle, or null if that cannot be measured
 * @param pvW the same of the device's own PV
 */
record MeterLoop(@Nullable Double homeW, @Nullable Double pvW) {
    static final MeterLoop UNMEASURED = new MeterLoop(null, null);

    static MeterLoop measure(Target target, Battery ratings, boolean invertBattery) throws IOException {
        Profile.Readings readings = target.profile().readings();
        RegisterSnapshot seen =
                target.read(List.of(readings.grid(), readings.battery(), readings.soc(), readings.pv()));
        Double pvKw = Plausible.pvKw(seen.sum(readings.pv()));
        Double gridKw = Plausible.gridKw(target.gridW(seen), false);
        Double batteryKw = Plausible.batteryKw(target.batteryW(seen), ratings, invertBattery);
        return new MeterLoop(
                gridKw == null || batteryKw == null ? null : (double) Math.round(1000 * (gridKw - batteryKw)),
                pvKw == null ? null : Math.rint(1000 * pvKw));
    }

    /** What there is to store without importing; nothing if that is unknown. */
    double surplusW(Battery ratings) {
        return homeW == null ? 0 : Math.min(1000 * ratings.chargeKw(), Math.max(0, -homeW));
    }

    /** What a battery that regulated itself inside the command's window would do now. */
    double batteryW(BatteryCommand command, Battery ratings) throws Unfit {
        double kw = command.powerAt(-measuredW() / 1000);
        return Math.rint(1000 * Math.max(-ratings.dischargeKw(), Math.min(ratings.chargeKw(), kw)));
    }

    double gridSetpointW(BatteryCommand command, Battery ratings) throws Unfit {
        double setpointW = measuredW() + batteryW(command, ratings);
        // A device may take zero for "off", and hand the battery back to the owner's own setpoint.
        return setpointW == 0 ? 1 : setpointW;
    }

    double outputW(BatteryCommand command, Battery ratings) throws Unfit {
        if (pvW == null) {
            throw new Unfit("it reports no PV power, so no setpoint can be computed");
        }
        return pvW - batteryW(command, ratings);
    }

    private double measuredW() throws Unfit {
        if (homeW == null) {
            throw new Unfit("it reports no grid or battery power, so no setpoint can be computed");
        }
        return homeW;
    }
}
