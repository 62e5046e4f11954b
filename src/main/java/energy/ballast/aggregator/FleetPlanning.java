package energy.ballast.aggregator;

import energy.ballast.config.SiteConfig;
import energy.ballast.daemon.Outlook;
import energy.ballast.daemon.PlanBook;
import energy.ballast.daemon.PlanDesk;
import energy.ballast.daemon.PlanRunner;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.gateway.Pace;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Alarm;
import energy.ballast.model.GridLimits;
import energy.ballast.model.History;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Site;
import energy.ballast.model.Weather;
import energy.ballast.planning.Planner;
import energy.ballast.scheduling.Agenda;
import energy.ballast.scheduling.CaseSource;
import energy.ballast.scheduling.Forecasts;
import energy.ballast.scheduling.Job;
import energy.ballast.scheduling.Scheduler;
import energy.ballast.scheduling.Situation;
import energy.ballast.scheduling.Solver;
import energy.ballast.store.Store;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An aggregator's planning: a site's scheduler, on cases that are joined from offers. The tick's thread drives it. */
final class FleetPlanning implements AutoCloseable {
    /** The plan of a larger fleet is stored without its homes, which a restart asks for anew anyway. */
    private static final int MOST_HOMES_STORED = 1000;

    /** Gateways that come and go share a re-plan, and those that start together share the first. */
    private static final Duration CHANGES_EVERY = Duration.ofMinutes(1);

    private final PlanBook book;
    private final PlanRunner runner;
    private final PlanDesk desk;
    private final AtomicBoolean changed = new AtomicBoolean();
    private @Nullable Duration changesDueAt;
    private boolean begun;

    /** {@code adopted} is told of each plan once it is in the agenda. */
    FleetPlanning(
            SiteConfig config,
            Pace pace,
            Store store,
            MqttLink link,
            CaseSource offers,
            Supplier<GridLimits> limits,
            Consumer<ActivePlan> adopted)
            throws IOException {
        Site fleet = config.site();
        PlanningPolicy policy = config.planning();
        Outlook outlook = new Outlook(config, store, link, pace.timing().clock());
        book = new PlanBook(store.plans(), fleet.zone(), FleetPlanning::stored, adopted);
        runner = new PlanRunner(
                () -> new Scheduler(
                        fleet,
                        policy,
                        new Forecasts(fleet, policy, 1),
                        Solver.of(policy, Runtime.getRuntime().availableProcessors()),
                        offers),
                (now, homes, agenda) -> situation(now, agenda, limits.get()),
                book,
                policy.deadline());
        desk = new PlanDesk(config, store, outlook, runner, pace.simulated());
    }

    private Situation situation(Instant now, Agenda agenda, GridLimits limits) throws InterruptedException {
        Outlook outlook = desk.awaitOutlook();
        return new Situation(
                now, History.EMPTY, outlook.quotes().spot(), Weather.NONE, Map.of(), agenda, Map.of(), limits);
    }

    private static ActivePlan stored(ActivePlan plan) {
        PlanningCase problem = plan.planningCase();
        if (problem.homes().size() <= MOST_HOMES_STORED) {
            return plan;
        }
        Quantiles exchangeKw = Quantiles.exactly(
                plan.plan().bidKwh().map(kwh -> kwh / problem.time().stepHours()));
        PlanningCase sum = new PlanningCase(
                problem.time(), problem.boundary(), problem.market(), problem.budget(), exchangeKw, List.of());
        return new ActivePlan(plan.madeAt(), sum, Planner.solve(sum, Planner.Options.DEFAULT));
    }

    void gatewaysChanged() {
        changed.set(true);
    }

    /** Without any offer there is nothing to plan, and a bid of nothing must not be committed. */
    void consider(Instant now, Duration uptime, boolean hasOffers) {
        book.resume(now);
        desk.follow(now, uptime);
        if (!hasOffers) {
            return;
        }
        changesDueAt = Objects.requireNonNullElse(changesDueAt, uptime.plus(CHANGES_EVERY));
        boolean due = uptime.compareTo(changesDueAt) >= 0;
        if (!begun) {
            begun = !changed.getAndSet(false) || due;
            if (begun && book.agenda().inForce(now).isPresent()) {
                runner.request(Job.REPLAN);
            }
        } else if (due && changed.getAndSet(false)) {
            changesDueAt = uptime.plus(CHANGES_EVERY);
            runner.request(Job.REPLAN);
        }
        if (begun) {
            runner.consider(now, uptime, Map.of());
        }
    }

    Agenda agenda() {
        return book.agenda();
    }

    PlanRunner runner() {
        return runner;
    }

    void report(Instant now, Consumer<Alarm> alarms) {
        desk.report(book.agenda(), now, alarms);
    }

    CompletableFuture<Void> idle() {
        return desk.idle();
    }

    @Override
    public void close() {
        desk.close();
    }
}
