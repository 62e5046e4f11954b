package energy.ballast.daemon;

import energy.ballast.config.SiteConfig;
import energy.ballast.model.Alarm;
import energy.ballast.model.Internal;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.scheduling.Agenda;
import energy.ballast.scheduling.Job;
import energy.ballast.store.Store;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** The parts of a daemon's planning, wired: its feeds, its plans, the thread that makes them, and what starts that. */
@Internal
public final class PlanDesk implements AutoCloseable {
    private final ZoneId zone;
    private final Outlook outlook;
    private final PlanRunner runner;
    private final Chores chores;
    private final Timetable timetable;

    /** Takes over {@code runner}, and closes it. */
    public PlanDesk(SiteConfig config, Store store, Outlook outlook, PlanRunner runner, boolean simulated)
            throws IOException {
        zone = config.site().zone();
        this.outlook = outlook;
        this.runner = runner;
        PlanningPolicy policy = config.planning();
        chores = new Chores(
                outlook,
                store,
                config.retention(),
                policy.replanEvery() == null ? () -> {} : () -> runner.request(Job.REPLAN));
        timetable = Timetable.of(simulated, zone, policy, runner);
    }

    /** The tick calls it, and only with a clock that it trusts. */
    public void follow(Instant now, Duration uptime) {
        chores.consider(now, uptime);
        timetable.follow(now);
    }

    /** What is known of prices and weather, once the price source has had its first chance to answer. */
    public Outlook awaitOutlook() throws InterruptedException {
        chores.awaitFirstPrices();
        return outlook;
    }

    public void report(Agenda followed, Instant now, Consumer<Alarm> alarms) {
        PlanAlarms.report(runner, outlook, followed, now, zone, alarms);
    }

    /** Completes when no job or chore is under way. */
    public CompletableFuture<Void> idle() {
        return CompletableFuture.allOf(chores.round(), runner.idle());
    }

    @Override
    public void close() {
        timetable.close();
        runner.close();
        chores.close();
    }
}
