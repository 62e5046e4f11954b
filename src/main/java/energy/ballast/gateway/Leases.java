package energy.ballast.gateway;

import energy.ballast.control.Tick;
import energy.ballast.model.OperatorCommand;
import energy.ballast.model.Standing;
import energy.ballast.model.TimeSource;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What operators have asked of each home, until it expires on the uptime. Thread-safe. */
final class Leases {
    private record Lease<C extends OperatorCommand>(C command, Duration until, Instant end) {}

    private final TimeSource time;
    private final Map<String, Lease<OperatorCommand.OverrideBattery>> batteries = new HashMap<>();
    private final Map<String, Lease<OperatorCommand.BoostHeater>> boosts = new HashMap<>();
    private final Map<String, Lease<OperatorCommand.PauseHome>> pauses = new HashMap<>();

    private final Map<String, Instant> away = new HashMap<>();

    Leases(TimeSource time) {
        this.time = time;
    }

    synchronized void grant(OperatorCommand.ForHome command) {
        if (command instanceof OperatorCommand.OverrideBattery override) {
            batteries.put(command.home(), lease(override, override.duration()));
        } else if (command instanceof OperatorCommand.BoostHeater boost) {
            boosts.put(command.home(), lease(boost, boost.duration()));
        } else if (command instanceof OperatorCommand.Away gone) {
            away.put(command.home(), gone.until());
        } else {
            Stream.of(batteries, boosts, pauses).forEach(leases -> leases.remove(command.home()));
            if (command instanceof OperatorCommand.PauseHome pause) {
                pauses.put(command.home(), lease(pause, pause.duration()));
            } else {
                away.put(command.home(), Instant.MIN);
            }
        }
    }

    private <C extends OperatorCommand> Lease<C> lease(C command, Duration length) {
        return new Lease<>(
                command, time.uptime().plus(length), time.now().plus(length).truncatedTo(ChronoUnit.SECONDS));
    }

    /** When a home's commands end; {@code awayUntil} is what control remembers. */
    synchronized Standing.Asked asked(String home, @Nullable Instant awayUntil) {
        return new Standing.Asked(end(pauses.get(home)), end(batteries.get(home)), end(boosts.get(home)), awayUntil);
    }

    private <C extends OperatorCommand> @Nullable Instant end(@Nullable Lease<C> lease) {
        return lease == null || live(lease) == null ? null : lease.end();
    }

    synchronized Tick.Overrides of(String home) {
        OperatorCommand.OverrideBattery override = live(batteries.get(home));
        return new Tick.Overrides(
                live(pauses.get(home)) != null,
                override == null ? null : override.powerKw(),
                live(boosts.get(home)) != null,
                away.get(home));
    }

    /** Whether a home will still be paused after so long. */
    synchronized boolean pausedAfter(String home, Duration wait) {
        Lease<OperatorCommand.PauseHome> pause = pauses.get(home);
        return pause != null && time.uptime().plus(wait).compareTo(pause.until()) < 0;
    }

    private <C extends OperatorCommand> @Nullable C live(@Nullable Lease<C> lease) {
        return lease != null && time.uptime().compareTo(lease.until()) < 0 ? lease.command() : null;
    }
}
