package energy.ballast.replay;

import energy.ballast.model.Battery;
import energy.ballast.model.Internal;
import energy.ballast.model.PvCommand;
import energy.ballast.model.Site;
import energy.ballast.model.WaterHeater;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A home's stores, load and PV behind one meter. Thread-safe. */
@Internal
public final class SimulatedHome {
    private final Site.Home home;
    private final List<SimulatedBattery> batteries;
    private final @Nullable SimulatedTank tank;
    private final double inverterKw;
    private final boolean hybrid;
    private PvCommand pvLimit = PvCommand.RELEASE;
    private double gridKw;
    private double pvKw;
    private double curtailedKw;

    /** Starts with the battery in the middle of its band and the tank at its thermostat's temperature. */
    public SimulatedHome(Site.Home home) {
        this(home, Stream.ofNullable(home.battery()).toList());
    }

    /** The same, with the home's battery made up of the given ones. */
    public SimulatedHome(Site.Home home, List<Battery> parts) {
        this.home = home;
        Battery ratings = home.battery();
        WaterHeater heater = home.waterHeater();
        batteries = parts.stream()
                .map(part -> new SimulatedBattery(part, (part.minKwh() + part.maxKwh()) / 2))
                .toList();
        tank = heater == null ? null : new SimulatedTank(heater);
        Double sharedKw = ratings == null ? null : ratings.rules().inverterKw();
        inverterKw = sharedKw == null ? Double.POSITIVE_INFINITY : sharedKw;
        hybrid = sharedKw != null || (home.pv() != null && home.pv().hybrid());
    }

    /** Both of the command's limits hold until the next one. A hybrid's output leaves out what its battery takes. */
    public synchronized void limitPv(PvCommand command) {
        pvLimit = command;
    }

    /** Runs for a time in which the panels could give {@code sunKw}. */
    public synchronized void advance(double hours, double loadKw, double sunKw, double hotWaterKw) {
        double usedKw = loadKw;
        if (tank != null) {
            tank.advance(hours, hotWaterKw);
            usedKw += tank.powerKw();
        }
        // Where Ballast may not curtail, the installer has set the inverter to keep the contract by itself.
        double exportKw = home.curtailable()
                ? pvLimit.exportKw()
                : Math.min(pvLimit.exportKw(), home.contract().exportLimitKw());
        SimulatedBattery battery = battery();
        // To each battery the others are load. Each answers what those before it do now, and those after it did last.
        for (int index = 1; index < batteries.size(); index++) {
            usedKw += batteries.get(index).powerKw();
        }
        double batteryKw = 0;
        if (battery != null && hybrid) {
            double outputKw = Math.max(0, Math.min(Math.min(inverterKw, pvLimit.outputKw()), usedKw + exportKw));
            // The battery is offered what would be clipped, and discharges only into the room that PV leaves.
            battery.advance(
                    hours, sunKw - Math.min(usedKw, outputKw), sunKw + inverterKw, Math.max(0, outputKw - sunKw));
            batteryKw = battery.powerKw();
            pvKw = Math.min(sunKw, Math.max(0, outputKw + batteryKw));
        } else {
            double offeredKw = Math.min(sunKw, Math.max(0, pvLimit.outputKw()));
            if (battery != null) {
                battery.advance(hours, offeredKw - usedKw);
                batteryKw = battery.powerKw();
            }
            pvKw = Math.min(offeredKw, Math.max(0, usedKw + batteryKw + exportKw));
        }
        curtailedKw = sunKw - pvKw;
        gridKw = usedKw - pvKw + batteryKw;
        for (int index = 1; index < batteries.size(); index++) {
            SimulatedBattery other = batteries.get(index);
            double restKw = gridKw - other.powerKw();
            other.advance(hours, -restKw);
            gridKw = restKw + other.powerKw();
        }
    }

    public synchronized boolean pvLimited() {
        return pvLimit.forced();
    }

    public Site.Home home() {
        return home;
    }

    /** The first, if it has several. */
    public @Nullable SimulatedBattery battery() {
        return batteries.isEmpty() ? null : batteries.get(0);
    }

    public List<SimulatedBattery> batteries() {
        return batteries;
    }

    public @Nullable SimulatedTank tank() {
        return tank;
    }

    /** The AC rating of its PV inverter, which a limit in percent refers to. */
    public double pvRatingKw() {
        if (Double.isFinite(inverterKw)) {
            return inverterKw;
        }
        double batteryKw =
                hybrid && !batteries.isEmpty() ? batteries.get(0).ratings().dischargeKw() : 0;
        return Math.max(1, home.pvKwp() + batteryKw);
    }

    public synchronized double gridKw() {
        return gridKw;
    }

    /** The production, after every limit. */
    public synchronized double pvKw() {
        return pvKw;
    }

    /** What the panels could have given besides. */
    public synchronized double curtailedKw() {
        return curtailedKw;
    }
}
