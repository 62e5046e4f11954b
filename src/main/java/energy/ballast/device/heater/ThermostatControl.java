package energy.ballast.device.heater;

import energy.ballast.device.AsyncLedger;
import energy.ballast.device.HeaterFault;
import energy.ballast.device.HeaterPort;
import energy.ballast.device.HeaterReports;
import energy.ballast.model.HeaterCommand;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Sets a thermostat, sparing its flash, and gives the user's own setpoint back. */
record ThermostatControl(HeaterPort.Thermostat port, HeaterReports reports, AsyncLedger ledger)
        implements HeaterControl {
    static final String SETPOINT = "setpoint_c";
    private static final double STEP_C = 0.5;
    /** More than half a step, so that a target on the edge of two steps does not flap between them. */
    private static final double DEAD_BAND_C = 0.35;

    @Override
    public HeaterCommand adapt(HeaterCommand wanted, @Nullable HeaterCommand present) {
        if (!(wanted instanceof HeaterCommand.Thermostat target)) {
            return wanted;
        }
        if (present instanceof HeaterCommand.Thermostat held
                && Math.abs(held.setpointC() - target.setpointC()) < DEAD_BAND_C) {
            return held;
        }
        return new HeaterCommand.Thermostat(STEP_C * Math.rint(target.setpointC() / STEP_C));
    }

    @Override
    public boolean stands(HeaterCommand command, Duration age) {
        if (command instanceof HeaterCommand.Thermostat target) {
            Double reported = reports.setpointC();
            return reported == null || Math.abs(reported - target.setpointC()) <= HeaterPort.Thermostat.ROUNDING_C;
        }
        return !ledger.forced();
    }

    @Override
    public CompletableFuture<?> write(HeaterCommand command) {
        if (command instanceof HeaterCommand.Thermostat target
                && HeaterReports.plausibleC(target.setpointC()) != null) {
            return force(target.setpointC());
        }
        return command.forced()
                ? CompletableFuture.failedFuture(HeaterFault.refused("a thermostat cannot take " + command))
                : ledger.restore(SETPOINT, this::set).thenCompose(restored -> ledger.setForced(false));
    }

    private CompletableFuture<?> force(double celsius) {
        if (ledger.isSaved(SETPOINT)) {
            return change(celsius);
        }
        return port.readSetpoint()
                .thenCompose(own -> Objects.equals(reports.setpointC(), celsius)
                        ? CompletableFuture.<Void>completedFuture(null)
                        : ledger.save(SETPOINT, own).thenCompose(saved -> change(celsius)));
    }

    private CompletableFuture<Void> change(double celsius) {
        return ledger.setForced(true).thenCompose(noted -> set(celsius));
    }

    private CompletableFuture<Void> set(double celsius) {
        return ledger.counted(port.writeSetpoint(celsius));
    }
}
