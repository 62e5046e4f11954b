package energy.ballast.control;

import energy.ballast.model.Durations;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.PlanStep;
import energy.ballast.model.WaterHeater;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A relay's state, and how much of its share of the step it is still owed.
 *
 * @param switchedAt the uptime of its last change, or null if it has not been commanded
 * @param step the step that {@code owedKwh} belongs to
 */
record RelayAccount(
        boolean on, @Nullable Duration switchedAt, @Nullable PlanStep step, double owedKwh) {
    static final RelayAccount RELEASED = new RelayAccount(true, null, null, 0);

    /** The account at a new tick: a new step, or a new plan, brings its share of the time that is left. */
    RelayAccount opened(PlanStep now, double plannedKw, WaterHeater heater, Tick tick) {
        boolean samePlan = step != null
                && step.active().madeAt().equals(now.active().madeAt())
                && step.active().time().equals(now.active().time());
        if (step != null && samePlan && step.index() == now.index()) {
            return this;
        }
        // A share too short to switch for is carried on. More than that would move heating into a dearer step.
        double carryKwh = heater.tank().powerKw() * Math.max(tick.hours(), Durations.hours(heater.minOn()));
        double carriedKwh = samePlan ? Math.max(-carryKwh, Math.min(carryKwh, owedKwh)) : 0;
        return new RelayAccount(on, switchedAt, now, carriedKwh + plannedKw * Durations.hours(tick.now(), now.end()));
    }

    RelayAccount after(HeaterCommand command, Duration uptime) {
        if (!(command instanceof HeaterCommand.Relay relay)) {
            return RELEASED;
        }
        return switchedAt != null && relay.on() == on ? this : new RelayAccount(relay.on(), uptime, step, owedKwh);
    }

    RelayAccount ran(double hours, double powerKw) {
        return on && step != null ? new RelayAccount(true, switchedAt, step, owedKwh - hours * powerKw) : this;
    }

    /** Whether the relay changed too recently to change again. */
    boolean resting(WaterHeater heater, Duration uptime) {
        return switchedAt != null && uptime.minus(switchedAt).compareTo(on ? heater.minOn() : heater.minOff()) < 0;
    }
}
