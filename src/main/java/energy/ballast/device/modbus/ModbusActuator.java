package energy.ballast.device.modbus;

import energy.ballast.device.Actuator;
import energy.ballast.device.Ledger;
import energy.ballast.model.Reading;
import energy.ballast.model.TimeSource;
import java.io.IOException;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A sensor that also holds the one command that waits for the worker. */
abstract class ModbusActuator<R extends Reading, C> extends ModbusSensor<R> implements Actuator<R, C> {
    private record Order<C>(C command, CompletableFuture<Boolean> done) {}

    private final Ledger ledger;
    private final boolean allowed;
    private final Set<Worker.Urgency> queued = EnumSet.noneOf(Worker.Urgency.class);
    private @Nullable Order<C> order;
    /** Whether a release has been attempted since the last forced command. */
    private volatile boolean releaseTried;

    private volatile boolean supported = true;
    private volatile @Nullable String writeFault;

    /** Unless control is {@code allowed}, it only undoes what an earlier run left. */
    ModbusActuator(Worker worker, Target target, TimeSource clock, Ledger ledger, boolean allowed) {
        super(worker, target, clock);
        this.ledger = ledger;
        this.allowed = allowed;
    }

    /** Null if the device is only read. */
    abstract @Nullable Commander<C> commander();

    abstract boolean forced(C command);

    abstract R measure() throws IOException;

    @Override
    final R read() throws IOException {
        R reading = measure();
        Commander<C> commander = commander();
        supported = commander != null && commander.supported();
        return reading;
    }

    @Override
    String failed(Exception failure) {
        Commander<C> commander = commander();
        if (commander != null) {
            commander.doubt();
        }
        return super.failed(failure);
    }

    @Override
    public CompletableFuture<Boolean> apply(C command) {
        Worker.Urgency urgency = !forced(command) && !releaseTried
                ? Worker.Urgency.RELEASE
                : silence.failing()
                        ? Worker.Urgency.DOUBTFUL
                        : forced(command) ? Worker.Urgency.WRITE : Worker.Urgency.RELEASE;
        Order<C> replaced;
        Order<C> next = new Order<>(command, new CompletableFuture<>());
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
        Order<C> taken;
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

    private boolean write(C command) throws IOException {
        Commander<C> commander = commander();
        if (commander == null && ledger.forced()) {
            // A lost ledger counts every device as forced, even one that can only be read.
            ledger.setForced(false);
        }
        // What an earlier run forced is released even if the site file has turned control off since.
        if (commander == null || (!allowed && (forced(command) || !ledger.forced()))) {
            return !forced(command);
        }
        boolean firstRelease = !forced(command) && !releaseTried;
        releaseTried = !forced(command);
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
        Commander<C> commander = commander();
        if (commander != null) {
            commander.end();
        }
    }

    @Override
    public Optional<String> writeFault() {
        return Optional.ofNullable(writeFault);
    }

    @Override
    public boolean controllable() {
        return allowed && supported;
    }
}
