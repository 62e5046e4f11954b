package energy.ballast.device.modbus;

import energy.ballast.config.ModbusDevice;
import energy.ballast.device.Ledger;
import energy.ballast.device.Plausible;
import energy.ballast.device.Timing;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Reading;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A battery inverter. */
final class ModbusBattery extends ModbusActuator<Reading.OfBattery, BatteryCommand> {
    private final Battery ratings;
    private final boolean invertSign;
    private final Plausible plausible;
    private final @Nullable BatteryCommander commander;

    ModbusBattery(Worker worker, Target target, ModbusDevice device, Battery ratings, Ledger ledger, Timing timing) {
        super(worker, target, timing.clock(), ledger, allowed(target.profile().control(), device));
        this.ratings = ratings;
        invertSign = device.invertSign();
        plausible = new Plausible(ratings);
        Control control = target.profile().control();
        commander = control == null ? null : new BatteryCommander(target, control, ratings, invertSign, ledger, timing);
    }

    private static boolean allowed(@Nullable Control control, ModbusDevice device) {
        return control != null && (!control.unconfirmed() || device.allowUnconfirmed());
    }

    @Override
    Reading.OfBattery measure() throws IOException {
        Measurement seen = target.measureBattery();
        Control control = target.profile().control();
        Control.Daylight daylight = control == null ? null : control.daylight();
        if (commander != null && daylight != null) {
            commander.see(Plausible.pvKw(seen.pvW()), daylight.in(RegisterSnapshot.read(target, daylight.registers())));
        }
        Duration now = clock.uptime();
        return new Reading.OfBattery(
                now,
                plausible.socPercent(seen.socPercent(), now),
                Plausible.batteryKw(seen.batteryW(), ratings, invertSign),
                Plausible.pvKw(seen.pvW()),
                Plausible.reservePercent(seen.reservePercent()));
    }

    @Override
    @Nullable
    Commander<BatteryCommand> commander() {
        return commander;
    }

    @Override
    boolean forced(BatteryCommand command) {
        return command.forced();
    }

    @Override
    public boolean supports(BatteryCommand command) {
        return commander == null ? !command.forced() : commander.supports(command);
    }
}
