package energy.ballast.gateway;

import energy.ballast.config.SiteConfig;
import energy.ballast.control.Tick;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Alarm;
import energy.ballast.model.Battery;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Quotes;
import energy.ballast.model.Site;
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
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The gateway's planning: what it knows, when it runs and what came of it. The tick's thread drives it. */
final class Planning implements AutoCloseable {
    /** A re-plan may start this much later, so a home whose pause ends sooner needs its plan now. */
    private static final Duration SHORT_PAUSE = Duration.ofHours(1);

    private final Site site;
    private final boolean monitorOnly;
    private final KnownHistory history;
    private final Outlook outlook;
    private final Chores chores;
    private final PlanBook book;
    private final PlanRunner runner;
    private final NightlyTrigger nightly;

    Planning(SiteConfig config, Store store, @Nullable MqttLink broker, Pace pace, Supplier<Scheduler> schedulers)
            throws IOException {
        site = config.site();
        monitorOnly = config.monitorOnly();
        history = new KnownHistory(store::hourlyHistory, store::imports, site.zone());
        PlanningPolicy policy = config.planning();
        outlook = new Outlook(config, store, broker, pace.clock());
        book = new PlanBook(store.plans(), site.zone());
        PlanRunner jobs = new PlanRunner(schedulers, this::situation, book, policy.deadline());
        runner = jobs;
        chores = new Chores(
                outlook,
                store,
                config.retention(),
                policy.replanEvery() == null ? () -> {} : () -> jobs.request(Job.REPLAN));
        Runnable nightlyRun = () -> jobs.request(Job.NEXT_DAY);
        nightly = pace.simulated()
                ? NightlyTrigger.stepped(site.zone(), policy.at(), nightlyRun)
                : NightlyTrigger.onSystemClock(site.zone(), policy.at(), nightlyRun);
    }

    void resume(Instant now) {
        book.resume(now);
    }

    @Nullable
    ActivePlan inForce(Instant now) {
        return book.agenda().inForce(now).orElse(null);
    }

    Policies policies() {
        return runner.policies();
    }

    void replan() {
        runner.request(Job.REPLAN);
    }

    /** Starts whatever is due after a tick on a clock that can be trusted. */
    void consider(Tick tick, List<HomeStatus> homes, Map<String, HomeMemory> memories, Leases leases) {
        chores.consider(tick.now(), tick.uptime());
        nightly.follow(tick.now());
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

    private Situation situation(Instant now, Map<String, HomeState> homes, Agenda agenda) throws InterruptedException {
        chores.awaitFirstPrices();
        Quotes quotes = outlook.quotes();
        return new Situation(
                now, history.at(now), quotes.spot(), outlook.weather(), homes, agenda, quotes.bySupplier());
    }

    void report(Instant now, Consumer<Alarm> alarms) {
        runner.fault().ifPresent(fault -> alarms.accept(AlarmBoard.siteAlarm(Alarm.Kind.PLANNING_FAILED, fault, now)));
        outlook.fault().ifPresent(fault -> alarms.accept(AlarmBoard.siteAlarm(Alarm.Kind.FEED_FAILING, fault, now)));
        PlanAlarms.report(book.agenda(), now, site.zone(), alarms);
    }

    /** Completes when no job or chore is under way. */
    CompletableFuture<Void> idle() {
        return CompletableFuture.allOf(chores.round(), runner.idle());
    }

    long plansMade() {
        return runner.made();
    }

    long failures() {
        return runner.failures();
    }

    @Override
    public void close() {
        nightly.close();
        runner.close();
        chores.close();
    }
}
