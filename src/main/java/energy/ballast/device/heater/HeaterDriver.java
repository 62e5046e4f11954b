package energy.ballast.device.heater;

import energy.ballast.device.Actuator;
import energy.ballast.device.Backoff;
import energy.ballast.device.Credits;
import energy.ballast.device.HeaterFault;
import energy.ballast.device.HeaterPort;
import energy.ballast.device.HeaterReports;
import energy.ballast.model.Alarm;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.Reading;
import energy.ballast.model.TimeSource;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One water heater: at most one poll and one write under way, and one command waiting. It has no thread of its own. */
final class HeaterDriver implements Actuator<Reading.OfHeater, HeaterCommand> {
    private static final Logger LOG = LoggerFactory.getLogger(HeaterDriver.class);
    /** It grows slowly, because a silent heater holds up no other, and not every kind says that it is back. */
    private static final Backoff.Waits AFTER_SILENCE =
            new Backoff.Waits(Duration.ofSeconds(5), 1.25, Duration.ofMinutes(2));

    // A loose probe would otherwise have it released and forced at every other tick, which wears out its relay and
    // flash.
    private static final int RELEASES_AT_ONCE = 10;
    private static final Duration RELEASE_EVERY = Duration.ofMinutes(15);
    private static final String RESTING =
            "it was released too often, as with a loose probe, and is left to its thermostat for a while";

    private record Request(HeaterCommand command, CompletableFuture<Boolean> result) {}

    private record Confirmed(HeaterCommand command, Duration uptime) {}

    private final HeaterPort port;
    private final HeaterControl control;
    private final HeaterReports reports;
    private final TimeSource clock;
    private final Duration rewriteInterval;
    private final Backoff silentPolls;
    private final Backoff silentWrites;
    private final Backoff refusedWrites;
    private final Credits releases;

    private CompletableFuture<Void> polling = CompletableFuture.completedFuture(null);
    private @Nullable Duration polledAt;
    private boolean writing;
    private @Nullable Request waiting;
    private @Nullable HeaterCommand attempted;
    private @Nullable Confirmed confirmed;
    private @Nullable String writeFault;
    private boolean resting;
    private long temperatures;

    /** A command that something else has undone is written again, but no more often than {@code rewriteInterval}. */
    HeaterDriver(
            HeaterPort port, HeaterControl control, HeaterReports reports, TimeSource clock, Duration rewriteInterval) {
        this.port = port;
        this.control = control;
        this.reports = reports;
        this.clock = clock;
        this.rewriteInterval = rewriteInterval;
        silentPolls = new Backoff(AFTER_SILENCE, clock);
        silentWrites = new Backoff(AFTER_SILENCE, clock);
        refusedWrites = new Backoff(Backoff.AFTER_REFUSAL, clock);
        releases = new Credits(RELEASES_AT_ONCE, RELEASE_EVERY, clock);
    }

    @Override
    public CompletableFuture<Void> poll() {
        CompletableFuture<Void> result = new CompletableFuture<>();
        synchronized (this) {
            boolean recent = polledAt != null && clock.uptime().minus(polledAt).compareTo(port.refreshInterval()) < 0;
            if (!polling.isDone() || recent || holdsBack(silentPolls)) {
                return polling.copy();
            }
            polling = result;
            polledAt = clock.uptime();
        }
        attempt(port::refresh, fault -> {
            polled(fault);
            result.complete(null);
        });
        return result.copy();
    }

    private synchronized void polled(Optional<HeaterFault> fault) {
        fault.ifPresent(cause -> reports.fail(cause.reason()));
        // A read that is refused harms nothing, and a sensor that fails for a while must not stay unread for long.
        count(silentPolls, HeaterFault.Kind.SILENT, fault);
        if (fault.isPresent() && fault.get().kind() == HeaterFault.Kind.UNREACHABLE) {
            polledAt = null;
        }
    }

    private static void count(Backoff backoff, HeaterFault.Kind kind, Optional<HeaterFault> fault) {
        fault.filter(cause -> cause.kind() == kind).ifPresentOrElse(cause -> backoff.failed(), backoff::clear);
    }

    /** A device that was silent is tried as soon as it is heard again. */
    private boolean holdsBack(Backoff silence) {
        long heard = reports.temperatures();
        if (heard != temperatures) {
            temperatures = heard;
            silentPolls.clear();
            silentWrites.clear();
        }
        return silence.waiting();
    }

