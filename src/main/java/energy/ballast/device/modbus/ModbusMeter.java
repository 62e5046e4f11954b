package energy.ballast.device.modbus;

import energy.ballast.device.Plausible;
import energy.ballast.model.Reading;
import energy.ballast.model.TimeSource;
import java.io.IOException;

/** A home's grid meter. */
final class ModbusMeter extends ModbusSensor<Reading.OfMeter> {
    private final boolean invertSign;

    ModbusMeter(Worker worker, Target target, boolean invertSign, TimeSource clock) {
        super(worker, target, clock);
        this.invertSign = invertSign;
    }

    @Override
    Reading.OfMeter read() throws IOException {
        Measurement seen = target.measureMeter();
        return new Reading.OfMeter(
                clock.uptime(), Plausible.gridKw(seen.gridW(), invertSign), Plausible.pvKw(seen.pvW()));
    }
}
