package energy.ballast.control;

import energy.ballast.model.Battery;
import energy.ballast.model.Plan;
import energy.ballast.model.Reason;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One battery's rules, before the site's: when to let go, then its ratings and its band. */
final class BatteryRules {
    private BatteryRules() {}

    /** Why the battery must be left to itself, or null if it can be commanded. */
    static @Nullable Reason releaseReason(HomeView view, PlanStep.@Nullable Home planned, Tick tick) {
        Tick.Overrides overrides = view.input().overrides();
        if (!view.input().batteryAccess().controls()) {
            return Reason.MONITOR_ONLY;
        }
        if (!tick.clockTrusted()) {
            return Reason.CLOCK_UNTRUSTED;
        }
        if (overrides.paused()) {
            return Reason.PAUSED;
        }
        if (view.socPercent() == null) {
            return Reason.STALE_READING;
        }
        if (view.home().metered() && view.gridKw() == null) {
            return Reason.STALE_METER;
        }
        if (view.signSuspect()) {
            return Reason.SIGN_REVERSED;
        }
        return overrides.batteryKw() == null
                        && (planned == null || planned.schedules().battery() == null)
                ? Reason.NO_PLAN
                : null;
    }

    /** The operator's or the plan's power within ratings and band, for a battery that has no reason to be released. */
    static Setpoint setpoint(Battery battery, HomeView view, PlanStep.@Nullable Home planned, Tick tick) {
        double storedKwh = battery.storedKwh(Objects.requireNonNull(view.socPercent()));
        // Since its reading the battery may have moved at full power, either way.
        double unseenHours = Durations.hours(view.socAge());
        double spareKwh = storedKwh + unseenHours * battery.storedKw(-battery.dischargeKw()) - battery.minKwh();
        double roomKwh = battery.maxKwh() - storedKwh - unseenHours * battery.storedKw(battery.chargeKw());
        Setpoint setpoint = wanted(view, planned)
                .narrowed(-battery.dischargeKw(), battery.chargeKw(), Reason.DEVICE_RATING)
                .narrowed(
                        battery.terminalKw(-Math.max(0, spareKwh) / tick.hours()),
                        battery.terminalKw(Math.max(0, roomKwh) / tick.hours()),
                        Reason.BATTERY_BAND);
        // A battery that reports no power hides the home's load until it has stood still for one tick.
        return view.home().metered() && view.baseKw() == null ? setpoint.narrowed(0, 0, Reason.FUSE_LIMIT) : setpoint;
    }

    private static Setpoint wanted(HomeView view, PlanStep.@Nullable Home planned) {
        Double overrideKw = view.input().overrides().batteryKw();
        if (overrideKw != null) {
            return Setpoint.wanted(overrideKw, Reason.OVERRIDE);
        }
        Plan.Schedule schedule = Objects.requireNonNull(
                Objects.requireNonNull(planned).schedules().battery());
        return Setpoint.wanted(schedule.powerKw().get(planned.step().index()), Reason.PLAN);
    }
}