    @Override
    public synchronized void endBackOff() {
        silentWrites.clear();
        refusedWrites.clear();
    }

    @Override
    public CompletableFuture<Boolean> apply(HeaterCommand command) {
        Request request = new Request(command, new CompletableFuture<>());
        Request replaced = null;
        boolean idle;
        synchronized (this) {
            idle = !writing;
            writing = true;
            if (!idle) {
                if (waiting != null && waiting.command().equals(command)) {
                    return waiting.result().copy();
                }
                replaced = waiting;
                waiting = request;
            }
        }
        if (replaced != null) {
            replaced.result().complete(false);
        }
        if (idle) {
            serve(request);
        }
        return request.result().copy();
    }

    private void serve(Request request) {
        HeaterCommand command;
        Optional<Boolean> settled;
        boolean granted;
        synchronized (this) {
            resting = request.command().forced() && attempted instanceof HeaterCommand.Release && !releases.has(1);
            granted = !resting;
            command = resting ? new HeaterCommand.Release() : control.adapt(request.command(), attempted);
            settled = withoutWriting(command);
            if (settled.isEmpty()) {
                if (!command.forced() && attempted != null && attempted.forced()) {
                    releases.spend();
                }
                confirmed = null;
                attempted = command;
            }
        }
        if (settled.isPresent()) {
            finish(request, granted && settled.get());
            return;
        }
        // The lease may have begun as soon as the request left.
        Duration sentAt = clock.uptime();
        attempt(() -> control.write(command), fault -> {
            written(new Confirmed(command, sentAt), fault);
            finish(request, granted && fault.isEmpty());
        });
    }

    /** The answer to a command that is not to be written now. */
    private Optional<Boolean> withoutWriting(HeaterCommand command) {
        if (!command.equals(attempted)) {
            endBackOff();
            return Optional.empty();
        }
        if (confirmed == null) {
            return holdsBack(silentWrites) || refusedWrites.waiting() ? Optional.of(false) : Optional.empty();
        }
        Duration age = clock.uptime().minus(confirmed.uptime());
        if (control.stands(confirmed.command(), age)) {
            return Optional.of(true);
        }
        return age.compareTo(rewriteInterval) < 0 ? Optional.of(false) : Optional.empty();
    }

    private synchronized void written(Confirmed write, Optional<HeaterFault> fault) {
        confirmed = fault.isEmpty() ? write : null;
        writeFault = fault.map(HeaterFault::reason).orElse(null);
        // A request that never left cost nothing, and needs no wait.
        count(silentWrites, HeaterFault.Kind.SILENT, fault);
        count(refusedWrites, HeaterFault.Kind.REFUSED, fault);
    }

    private void finish(Request request, boolean hasCommand) {
        Request next;
        synchronized (this) {
            next = waiting;
            waiting = null;
            writing = next != null;
        }
        request.result().complete(hasCommand);
        if (next != null) {
            serve(next);
        }
    }

    /** Reports how an exchange ended, also if it throws before it has begun. */
    private static void attempt(Supplier<CompletableFuture<?>> exchange, Consumer<Optional<HeaterFault>> outcome) {
        CompletableFuture.completedFuture(exchange)
                .thenCompose(Supplier::get)
                .handle((result, failure) -> Optional.ofNullable(failure).map(HeaterFault::of))
                .thenAccept(outcome)
                .exceptionally(bug -> {
                    LOG.error("A water heater's driver failed", bug);
                    return null;
                });
    }

    @Override
    public Optional<Reading.OfHeater> latest() {
        return reports.latest();
    }

    @Override
    public Optional<String> readFault() {
        return reports.fault();
    }

    @Override
    public synchronized Optional<String> writeFault() {
        return Optional.ofNullable(resting ? RESTING : writeFault);
    }

    @Override
    public boolean controllable() {
        return control.tripped().isEmpty() && !reports.condition().disabled();
    }

    @Override
    public Map<Alarm.Kind, String> concerns() {
        Map<Alarm.Kind, String> concerns = new EnumMap<>(Alarm.Kind.class);
        control.tripped().ifPresent(message -> concerns.put(Alarm.Kind.PROTECTION_TRIPPED, message));
        List<String> caveats = reports.condition().caveats();
        if (!caveats.isEmpty()) {
            concerns.put(Alarm.Kind.DEVICE_SETTING, String.join(" ", caveats));
        }
        return concerns;
    }
}
