package energy.ballast.control;

import energy.ballast.model.Decision;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.Reason;
import energy.ballast.model.WaterHeater;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A water heater at one tick.
 *
 * @param powerKw its present power, measured or inferred
 * @param drawKw how fast heat has been leaving the tank in the last minutes
 * @param last what was decided at the tick before
 */
record HeaterView(
        WaterHeater heater,
        Tick.Access access,
        @Nullable Double temperatureC,
        @Nullable Double powerKw,
        @Nullable Double drawKw,
        @Nullable Double hotWaterKw,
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

    boolean wasBoundBy(Reason reason) {
        return last != null && last.reason() == reason;
    }
}
