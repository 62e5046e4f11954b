package energy.ballast.aggregator;

import energy.ballast.config.AggregatorFile;
import energy.ballast.config.MqttConfig;
import energy.ballast.config.SiteConfig;
import energy.ballast.daemon.AlarmBoard;
import energy.ballast.daemon.BrokerWatch;
import energy.ballast.daemon.ClockWatch;
import energy.ballast.daemon.Page;
import energy.ballast.daemon.Pulse;
import energy.ballast.daemon.Records;
import energy.ballast.daemon.StatedLimits;
import energy.ballast.daemon.Threads;
import energy.ballast.daemon.TickLoop;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.fleet.Answer;
import energy.ballast.fleet.FleetTopics;
import energy.ballast.gateway.Pace;
import energy.ballast.gateway.SystemdNotifier;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Alarm;
import energy.ballast.model.FleetStatus;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Internal;
import energy.ballast.model.OperatorCommand;
import energy.ballast.model.Site;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.Standing;
import energy.ballast.model.TimeSource;
import energy.ballast.model.Timeline;
import energy.ballast.scheduling.Job;
import energy.ballast.store.Store;
import energy.ballast.telemetry.CommandDesk;
import energy.ballast.telemetry.CommandHandler;
import energy.ballast.telemetry.Telemetry;
import energy.ballast.web.StatusServer;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The daemon for one fleet. All its parts are wired here. */
@Internal
public final class Aggregator implements AutoCloseable {
    private static final Duration START_PATIENCE = Duration.ofSeconds(3);
    private static final Duration STEP_PATIENCE = Duration.ofMinutes(10);

    private final Pace pace;
    private final TimeSource clock;
    private final Store store;
    private final MqttLink link;
    private final StatedLimits limits;
    private final Roster roster;
    private final FleetLoad load;
    private final Bids bids;
    private final FleetPlanning planning;
    private final Dispatching dispatching;
    private final Telemetry telemetry;
    private final @Nullable StatusServer page;
    private final AlarmBoard alarmBoard;
    private final BrokerWatch broker;
    private final ClockWatch clockWatch;
    private final Pulse pulse = new Pulse();
    private final CountDownLatch stop = new CountDownLatch(1);
    private final AtomicReference<@Nullable SiteStatus> status = new AtomicReference<>();
    private volatile int covered;

    private Aggregator(AggregatorFile file, Pace pace, Store store) throws IOException {
        SiteConfig config = file.config();
        Site fleet = config.site();
        MqttConfig mqtt = Objects.requireNonNull(config.mqtt());
        FleetTopics topics = new FleetTopics(fleet.id());
        Events events = new Events();
        this.pace = pace;
        this.store = store;
        clock = pace.timing().clock();
        alarmBoard = new AlarmBoard(fleet.zone());
        clockWatch = ClockWatch.of(pace.simulated(), store);
        limits = new StatedLimits(config.dataDir());
        bids = new Bids(store, config.dataDir(), fleet.zone(), clock.now());
        load = new FleetLoad(Records.read(
                "the fleet's errors",
                () -> store.read(Store.FleetSeries.NET_LOAD_ERROR, clock.now().minus(FleetLoad.LEARNT)),
                Timeline.EMPTY));
        link = MqttLink.connect(
                mqtt, "ballast-aggregator-" + fleet.id(), MqttLink.Presence.status(topics.prefix() + "status"));
        broker = new BrokerWatch(link, "The broker", clock.uptime());
        roster = new Roster(topics, fleet.grid(), clock, events);
        Offers offers = new Offers(fleet, roster, load, link, file.offerWait());
        planning = new FleetPlanning(config, pace, store, link, offers, limits::get, events::adopted);
        Grants grants = new Grants(config.dataDir());
        dispatching = new Dispatching(
                config, link, clock, grants, () -> roster.entries(clock.now()), planning::agenda, limits::get);
        roster.follow(link, grants.gateways());
        link.onConnect(offers::ask);
        link.onConnect(dispatching::repeat);
        CommandDesk desk = new CommandDesk(fleet, clock, events);
        telemetry = Telemetry.start(link, mqtt, fleet, topics.prefix(), desk);
        page = Page.start(
                config, store, clock, pace.simulated(), this::status, () -> pulse.health(planning.runner()), desk);
    }

    /** Throws an {@link IOException} if another daemon has the data folder. */
    public static Aggregator start(AggregatorFile file, Pace pace) throws IOException, InterruptedException {
        Store store = Store.forDaemon(file.config().dataDir(), pace.timing().clock());
        try {
            Aggregator aggregator = new Aggregator(file, pace, store);
            aggregator.link.awaitConnected(START_PATIENCE);
            return aggregator;
        } catch (IOException | RuntimeException e) {
            store.close();
            throw e;
        }
    }

