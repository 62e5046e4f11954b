package energy.ballast.gateway;

import energy.ballast.config.SiteConfig;
import energy.ballast.control.Tick;
import energy.ballast.daemon.AlarmBoard;
import energy.ballast.daemon.Outlook;
import energy.ballast.daemon.PlanBook;
import energy.ballast.daemon.PlanDesk;
import energy.ballast.daemon.PlanRunner;
import energy.ballast.daemon.StatedLimits;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Alarm;
import energy.ballast.model.Battery;
import energy.ballast.model.GridLimits;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.OperatorCommand;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Quotes;
import energy.ballast.model.Site;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.Standing;
import energy.ballast.model.TimeSource;
import energy.ballast.policy.Policies;
import energy.ballast.scheduling.Agenda;
import energy.ballast.scheduling.HomeState;
import energy.ballast.scheduling.Job;
import energy.ballast.scheduling.Scheduler;
import energy.ballast.scheduling.Situation;
import energy.ballast.store.Store;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The gateway's planning: what it knows, when it runs and what came of it. The tick's thread drives it. */
final class Planning implements PlanRunner.Situations, AutoCloseable {
    /** A re-plan may start this much later, so a home whose pause ends sooner needs its plan now. */
    private static final Duration SHORT_PAUSE = Duration.ofHours(1);

    private final Site site;
    private final boolean monitorOnly;
    private final KnownHistory history;
    private final PlanBook book;
    private final PlanRunner runner;
    private final PlanDesk desk;
    private final TimeSource clock;
    private final StatedLimits stated;
    private final @Nullable FleetLink fleet;
    private final @Nullable Membership membership;

    Planning(SiteConfig config, Store store, @Nullable MqttLink broker, Pace pace, Supplier<Scheduler> schedulers)
            throws IOException {
        site = config.site();
        monitorOnly = config.monitorOnly();
        history = new KnownHistory(store::hourlyHistory, store::imports, site.zone());
        PlanningPolicy policy = config.planning();
        Outlook outlook = new Outlook(config, store, broker, pace.clock());
        book = new PlanBook(store.plans(), site.zone(), plan -> plan, plan -> {});
        clock = pace.clock();
        stated = new StatedLimits(config.dataDir());
        runner = new PlanRunner(schedulers, this, book, policy.deadline());
        desk = new PlanDesk(config, store, outlook, runner, pace.simulated());
        fleet = FleetLink.open(config, broker);
        membership =
                fleet == null || !Objects.requireNonNull(config.aggregator()).enabled()
                        ? null
                        : new Membership(config, fleet.topics(), fleet.link(), clock, runner, this, book);
        if (membership != null) {
            membership.open();
        }
    }

    void resume(Instant now) {
        book.resume(now);
    }

    /** The fleet's plan, or else the site's own. The tick calls it first, and only with a clock that it trusts. */
    @Nullable
    ActivePlan inForce(Instant now) {
        if (membership != null) {
            membership.receive(now);
        }
        return followed(book.agenda(), now).inForce(now).orElse(null);
    }

    private Agenda followed(Agenda own, Instant now) {
        return membership == null ? own : membership.over(own, now);
    }

    @Override
    public Situation followed(Situation own) {
        return own.withAgenda(followed(own.agenda(), own.now())).withLimits(limits(own.now()));
    }

    /** A fleet's schedules have had their prices. */
    Policies policies(Instant now) {
        Policies own = runner.policies();
        return membership == null || site.billedByHome() || membership.plan(now) == null
                ? own
                : new Policies(own.madeAt(), own.byHome(), Set.of(), own.draws());
    }

    void replan() {
        runner.request(Job.REPLAN);
    }

    void limit(OperatorCommand.Limit command) {
        stated.take(command, clock.now());
        replan();
    }

    GridLimits statedLimits(Instant now) {
        return stated.get().since(now);
    }

    /** The operators' and the fleet's. */
    GridLimits limits(Instant now) {
        return membership == null
                ? statedLimits(now)
                : statedLimits(now).and(membership.limits().since(now));
    }

    Standing.@Nullable Membership membership(Instant now) {
        return membership == null ? null : membership.standing(now);
    }

