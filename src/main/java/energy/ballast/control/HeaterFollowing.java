package energy.ballast.control;

import energy.ballast.model.Decision;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.Reading;
import energy.ballast.model.Reason;
import energy.ballast.model.WaterHeater;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Infers a water heater's power, and holds what it does against what it was told. */
final class HeaterFollowing {
    private static final double PATIENCE_HOURS = 10 / 60.0;
    private static final double HEATING_KW = 0.2;
    /** No thermostat swings wider than this around its setpoint. */
    private static final double SWING_C = 8;

    private static final double NEAR_SETPOINT_C = 0.5;
    private static final double STALL_HOURS = 1;
    private static final double LEAST_RISE_C = 1;

    private final WaterHeater heater;
    private double astrayHours;
    private double stalledHours;
    private double stallC;

    HeaterFollowing(WaterHeater heater) {
        this.heater = heater;
    }

    /** The element's power; {@code mayRest} if that is a guess which its thermostat's hysteresis may prove wrong. */
    record Power(double kw, boolean mayRest) {}

    /** What is reported, or else inferred from the water at its thermostat; null if it cannot be. */
    @Nullable
    Power power(
            Reading.OfHeater reading,
            @Nullable Double temperatureC,
            @Nullable HeaterCommand command,
            RelayAccount relay) {
        Double knownKw = knownKw(reading, command, relay);
        if (knownKw != null) {
            return new Power(knownKw, false);
        }
        if (temperatureC == null) {
            return null;
        }
        double setpointC =
                command instanceof HeaterCommand.Thermostat thermostat ? thermostat.setpointC() : heater.thermostatC();
        return temperatureC < setpointC - NEAR_SETPOINT_C
                ? new Power(heater.tank().powerKw(), temperatureC > setpointC - SWING_C)
                : new Power(0, false);
    }

    /** A measurement counts only if it is newer than the last switching. */
    private @Nullable Double knownKw(Reading.OfHeater reading, @Nullable HeaterCommand command, RelayAccount relay) {
        Boolean on = reading.on();
        boolean outdated = relay.switchedAt() != null && reading.uptime().compareTo(relay.switchedAt()) <= 0;
        if (Objects.equals(on, false) && heater.kind() == WaterHeater.Kind.RELAY) {
            return 0.0;
        }
        if (reading.powerKw() != null && !outdated) {
            return reading.powerKw();
        }
        if (on != null && heater.kind() == WaterHeater.Kind.THERMOSTAT) {
            return on ? heater.tank().powerKw() : 0;
        }
        if (on == null && command instanceof HeaterCommand.Relay supply && !supply.on()) {
            return 0.0;
        }
        return null;
    }

    void observe(
            double hours,
            Reading.@Nullable OfHeater reading,
            @Nullable Double temperatureC,
            @Nullable Decision<HeaterCommand> last) {
        if (reading == null || temperatureC == null || last == null) {
            astrayHours = 0;
            stalledHours = 0;
            return;
        }
        astrayHours = astray(reading, temperatureC, last.command()) ? astrayHours + hours : 0;
        WaterHeater.Hygiene hygiene = heater.hygiene();
        boolean climbing = hygiene != null && last.reason() == Reason.HYGIENE && temperatureC < hygiene.temperatureC();
        if (climbing && temperatureC < stallC + LEAST_RISE_C) {
            stalledHours += hours;
            // A draw is no stall: the tank is judged on its climb from the lower temperature.
            stallC = Math.min(stallC, temperatureC);
        } else {
            stalledHours = 0;
            stallC = temperatureC;
        }
    }

    private static boolean astray(Reading.OfHeater reading, double temperatureC, HeaterCommand command) {
        Double powerKw = reading.powerKw();
        if (command instanceof HeaterCommand.Relay relay) {
            return Objects.equals(reading.on(), !relay.on())
                    || (!relay.on() && powerKw != null && powerKw > HEATING_KW);
        }
        if (command instanceof HeaterCommand.Thermostat thermostat && powerKw != null) {
            return powerKw > HEATING_KW
                    ? temperatureC > thermostat.setpointC() + SWING_C
                    : temperatureC < thermostat.setpointC() - SWING_C;
        }
        return false;
    }

    boolean notFollowing() {
        return astrayHours >= PATIENCE_HOURS - 1e-9;
    }

    boolean hygieneStalled() {
        return stalledHours >= STALL_HOURS - 1e-9;
    }
}