    /** What gateways, plans and operators set in motion. */
    private final class Events implements Roster.Listener, CommandHandler {
        @Override
        public void answered(String gateway, Answer answer) {
            dispatching.answered(gateway, answer);
        }

        @Override
        public void changed() {
            planning.gatewaysChanged();
        }

        void adopted(ActivePlan plan) {
            dispatching.sendAll();
            bids.take(plan);
            if (!plan.time()
                    .start()
                    .isAfter(plan.madeAt().plus(Duration.ofMinutes(plan.time().stepMinutes())))) {
                covered = (int) plan.plan().homes().stream()
                        .filter(home -> home.battery() != null || home.waterHeater() != null)
                        .map(home -> Joined.gatewayOf(home.id()))
                        .distinct()
                        .count();
            }
        }

        @Override
        public Optional<String> execute(OperatorCommand command) {
            if (command instanceof OperatorCommand.Limit limit) {
                limits.take(limit, clock.now());
                dispatching.sendAll();
                planning.runner().request(Job.REPLAN);
            } else {
                planning.runner().replanForOperator();
            }
            return Optional.empty();
        }

        @Override
        public void record(String request, boolean accepted, String answer) {
            store.recorder().recordCommand(request, accepted, answer);
        }
    }

    /** Ticks in real time until it is closed. */
    public void run(SystemdNotifier systemd) throws InterruptedException {
        systemd.ready();
        new TickLoop(clock, pace.tick(), stop)
                .run(() -> CompletableFuture.completedFuture(null), () -> pulse.timed(this::tick), systemd::watchdog);
    }

    /** One tick of a simulation, which waits for all that it began. */
    public void step() throws InterruptedException {
        Threads.await(pulse.timed(this::tick), STEP_PATIENCE);
        store.recorder().awaitIdle();
        Threads.await(planning.idle(), STEP_PATIENCE);
        Threads.await(dispatching.idle(), STEP_PATIENCE);
    }

    private CompletableFuture<Void> tick() {
        Instant now = clock.now();
        Duration uptime = clock.uptime();
        List<Alarm> alarms = new ArrayList<>();
        Optional<String> doubt = clockWatch.doubt(now, uptime);
        doubt.ifPresent(why -> alarms.add(AlarmBoard.siteAlarm(Alarm.Kind.CLOCK_UNTRUSTED, why, now)));
        if (doubt.isEmpty()) {
            learn(now);
            planning.consider(now, uptime, roster.hasOffers());
            dispatching.wake();
        }
        List<FleetStatus.Gateway> gateways = roster.status(now);
        store.recorder()
                .fault()
                .or(dispatching::fault)
                .ifPresent(fault -> alarms.add(AlarmBoard.siteAlarm(Alarm.Kind.DATABASE_FAILING, fault, now)));
        broker.report(now, uptime, alarms::add);
        planning.report(now, alarms::add);
        FleetAlarms.report(gateways, now, alarms::add);
        Double gridKw = gateways.stream()
                .map(FleetStatus.Gateway::gridKw)
                .filter(Objects::nonNull)
                .reduce(Double::sum)
                .orElse(null);
        SiteStatus seen = new SiteStatus(
                now,
                planning.agenda().inForce(now).orElse(null),
                List.of(new HomeStatus("fleet", null, null, new HomeStatus.MeterStatus(gridKw, null, null))),
                alarmBoard.update(alarms),
                new Standing(
                        Map.of(),
                        Map.of(),
                        false,
                        limits.get().since(now),
                        planning.runner().lastAsked(),
                        null,
                        new FleetStatus(gateways, covered, bids.kw())));
        status.set(seen);
        store.recorder().record(seen, List.of(), List.of(), Map.of());
        telemetry.publish(seen);
        return CompletableFuture.completedFuture(null);
    }

    private void learn(Instant now) {
        Timeline ended = load.turnTo(now);
        if (!ended.isEmpty()) {
            store.recorder().recordSeries(Store.FleetSeries.NET_LOAD_ERROR, ended);
        }
        roster.forEachLoad(now, (offer, netKw) -> load.observe(offer, now, netKw));
    }

    public Optional<SiteStatus> status() {
        return Optional.ofNullable(status.get());
    }

    public Optional<URI> pageUrl() {
        return Optional.ofNullable(page).map(StatusServer::url);
    }

    /** The gateways keep their last dispatch until it runs out. */
    @Override
    public synchronized void close() {
        if (stop.getCount() == 0) {
            return;
        }
        stop.countDown();
        planning.close();
        dispatching.close();
        telemetry.close();
        link.close();
        if (page != null) {
            page.close();
        }
        store.close();
    }
}
