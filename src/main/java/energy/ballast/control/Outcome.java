package energy.ballast.control;

import energy.ballast.model.Alarm;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Cycle;
import energy.ballast.model.Decision;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.PvCommand;
import energy.ballast.model.Usage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that one tick decided and observed. The lists of homes are in the site's order. */
public record Outcome(
        List<Commands> commands, List<HomeStatus> homes, List<Cycle> cycles, List<Usage> usage, List<Alarm> alarms) {
    /** One home's commands; null for a device that it lacks. */
    public record Commands(
            @Nullable Decision<BatteryCommand> battery,
            @Nullable Decision<HeaterCommand> heater,
            @Nullable Decision<PvCommand> pv) {
        public Commands(@Nullable Decision<BatteryCommand> battery, @Nullable Decision<HeaterCommand> heater) {
            this(battery, heater, null);
        }
    }
}
