package energy.ballast.control;

import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Decision;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Plan;
import energy.ballast.model.Reading;
import energy.ballast.model.Reason;
import energy.ballast.model.WaterHeater;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One home's commands while the rules that span the site work on them. It lives for one decision. */
final class HomeDraft {
    /** Energy that is stored only to be given back must cost less than this share of its later price. */
    private static final double WORTH_A_ROUND_TRIP = 0.8;

    private final HomeView view;
    private final PlanStep.@Nullable Home planned;
    private final @Nullable HeaterRules heaterRules;
    private final @Nullable Reason batteryRelease;
    private @Nullable Decision<HeaterCommand> heater;
    private @Nullable Setpoint battery;

    HomeDraft(HomeView view, PlanStep.@Nullable Home planned, int index, Tick tick) {
        this.view = view;
        this.planned = planned;
        WaterHeater waterHeater = view.home().waterHeater();
        heaterRules = waterHeater == null ? null : new HeaterRules(waterHeater, view, tick);
        heater = heaterRules == null ? null : heaterRules.decide(planned, index);
        Battery ratings = view.home().battery();
        batteryRelease = ratings == null ? null : BatteryRules.releaseReason(view, planned, tick);
        battery =
                ratings == null || batteryRelease != null ? null : BatteryRules.setpoint(ratings, view, planned, tick);
    }

    HomeView view() {
        return view;
    }

    /** The battery's setpoint, if it is commanded and the home's meter can guide it. */
    @Nullable
    Setpoint adjustable() {
        return view.baseKw() == null ? null : battery;
    }

    void adjust(Setpoint setpoint) {
        battery = setpoint;
    }

    /** Load less PV: measured or, without a meter, forecast. */
    double baseKw() {
        if (view.baseKw() != null) {
            return view.baseKw();
        }
        if (view.gridKw() != null) {
            // A battery whose power is unknown counts as part of the load.
            return view.gridKw() - Objects.requireNonNullElse(view.heaterKw(), 0.0);
        }
        return planned == null ? 0 : planned.baseKw();
    }

    /** The power that the battery is told to take, or else what it was seen to take. */
    double batteryKw() {
        if (battery != null) {
            return battery.powerKw();
        }
        Reading.OfBattery reading = view.input().battery();
        return reading == null ? 0 : Objects.requireNonNullElse(reading.powerKw(), 0.0);
    }

    /** The most that the heater can draw before the next tick. One that is never contacted is part of the load. */
    double heaterAtMostKw() {
        WaterHeater waterHeater = view.home().waterHeater();
        boolean heats = heaterRules != null
                && heater != null
                && view.input().heaterAccess() != Tick.Access.NONE
                && heaterRules.heats(heater);
        return waterHeater != null && heats ? waterHeater.tank().powerKw() : heaterDefiantKw();
    }

    /** What the heater is seen to draw although its last command should have stopped it. */
    double heaterDefiantKw() {
        Decision<HeaterCommand> last = view.last().heater();
        boolean stopped =
                heaterRules != null && last != null && view.temperatureC() != null && !heaterRules.heats(last);
        return stopped ? Objects.requireNonNullElse(view.heaterKw(), 0.0) : 0;
    }

    /** The part of {@link #heaterAtMostKw} that may be in the load already, because the heater does not report. */
    double heaterAssumedKw() {
        return view.heaterKw() == null ? heaterAtMostKw() : 0;
    }

    /** What the heater is likely to draw: as now, unless its command has just changed. */
    double heaterLikelyKw() {
        Decision<HeaterCommand> last = view.last().heater();
        if (heater == null || !heater.command().forced()) {
            return Objects.requireNonNullElse(view.heaterKw(), 0.0);
        }
        boolean unchanged = last != null && last.command().equals(heater.command());
        return unchanged && view.heaterKw() != null ? view.heaterKw() : heaterAtMostKw();
    }

    /** Whether a battery at rest may store a surplus: its plan values energy higher at its next move, and it adds no cycle. */
    boolean batteryMayCharge() {
        Plan.Schedule schedule = planned == null ? null : planned.schedules().battery();
        PlanStep next =
                planned == null || schedule == null ? null : planned.step().nextMove(schedule);
        if (planned == null || schedule == null || next == null) {
            return false;
        }
        double price = planned.step().price();
        if (schedule.powerKw().get(next.index()) > 0) {
            return price <= Corridor.marginalPrice(next);
        }
        HomeMemory.Turn turn = view.memory().turn();
        return turn != null && !turn.discharging() && price < WORTH_A_ROUND_TRIP * Corridor.marginalPrice(next);
    }

    /** Whether balancing may switch the heater at this tick. */
    boolean heaterMaySwitch() {
        return heaterRules != null && heaterRules.isTimeToSwitch() && heaterIsFree();
    }

    /** Starts or stops the element against the plan, if that pays and is safe, and returns the change in kW. */
    double balanceHeater(boolean on) {
        Decision<HeaterCommand> switched = heaterRules == null
                        || planned == null
                        || heater == null
                        || !heaterIsFree()
                        || heaterRules.heats(heater) == on
                ? null
                : heaterRules.balanced(on, planned);
        if (switched == null) {
            return 0;
        }
        double beforeKw = heaterLikelyKw();
        heater = switched;
        return heaterLikelyKw() - beforeKw;
    }

    /** Repeats what balancing last did to the heater, if anything, and returns the change in kW. */
    double keepHeaterAsBalanced() {
        Decision<HeaterCommand> last = view.last().heater();
        return last != null && last.reason() == Reason.BALANCING
                ? balanceHeater(last.setpointKw() != null && last.setpointKw() > 0)
                : 0;
    }

    private boolean heaterIsFree() {
        return view.baseKw() != null && heater != null && heater.reason() == Reason.PLAN;
    }

    /** Whether the heater is commanded to heat in a home whose exchange is measured. */
    boolean heaterCanBeShed() {
        return view.gridKw() != null
                && heater != null
                && heater.command().forced()
                && heaterRules != null
                && heaterRules.heats(heater);
    }

    boolean heatsForComfort() {
        return heater != null && (heater.reason() == Reason.HOT_WATER_MINIMUM || heater.reason() == Reason.HYGIENE);
    }

    void shedHeater(Reason reason) {
        heater = Objects.requireNonNull(heaterRules).block(reason);
    }

    Outcome.Commands commands() {
        if (batteryRelease != null) {
            return new Outcome.Commands(new Decision<>(BatteryCommand.RELEASE, null, batteryRelease), heater);
        }
        return new Outcome.Commands(battery == null ? null : battery.decision(), heater);
    }
}
