package energy.ballast.device.modbus;

import energy.ballast.config.ModbusDevice;
import energy.ballast.device.Actuator;
import energy.ballast.device.Ledger;
import energy.ballast.device.Timing;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Reading;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A battery inverter: a sensor that also holds the one command that waits for the worker. */
final class ModbusBattery extends ModbusSensor<Reading.OfBattery>
        implements Actuator<Reading.OfBattery, BatteryCommand> {
    private record Order(BatteryCommand command, CompletableFuture<Boolean> done) {}

    private final Battery ratings;
    private final Ledger ledger;
    private final boolean invertSign;
    private final boolean allowed;
    private final Plausible plausible;
    private final @Nullable Commander commander;
    private final Set<Worker.Urgency> queued = EnumSet.noneOf(Worker.Urgency.class);
    private @Nullable Order order;
    /** Whether a release has been attempted since the last forced command. */
    private volatile boolean releaseTried;

    private volatile boolean supported = true;
    private volatile @Nullable String writeFault;

    ModbusBattery(Worker worker, Target target, ModbusDevice device, Battery ratings, Ledger ledger, Timing timing) {
        super(worker, target, timing.clock());
        this.ratings = ratings;
        this.ledger = ledger;
        invertSign = device.invertSign();
        plausible = new Plausible(ratings);
        Control control = target.profile().control();
        allowed = control != null && (!control.unconfirmed() || device.allowUnconfirmed());
        commander = control == null ? null : new Commander(target, control, ratings, invertSign, ledger, timing);
    }

    @Override
    Reading.OfBattery read() throws IOException {
        Measurement seen = target.measureBattery();
        supported = commander != null && commander.supported();
        Duration now = clock.uptime();
        return new Reading.OfBattery(
                now,
                plausible.socPercent(seen.socPercent(), now),
                Plausible.batteryKw(seen.batteryW(), ratings, invertSign),
                Plausible.pvKw(seen.pvW()));
    }

    @Override
    String failed(Exception failure) {
        if (commander != null) {
            commander.doubt();
        }
        return super.failed(failure);
    }

    @Override
    public CompletableFuture<Boolean> apply(BatteryCommand command) {
        Worker.Urgency urgency = !command.forced() && !releaseTried
                ? Worker.Urgency.RELEASE
                : silence.failing()
                        ? Worker.Urgency.DOUBTFUL
                        : command.forced() ? Worker.Urgency.WRITE : Worker.Urgency.RELEASE;
        Order replaced;
        Order next = new Order(command, new CompletableFuture<>());
        boolean submit;
        synchronized (this) {
            replaced = order;
            if (replaced != null && replaced.command().equals(command)) {
                return replaced.done();
            }
            order = next;
            submit = queued.add(urgency);
        }
        if (replaced != null) {
            replaced.done().complete(false);
        }
        if (submit) {
            worker.submit(urgency, () -> serve(urgency));
        }
        return next.done();
    }

    private void serve(Worker.Urgency urgency) {
        Order taken;
        synchronized (this) {
            queued.remove(urgency);
            taken = order;
            order = null;
        }
        if (taken != null) {
            boolean known = false;
            try {
                known = write(taken.command());
            } catch (IOException | RuntimeException e) {
                writeFault = failed(e);
            }
            taken.done().complete(known);
        }
    }

    private boolean write(BatteryCommand command) throws IOException {
        // What an earlier run forced is released even if the site file has turned control off since.
        if (commander == null || (!allowed && (command.forced() || !ledger.forced()))) {
            return !command.forced();
        }
        boolean firstRelease = !command.forced() && !releaseTried;
        releaseTried = !command.forced();
        if (silence.waiting() && !firstRelease && !commander.settled(command)) {
            writeFault = writeFault != null ? writeFault : readFault().orElse(null);
            return false;
        }
        boolean known = commander.apply(command);
        writeFault = null;
        return known;
    }

    @Override
    public void endBackOff() {
        releaseTried = false;
    }

    @Override
    public Optional<String> writeFault() {
        return Optional.ofNullable(writeFault);
    }

    @Override
    public boolean controllable() {
        return allowed && supported;
    }

    @Override
    public boolean supports(BatteryCommand command) {
        return commander == null ? !command.forced() : commander.supports(command);
    }
}
