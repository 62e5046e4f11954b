package energy.ballast.control;

import energy.ballast.control.Draft.Guess;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Decision;
import energy.ballast.model.Durations;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanStep;
import energy.ballast.model.Reason;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One battery's rules, before the home's and the site's: when to let go, what it should do, its ratings and its band. */
final class BatteryDraft implements Draft.Adjustable {
    /** Energy that is stored only to be given back must cost less than this share of its later price. */
    private static final double WORTH_A_ROUND_TRIP = 0.8;

    private static final double REFILLED_WITHIN_PERCENT = 0.5;

    private static final double DUST = 1e-6;

    private final BatteryView view;
    private final Battery battery;
    private final HomeContext home;
    private final @Nullable Reason release;
    private Setpoint wanted = Setpoint.exactly(0, Reason.NO_PLAN);
    private Setpoint own = wanted;
    private Setpoint setpoint = wanted;

    /** {@code othersKw} is what the rest of the home is likely to draw. */
    BatteryDraft(BatteryView view, HomeContext home, double othersKw) {
        this.view = view;
        this.home = home;
        battery = view.battery();
        release = releaseReason();
        if (release == null) {
            wanted = wanted(othersKw);
            own = withinBand(
                    Setpoint.within(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Reason.PLAN), othersKw);
            setpoint = withinContract(withinBand(wanted, othersKw), othersKw);
            // A battery that reports no power hides the home's load until it has stood still for one tick.
            if (home.view().home().metered()
                    && home.view().baseKw() == null
                    && (!regulates() || wanted.powerKw(0) != 0)) {
                wanted = Setpoint.exactly(0, wanted.reason());
                setpoint = setpoint.narrowed(0, 0, Reason.FUSE_LIMIT, othersKw);
            }
        }
    }

    private @Nullable Reason releaseReason() {
        Reason common = home.releaseReason(home.view().input().batteryAccess());
        if (common != null) {
            return common;
        }
        if (view.socPercent() == null) {
            return Reason.STALE_READING;
        }
        if (home.meterFault() != null) {
            return home.meterFault();
        }
        if (view.signSuspect()) {
            return Reason.SIGN_REVERSED;
        }
        if (home.view().input().overrides().batteryKw() != null) {
            return null;
        }
        PlanStep.Home planned = home.planned();
        if (planned == null || (planned.schedules().battery() == null && home.outlook() == null)) {
            return Reason.NO_PLAN;
        }
        if (home.unpriced()) {
            return Reason.NO_PRICE;
        }
        // Following a forecast's setpoints would cost a household more than its inverter's own control.
        return planned.hasOwnTariff() && home.outlook() == null ? Reason.NO_PLAN : null;
    }

    /** The operator's power, or else the policy's window, or else the plan's power. */
    private Setpoint wanted(double othersKw) {
        Double overrideKw = home.view().input().overrides().batteryKw();
        if (overrideKw != null) {
            return Setpoint.exactly(overrideKw, Reason.OVERRIDE);
        }
        PlanStep.Home planned = Objects.requireNonNull(home.planned());
        Plan.Schedule schedule = planned.schedules().battery();
        double plannedKw = schedule == null ? 0 : schedule.powerKw().get(planned.index());
        if (home.outlook() == null) {
            return Setpoint.exactly(plannedKw, Reason.PLAN);
        }
        // A policy knows only the band. Below it, the plan says when to refill.
        boolean refills = plannedKw > PlanStep.IDLE_KW
                && view.storedKwh() < battery.minKwh() - battery.storedKwh(REFILLED_WITHIN_PERCENT);
        Setpoint window = new PolicyWindow(view, home, home.outlook(), othersKw).decide();
        double freeKw = Math.max(0, home.outlook().terms().freeKw() - othersKw);
        return refills && window.fromKw() < Math.min(plannedKw, freeKw)
                ? Setpoint.within(Math.min(plannedKw, freeKw), Double.POSITIVE_INFINITY, Reason.BATTERY_BAND)
                : window;
    }

    private Setpoint withinBand(Setpoint free, double othersKw) {
        // Since its reading the battery may have moved at full power, either way.
        double unseenHours = Durations.hours(view.socAge());
        double spareKwh = view.storedKwh() + unseenHours * battery.storedKw(-battery.dischargeKw()) - battery.minKwh();
        double roomKwh = battery.maxKwh() - view.storedKwh() - unseenHours * battery.storedKw(battery.chargeKw());
        double hours = home.tick().hours();
        return free.narrowed(-battery.dischargeKw(), battery.chargeKw(), Reason.DEVICE_RATING, othersKw)
                .narrowed(
                        battery.terminalKw(-Math.max(0, spareKwh) / hours),
                        battery.terminalKw(Math.max(0, roomKwh) / hours),
                        Reason.BATTERY_BAND,
                        othersKw);
    }

    private Setpoint withinContract(Setpoint free, double othersKw) {
        double lowKw = battery.rules().mayExport() ? Double.NEGATIVE_INFINITY : Math.min(0, -othersKw);
        double highKw = battery.rules().mayChargeFromGrid() ? Double.POSITIVE_INFINITY : Math.max(0, -othersKw);
        return regulates() ? free.guarded(lowKw, highKw) : free.narrowed(lowKw, highKw, Reason.CONTRACT, othersKw);
    }

    /** Whether the battery is meant to follow the meter, rather than keep one power. */
    private boolean regulates() {
        return home.outlook() != null
                && wanted.reason() != Reason.OVERRIDE
                && (wanted.fromKw() < wanted.toKw() || home.view().baseKw() != null);
    }

