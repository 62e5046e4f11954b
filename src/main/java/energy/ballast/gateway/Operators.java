package energy.ballast.gateway;

import energy.ballast.config.SiteConfig;
import energy.ballast.daemon.Records;
import energy.ballast.model.OperatorCommand;
import energy.ballast.model.Reason;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.TimeSource;
import energy.ballast.store.Store;
import energy.ballast.telemetry.CommandHandler;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Carries out operators' commands. A pause and a limit outlive a restart; an override or a boost does not. */
final class Operators implements CommandHandler {
    private final SiteConfig config;
    private final Store store;
    private final Leases leases;
    private final TimeSource clock;
    private final Planning planning;
    private final Supplier<Optional<SiteStatus>> status;

    Operators(
            SiteConfig config,
            Store store,
            Leases leases,
            TimeSource clock,
            Planning planning,
            Supplier<Optional<SiteStatus>> status) {
        this.config = config;
        this.store = store;
        this.leases = leases;
        this.clock = clock;
        this.planning = planning;
        this.status = status;
    }

    /** Takes up the pauses of an earlier run. Call it with a clock that can be trusted. */
    void resumePauses(Instant now) {
        Records.read("the stored pauses", store::pauses, Map.<String, Instant>of())
                .forEach((home, until) -> {
                    if (until.isAfter(now)) {
                        leases.grant(new OperatorCommand.PauseHome(home, Duration.between(now, until)));
                    }
                });
    }

    @Override
    public Optional<String> execute(OperatorCommand command) {
        if (command instanceof OperatorCommand.Limit limit) {
            if (config.monitorOnly()) {
                return Optional.of("the site is monitored, not controlled");
            }
            planning.limit(limit);
            return Optional.empty();
        }
        if (!(command instanceof OperatorCommand.ForHome forHome)) {
            planning.runner().replanForOperator();
            return Optional.empty();
        }
        Optional<String> refusal = refusal(forHome);
        if (refusal.isEmpty()) {
            leases.grant(forHome);
            if (command instanceof OperatorCommand.PauseHome pause) {
                Records.write(
                        "a pause",
                        () -> store.savePause(pause.home(), clock.now().plus(pause.duration())));
            } else if (command instanceof OperatorCommand.ResumeHome resume) {
                Records.write("the end of a pause", () -> store.savePause(resume.home(), null));
            }
            if (command instanceof OperatorCommand.Away || command instanceof OperatorCommand.ResumeHome) {
                planning.replan();
            }
        }
        return refusal;
    }

    private Optional<String> refusal(OperatorCommand.ForHome command) {
        boolean battery = command instanceof OperatorCommand.OverrideBattery;
        if (!battery && !(command instanceof OperatorCommand.BoostHeater)) {
            return Optional.empty();
        }
        if (leases.of(command.home()).paused()) {
            return Optional.of("the home is paused; resume it first");
        }
        boolean monitored = config.monitorOnly()
                || status.get().stream()
                        .flatMap(site -> site.homes().stream())
                        .filter(home -> home.id().equals(command.home()))
                        .anyMatch(home -> battery
                                ? home.battery() != null && home.battery().reason() == Reason.MONITOR_ONLY
                                : home.waterHeater() != null
                                        && home.waterHeater().reason() == Reason.MONITOR_ONLY);
        return monitored ? Optional.of("the device is monitored, not controlled") : Optional.empty();
    }

    @Override
    public void record(String request, boolean accepted, String answer) {
        store.recorder().recordCommand(request, accepted, answer);
    }
}
