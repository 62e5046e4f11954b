package energy.ballast.device.heater;

import energy.ballast.device.AsyncLedger;
import energy.ballast.device.HeaterCondition;
import energy.ballast.device.HeaterFault;
import energy.ballast.device.HeaterPort;
import energy.ballast.device.HeaterReports;
import energy.ballast.model.HeaterCommand;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Switches a relay, renews its lease in time, and never overrules its own protection. */
record RelayControl(HeaterPort.Relay port, HeaterReports reports, AsyncLedger ledger, CutOut cutOut, Duration renewal)
        implements HeaterControl {
    @Override
    public Optional<String> tripped() {
        return cutOut.cause()
                .map(trip -> "The relay has cut out: " + trip.text() + ". "
                        + (cutOut.latched()
                                ? "The tank is not heated until someone has checked the relay and switched it on."
                                : "It is left off while that lasts."));
    }

    @Override
    public boolean stands(HeaterCommand command, Duration age) {
        if (command instanceof HeaterCommand.Relay relay) {
            return Objects.equals(reports.on(), relay.on()) && (relay.on() || age.compareTo(renewal) < 0);
        }
        // Once it is released, the relay is its owner's to switch.
        return !ledger.forced();
    }

    @Override
    public CompletableFuture<?> write(HeaterCommand command) {
        if (command instanceof HeaterCommand.Thermostat) {
            return CompletableFuture.failedFuture(HeaterFault.refused("a relay takes no temperature"));
        }
        return port.checkProtection().thenCompose(checked -> writeUnlessCutOut(command));
    }

    private CompletableFuture<Void> writeUnlessCutOut(HeaterCommand command) {
        Optional<HeaterCondition.Trip> trip = cutOut.cause();
        // An "off" is refused too, because its lease would end in "on".
        if (trip.isPresent() && (command.forced() || !cutOut.latched())) {
            return CompletableFuture.failedFuture(
                    HeaterFault.refused("it has cut out: " + trip.get().text()));
        }
        cutOut.switching();
        if (command instanceof HeaterCommand.Relay relay) {
            return relay.on()
                    ? port.switchOn().thenRun(() -> cutOut.switched(CutOut.Told.ON))
                    : ledger.setForced(true)
                            .thenCompose(noted -> port.switchOff())
                            .thenRun(() -> cutOut.switched(CutOut.Told.OFF));
        }
        return port.release(trip.isEmpty())
                .thenCompose(released -> ledger.setForced(false))
                .thenAccept(noted -> {});
    }
}
