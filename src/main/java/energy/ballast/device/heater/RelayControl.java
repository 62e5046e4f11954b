package energy.ballast.device.heater;

import energy.ballast.device.AsyncLedger;
import energy.ballast.device.HeaterFault;
import energy.ballast.device.HeaterPort;
import energy.ballast.device.HeaterReports;
import energy.ballast.model.HeaterCommand;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;

/** Switches a relay, and renews its lease in time. */
record RelayControl(HeaterPort.Relay port, HeaterReports reports, AsyncLedger ledger, Duration renewal)
        implements Control {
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
        if (command instanceof HeaterCommand.Relay relay) {
            return relay.on() ? port.switchOn() : ledger.setForced(true).thenCompose(noted -> port.switchOff());
        }
        return command.forced()
                ? CompletableFuture.failedFuture(HeaterFault.refused("a relay takes no temperature"))
                : port.release().thenCompose(released -> ledger.setForced(false));
    }
}
