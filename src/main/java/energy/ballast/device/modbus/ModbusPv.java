package energy.ballast.device.modbus;

import energy.ballast.config.ModbusDevice;
import energy.ballast.device.Ledger;
import energy.ballast.device.Plausible;
import energy.ballast.device.Timing;
import energy.ballast.model.PvCommand;
import energy.ballast.model.Reading;
import energy.ballast.model.Site;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A PV inverter, or a meter on its line. */
final class ModbusPv extends ModbusActuator<Reading.OfPv, PvCommand> {
    private final boolean invertSign;
    private final @Nullable PvCommander commander;

    ModbusPv(Worker worker, Target target, ModbusDevice device, Site.Home home, Ledger ledger, Timing timing) {
        super(
                worker,
                target,
                timing.clock(),
                ledger,
                home.curtailable() && allowed(target.profile().pvLimit(), device));
        invertSign = device.invertSign();
        PvLimit limit = target.profile().pvLimit();
        commander = limit == null ? null : new PvCommander(target, limit, home.pvKwp(), ledger, timing);
    }

    private static boolean allowed(@Nullable PvLimit limit, ModbusDevice device) {
        return limit != null && (!limit.unconfirmed() || device.allowUnconfirmed());
    }

    @Override
    Reading.OfPv measure() throws IOException {
        Double watts = target.measurePvW();
        return new Reading.OfPv(clock.uptime(), watts == null ? null : Plausible.pvKw(invertSign ? -watts : watts));
    }

    @Override
    @Nullable
    Commander<PvCommand> commander() {
        return commander;
    }

    @Override
    boolean forced(PvCommand command) {
        return command.forced();
    }

    @Override
    public boolean supports(PvCommand command) {
        return commander != null || !command.forced();
    }
}