    /** One that is left to itself is taken to go on as it was seen. */
    @Override
    public double powerKw(Guess guess, double othersKw) {
        return release == null ? setpoint.powerKw(othersKw) : Objects.requireNonNullElse(view.powerKw(), 0.0);
    }

    @Override
    public double shortfallKw() {
        return view.shortfallKw();
    }

    @Override
    public @Nullable Setpoint setpoint() {
        return release != null || home.view().baseKw() == null ? null : setpoint;
    }

    @Override
    public void adjust(Setpoint other) {
        setpoint = other;
    }

    /** Near the top a battery takes what it likes, so it is only offered a little more than it has been taking. */
    @Override
    public double roomKw(double othersKw) {
        double mostKw = release == null ? setpoint.toKw() : battery.chargeKw();
        if (view.socPercent() == null || view.socPercent() >= BatteryView.TAPER_PERCENT) {
            mostKw = Math.min(
                    mostKw, Math.max(0, Objects.requireNonNullElse(view.powerKw(), 0.0)) + 2 * Production.NEAR_KW);
        }
        return mostKw - powerKw(Guess.LIKELY, othersKw);
    }

    @Override
    public @Nullable Double lastKw() {
        return view.last() == null ? null : view.last().setpointKw();
    }

    /** It may if its plan values energy higher at its next move, and it adds no cycle. */
    @Override
    public boolean mayStoreSurplus() {
        PlanStep.Home planned = home.planned();
        Plan.Schedule schedule = planned == null ? null : planned.schedules().battery();
        PlanStep.Home next = planned == null || schedule == null ? null : planned.nextMove(schedule);
        if (planned == null || schedule == null || next == null) {
            return false;
        }
        double price = planned.price().sell();
        if (schedule.powerKw().get(next.index()) > 0) {
            return price <= Corridor.marginalPrice(next);
        }
        HomeMemory.Turn turn = home.view().memory().turn();
        return turn != null && !turn.discharging() && price < WORTH_A_ROUND_TRIP * Corridor.marginalPrice(next);
    }

    @Override
    public void conclude(Verdict verdict, double othersKw) {
        Decision<BatteryCommand> decision =
                release == null ? decision(othersKw) : new Decision<>(BatteryCommand.RELEASE, null, release);
        verdict.add(
                decision,
                new HomeStatus.BatteryStatus(
                        view.socPercent(),
                        view.powerKw(),
                        decision.setpointKw(),
                        decision.reason(),
                        decision.command().intent()));
    }

    private Decision<BatteryCommand> decision(double othersKw) {
        double powerKw = setpoint.rounded(setpoint.powerKw(othersKw));
        BatteryCommand shape = regulates() ? widest(powerKw, othersKw) : BatteryCommand.atPower(powerKw);
        BatteryCommand command = new BatteryModes(view, home.view().input().batteryModes()).nearest(shape, -othersKw);
        // Ratings and band that the device keeps by itself are no reason for what it is told.
        boolean byItself = regulates() && command.equals(widest(wanted.fromKw(), wanted.toKw(), command.powerKw()));
        Reason reason =
                byItself && (setpoint.reason() == Reason.DEVICE_RATING || setpoint.reason() == Reason.BATTERY_BAND)
                        ? wanted.reason()
                        : setpoint.reason();
        if (!command.forced()) {
            return new Decision<>(command, null, shape.forced() ? reason : Reason.SELF_CONSUMPTION);
        }
        double expectedKw = command.equals(shape) ? powerKw : own.rounded(own.powerKw(-command.powerAt(-othersKw)));
        return new Decision<>(command, expectedKw, reason == Reason.SELF_CONSUMPTION ? Reason.BATTERY_BAND : reason);
    }

    /** The widest window that has the same effect: an edge goes if the device keeps it by itself, or the load is inside it. */
    private BatteryCommand widest(double powerKw, double othersKw) {
        boolean keepsTop = battery.maxKwh() >= battery.capacityKwh() - DUST;
        double fromKw = setpoint.fromKw();
        double toKw = setpoint.toKw();
        boolean openBelow = fromKw <= (view.keepsFloor() ? own.fromKw() : -battery.dischargeKw()) + DUST
                || (fromKw < 0 && fromKw <= -othersKw);
        boolean openAbove =
                toKw >= (keepsTop ? own.toKw() : battery.chargeKw()) - DUST || (toKw > 0 && toKw >= -othersKw);
        return widest(
                openBelow ? Double.NEGATIVE_INFINITY : fromKw, openAbove ? Double.POSITIVE_INFINITY : toKw, powerKw);
    }

    /** The command for a window, or {@code powerKw} where inverters have no window of that shape. */
    private BatteryCommand widest(double fromKw, double toKw, double powerKw) {
        if (Double.isInfinite(fromKw) && Double.isInfinite(toKw)) {
            return BatteryCommand.RELEASE;
        }
        if (Double.isInfinite(toKw) && fromKw >= 0) {
            double leastKw = setpoint.rounded(fromKw);
            return leastKw == 0
                    ? BatteryCommand.HOLD
                    : new BatteryCommand(BatteryCommand.Intent.CHARGE_AT_LEAST, leastKw);
        }
        if (Double.isInfinite(fromKw) && toKw <= 0) {
            double mostKw = setpoint.rounded(toKw);
            return mostKw == 0
                    ? BatteryCommand.NO_CHARGE
                    : new BatteryCommand(BatteryCommand.Intent.DISCHARGE_AT_LEAST, mostKw);
        }
        return BatteryCommand.atPower(powerKw);
    }
}
