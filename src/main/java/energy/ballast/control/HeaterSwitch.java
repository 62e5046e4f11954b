package energy.ballast.control;

import energy.ballast.model.Decision;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.Reason;
import energy.ballast.model.Tank;
import energy.ballast.model.WaterHeater;
import java.time.Duration;
import java.util.Objects;

/** Turns "heat" and "do not" into the command of a relay or a thermostat, and spares both needless switching. */
final class HeaterSwitch {
    /** A setpoint this far below the water stops any thermostat. It is also the lowest that they accept. */
    static final double BLOCKING_C = 5;

    private static final Duration LEAST_BALANCING_TIME = Duration.ofMinutes(5);

    private final HeaterView view;
    private final WaterHeater heater;
    private final Tank tank;
    private final Tick tick;

    HeaterSwitch(HeaterView view, Tick tick) {
        this.view = view;
        this.tick = tick;
        heater = view.heater();
        tank = heater.tank();
    }

    Decision<HeaterCommand> heatTo(double targetC, Reason reason) {
        // A relay leaves it to the tank's own thermostat where that stops in time: its cut-out shows that the tank is
        // full.
        boolean below = bottomC() < targetC
                || (heater.kind() == WaterHeater.Kind.RELAY && heater.thermostatC() <= targetC + 1e-6);
        return heater.kind() == WaterHeater.Kind.RELAY
                ? switchTo(below, reason)
                : new Decision<>(new HeaterCommand.Thermostat(targetC), below ? tank.powerKw() : 0, reason);
    }

    /** A relay goes off. A thermostat has no timeout, so it is left a temperature that it could keep for good. */
    Decision<HeaterCommand> rest(double keptC, Reason reason) {
        return heater.kind() == WaterHeater.Kind.RELAY
                ? switchTo(false, reason)
                : new Decision<>(new HeaterCommand.Thermostat(keptC), 0.0, reason);
    }

    /** The command that keeps the element off, for a limit that ranks above hot water. */
    Decision<HeaterCommand> block(Reason reason) {
        // Whole multiples, so that the setpoint does not creep down with the water at every tick.
        double belowC = BLOCKING_C * Math.floor(Math.min(bottomC(), tank.minC()) / BLOCKING_C - 1);
        return heater.kind() == WaterHeater.Kind.RELAY
                ? relay(false, reason)
                : new Decision<>(new HeaterCommand.Thermostat(Math.max(BLOCKING_C, belowC)), 0.0, reason);
    }

    Decision<HeaterCommand> switchTo(boolean on, Reason reason) {
        boolean mustWait = on != view.relay().on()
                && view.relay().resting(heater, tick.uptime())
                && (on || temperatureC() < tank.maxC());
        return mustWait ? relay(!on, Reason.MINIMUM_SWITCH_TIME) : relay(on, reason);
    }

    Decision<HeaterCommand> relay(boolean on, Reason reason) {
        return new Decision<>(new HeaterCommand.Relay(on), on ? tank.powerKw() : 0, reason);
    }

    /** Whether the element may draw power under a command. */
    boolean heats(Decision<HeaterCommand> decision) {
        if (decision.command() instanceof HeaterCommand.Thermostat thermostat) {
            return thermostat.setpointC() > bottomC();
        }
        return !(decision.command() instanceof HeaterCommand.Relay relay) || relay.on();
    }

    /** Balancing switches, and a thermostat's block ends, only at whole multiples of a few minutes, so that passing clouds do not wear the device. */
    boolean isTimeToSwitch() {
        long seconds = Math.max(
                LEAST_BALANCING_TIME.toSeconds(),
                Math.max(heater.minOn().toSeconds(), heater.minOff().toSeconds()));
        return Math.floorMod(tick.now().getEpochSecond(), seconds)
                < tick.length().toSeconds();
    }

    double temperatureC() {
        return Objects.requireNonNull(view.levelC());
    }

    private double bottomC() {
        return Objects.requireNonNull(view.bottomC());
    }
}
