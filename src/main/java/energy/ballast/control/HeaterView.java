package energy.ballast.control;

import energy.ballast.model.Decision;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.Layers;
import energy.ballast.model.Reason;
import energy.ballast.model.WaterHeater;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A water heater at one tick.
 *
 * @param temperatureC what its probe reads
 * @param bottomC what the water at the element is known to have reached
 * @param water null without a temperature
 * @param powerKw its present power, measured or inferred
 * @param last what was decided at the tick before
 */
record HeaterView(
        WaterHeater heater,
        Tick.Access access,
        @Nullable Double temperatureC,
        @Nullable Double bottomC,
        @Nullable HotWater water,
        @Nullable Double powerKw,
        RelayAccount relay,
        @Nullable Decision<HeaterCommand> last)
        implements DeviceWatch.View {
    @Override
    public Draft draft(HomeContext home, List<Draft> earlier) {
        return new HeaterDraft(this, home);
    }

    @Override
    public boolean hidesInLoad() {
        return access != Tick.Access.NONE && powerKw == null;
    }

    static boolean isProbeLow(WaterHeater heater) {
        return Layers.at(heater.setup().probePercent()) <= Layers.THERMOSTAT + 1;
    }

    /** The temperature of a mixed tank that is as full. Without a sound estimate it is no more than the probe reads. */
    @Nullable
    Double levelC() {
        if (water == null || temperatureC == null) {
            return null;
        }
        if (water.trust() == HotWater.Trust.SOUND) {
            return isProbeLow(heater) ? Math.max(temperatureC, water.meanC()) : water.meanC();
        }
        return isProbeLow(heater) ? temperatureC : Double.valueOf(Math.min(temperatureC, water.meanC()));
    }

    boolean wasBoundBy(Reason reason) {
        return last != null && last.reason() == reason;
    }
}
