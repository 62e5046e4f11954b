package energy.ballast.device.modbus;

import energy.ballast.device.Backoff;
import energy.ballast.device.Sensor;
import energy.ballast.model.Reading;
import energy.ballast.model.TimeSource;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Polls a unit on its link's worker, and backs off while it is silent so that the link's other units keep time. */
abstract class ModbusSensor<R extends Reading> implements Sensor<R> {
    private static final Logger LOG = LoggerFactory.getLogger(ModbusSensor.class);
    private static final Backoff.Waits AFTER_SILENCE =
            new Backoff.Waits(Duration.ofSeconds(5), 2, Duration.ofMinutes(1));

    final Worker worker;
    final Target target;
    final TimeSource clock;
    final Backoff silence;
    private @Nullable CompletableFuture<Void> waiting;
    private volatile @Nullable R latest;
    private volatile @Nullable String fault;

    ModbusSensor(Worker worker, Target target, TimeSource clock) {
        this.worker = worker;
        this.target = target;
        this.clock = clock;
        silence = new Backoff(AFTER_SILENCE, clock);
    }

    abstract R read() throws IOException;

    @Override
    public CompletableFuture<Void> poll() {
        CompletableFuture<Void> done = new CompletableFuture<>();
        synchronized (this) {
            if (waiting != null) {
                return waiting;
            }
            if (silence.waiting()) {
                return CompletableFuture.completedFuture(null);
            }
            waiting = done;
        }
        worker.submit(silence.failing() ? Worker.Urgency.DOUBTFUL : Worker.Urgency.READ, () -> {
            try {
                if (!silence.waiting()) {
                    latest = read();
                    fault = null;
                    silence.clear();
                }
            } catch (IOException | RuntimeException e) {
                fault = failed(e);
            }
            synchronized (this) {
                waiting = null;
            }
            done.complete(null);
        });
        return done;
    }

    /** Draws the consequences of a failed read or write, and returns its message. */
    String failed(Exception failure) {
        if (!(failure instanceof IOException io)) {
            LOG.error("{}: the driver failed", target.unit(), failure);
            silence.failed();
        } else if (!Unfit.answered(io)) {
            silence.failed();
        } else if (!(io instanceof Refusal refusal) || refusal.lasting()) {
            target.forgetChain();
        }
        return target.unit() + ": " + failure.getMessage();
    }

    @Override
    public Optional<R> latest() {
        return Optional.ofNullable(latest);
    }

    @Override
    public Optional<String> readFault() {
        return Optional.ofNullable(fault);
    }
}
