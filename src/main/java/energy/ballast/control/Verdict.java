package energy.ballast.control;

import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Decision;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.PvCommand;
import org.jspecify.annotations.Nullable;

/** Collects what a home's drafts concluded, in the shape of the public records. */
final class Verdict {
    private @Nullable Decision<BatteryCommand> battery;
    private @Nullable Decision<HeaterCommand> heater;
    private @Nullable Decision<PvCommand> pv;
    private HomeStatus.@Nullable BatteryStatus batteryStatus;
    private HomeStatus.@Nullable HeaterStatus heaterStatus;
    private HomeStatus.@Nullable PvStatus pvStatus;

    void add(Decision<BatteryCommand> decision, HomeStatus.BatteryStatus status) {
        battery = decision;
        batteryStatus = status;
    }

    void add(Decision<HeaterCommand> decision, HomeStatus.HeaterStatus status) {
        heater = decision;
        heaterStatus = status;
    }

    void add(Decision<PvCommand> decision, HomeStatus.PvStatus status) {
        pv = decision;
        pvStatus = status;
    }

    Outcome.Commands commands() {
        return new Outcome.Commands(battery, heater, pv);
    }

    HomeStatus status(HomeView view) {
        return new HomeStatus(view.home().id(), batteryStatus, heaterStatus, view.meterStatus(), pvStatus);
    }
}