    /** Starts whatever is due after a tick on a clock that can be trusted. */
    void consider(Tick tick, SiteStatus status, Map<String, HomeMemory> memories, Leases leases) {
        List<HomeStatus> homes = status.homes();
        desk.follow(tick.now(), tick.uptime());
        Map<String, HomeState> states = new HashMap<>();
        for (int index = 0; index < homes.size(); index++) {
            Site.Home home = site.homes().get(index);
            states.put(
                    home.id(),
                    state(
                            home,
                            homes.get(index),
                            tick.homes().get(index),
                            tick.now(),
                            memories.getOrDefault(home.id(), HomeMemory.EMPTY),
                            leases.pausedAfter(home.id(), SHORT_PAUSE)));
        }
        runner.consider(tick.now(), tick.uptime(), states);
        if (membership != null) {
            membership.consider(status, tick.uptime(), states);
        }
    }

    /** The measured levels; for a device that is never contacted, those of the plan. */
    private HomeState state(
            Site.Home home, HomeStatus status, Tick.Home input, Instant now, HomeMemory memory, boolean paused) {
        Double socPercent = status.battery() == null ? null : status.battery().socPercent();
        Double temperatureC =
                status.waterHeater() == null ? null : status.waterHeater().meanC();
        Battery battery = home.battery() == null || input.battery() == null
                ? null
                : input.battery().available(home.battery());
        Double batteryKwh = battery == null || socPercent == null ? null : battery.storedKwh(socPercent);
        Double tankKwh = home.waterHeater() == null || temperatureC == null
                ? null
                : home.waterHeater().tank().storedKwh(temperatureC);
        HomeState.Reach reach = new HomeState.Reach(
                role(home, input.batteryAccess(), paused), role(home, input.heaterAccess(), paused), battery);
        boolean batteryUnread = home.battery() != null && input.batteryAccess() == Tick.Access.NONE;
        boolean tankUnread = home.waterHeater() != null && input.heaterAccess() == Tick.Access.NONE;
        if (!batteryUnread && !tankUnread) {
            return new HomeState(batteryKwh, tankKwh, memory, reach);
        }
        HomeState assumed = HomeState.assumed(home, book.agenda(), now);
        return new HomeState(
                batteryUnread ? assumed.batteryKwh() : batteryKwh,
                tankUnread ? assumed.tankKwh() : tankKwh,
                memory,
                reach);
    }

    /** A site that only monitors is planned as if its devices obeyed, because showing that is what it is for. */
    private HomeState.Role role(Site.Home home, Tick.Access access, boolean paused) {
        if (access == Tick.Access.NONE) {
            return home.metered() ? HomeState.Role.IN_LOAD : HomeState.Role.STEERED;
        }
        boolean obeys = !paused && (monitorOnly || access.controls());
        return obeys ? HomeState.Role.STEERED : HomeState.Role.LEFT_ALONE;
    }

    @Override
    public Situation at(Instant now, Map<String, HomeState> homes, Agenda agenda) throws InterruptedException {
        Outlook outlook = desk.awaitOutlook();
        Quotes quotes = outlook.quotes();
        return new Situation(
                now,
                history.at(now),
                quotes.spot(),
                outlook.weather(),
                homes,
                agenda,
                quotes.bySupplier(),
                statedLimits(now));
    }

    void report(Instant now, Consumer<Alarm> alarms) {
        desk.report(followed(book.agenda(), now), now, alarms);
        Optional.ofNullable(membership)
                .flatMap(Membership::refusal)
                .ifPresent(why -> alarms.accept(AlarmBoard.siteAlarm(Alarm.Kind.DISPATCH_REFUSED, why, now)));
    }

    /** Completes when no job or chore is under way. */
    CompletableFuture<Void> idle() {
        return membership == null ? desk.idle() : CompletableFuture.allOf(desk.idle(), membership.idle());
    }

    PlanRunner runner() {
        return runner;
    }

    @Override
    public void close() {
        if (membership != null) {
            membership.close();
        }
        if (fleet != null) {
            fleet.close();
        }
        desk.close();
    }

    Optional<MqttLink> ownFleetLink() {
        return Optional.ofNullable(fleet).filter(FleetLink::own).map(FleetLink::link);
    }
}
