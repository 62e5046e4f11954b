package energy.ballast.gateway;

import energy.ballast.config.SiteConfig;
import energy.ballast.daemon.Page;
import energy.ballast.daemon.Pulse;
import energy.ballast.daemon.Records;
import energy.ballast.daemon.Threads;
import energy.ballast.daemon.TickLoop;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.model.Internal;
import energy.ballast.model.SiteStatus;
import energy.ballast.scheduling.Scheduler;
import energy.ballast.store.Ledgers;
import energy.ballast.store.Store;
import energy.ballast.web.StatusServer;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The daemon for one site. All its parts are wired here. */
public final class Gateway implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Gateway.class);
    /** How long a start waits for the broker, then for releases, then for first readings. None of them is required. */
    private static final Duration START_PATIENCE = Duration.ofSeconds(3);
    /** A simulation waits for all work, so only a fault in it takes this long. */
    private static final Duration STEP_PATIENCE = Duration.ofMinutes(10);

    private final Pulse pulse = new Pulse();

    private final CountDownLatch stop = new CountDownLatch(1);
    private final Pace pace;
    private final Store store;
    private final @Nullable MqttLink broker;
    private final SiteDevices devices;
    private final Planning planning;
    private final Accounts accounts;
    private final Dispatcher dispatcher;
    /** How to close each part, the newest first. */
    private final Deque<Runnable> parts;

    private @Nullable StatusServer page;

    private Gateway(
            SiteConfig config, Profiles profiles, Pace pace, Supplier<Scheduler> schedulers, Deque<Runnable> parts)
            throws IOException, InterruptedException {
        this.pace = pace;
        this.parts = parts;
        store = Store.forDaemon(config.dataDir(), pace.clock());
        parts.push(store::close);
        if (config.mqtt() != null) {
            // A site file that cannot run must not replace the routes of one that did.
            MqttLink.checkTls(config.mqtt());
        }
        Optional.ofNullable(config.aggregator())
                .map(SiteConfig.Aggregator::mqtt)
                .ifPresent(MqttLink::checkTls);
        Map<Ledgers.Key, Route> routes = LettingGo.changeTo(config, profiles, store.ledgers(), pace.timing());
        broker = config.mqtt() == null
                ? null
                : MqttLink.forSite(config.mqtt(), config.site().id());
        if (broker != null) {
            parts.push(broker::close);
        }
        planning = new Planning(config, store, broker, pace, schedulers);
        parts.push(planning::close);
        devices = new SiteDevices(config, profiles, store.ledgers(), routes, broker, pace.timing());
        parts.push(devices::close);
        accounts = new Accounts(config, profiles, store);
        parts.push(accounts::close);
        dispatcher = new Dispatcher(config, pace, store, broker, devices, planning, accounts);
        parts.push(dispatcher::signOff);
    }

    /**
     * Opens the site, releases whatever an earlier run left forced, and takes first readings.
     *
     * @throws IOException if another daemon has the data folder
     */
    public static Gateway start(SiteConfig config, Profiles profiles, Pace pace)
            throws IOException, InterruptedException {
        return start(config, profiles, pace, () -> new Scheduler(config.site(), config.planning()));
    }

    /** As above, with plans from schedulers of the caller's own. */
    public static Gateway start(SiteConfig config, Profiles profiles, Pace pace, Supplier<Scheduler> schedulers)
            throws IOException, InterruptedException {
        Deque<Runnable> parts = new ArrayDeque<>();
        try {
            Gateway gateway = new Gateway(config, profiles, pace, schedulers, parts);
            gateway.begin(config);
            return gateway;
        } catch (IOException | InterruptedException | RuntimeException e) {
            // A daemon that falls back to its earlier site file needs the folder, the links and the client id.
            parts.forEach(Runnable::run);
            throw e;
        }
    }

    private void begin(SiteConfig config) throws InterruptedException {
        // Batteries need no broker and go first; heaters follow as soon as it answers.
        CompletableFuture<Void> released = devices.releaseLeftovers();
        if (broker != null && broker.awaitConnected(START_PATIENCE)) {
            released = CompletableFuture.allOf(released, devices.releaseLeftovers());
        }
        Threads.await(released, START_PATIENCE);
        Threads.await(devices.poll(), START_PATIENCE);
        if (!pace.simulated() && Records.read("the database's origin", store::simulated, false)) {
            LOG.warn(
                    "{} holds simulated data, which forecasts will learn from. Give a real site a folder of its own.",
                    store.file());
        }
        page = Page.start(
                config,
                store,
                pace.clock(),
                pace.simulated(),
                this::status,
                () -> pulse.health(planning.runner()),
                dispatcher.desk());
        if (page != null) {
            parts.push(page::close);
        }
    }

    /** Ticks in real time until the gateway is closed. */
    public void run(SystemdNotifier systemd) throws InterruptedException {
        systemd.ready();
        new TickLoop(pace.clock(), pace.tick(), stop).run(devices::poll, this::tick, () -> {
            systemd.watchdog();
            status().ifPresent(last -> systemd.status((last.plan() == null ? "No plan" : "Following the plan")
                    + "; alarms: " + last.alarms().size()));
        });
    }

    /** One tick of a simulation: it polls, ticks, and waits for all that this began, a plan included. */
    public void step() throws InterruptedException {
        Threads.await(devices.poll(), STEP_PATIENCE);
        Threads.await(tick(), STEP_PATIENCE);
        store.recorder().awaitIdle();
        Threads.await(CompletableFuture.allOf(planning.idle(), accounts.round()), STEP_PATIENCE);
    }

    private CompletableFuture<Void> tick() {
        return pulse.timed(dispatcher::tick);
    }

    /** The last tick's status, or none before the first. */
    public Optional<SiteStatus> status() {
        return dispatcher.status();
    }

    /** Raises the alarm that the site file was read again and not taken, or with null clears it. Any thread may call it. */
    @Internal
    public void siteFileRejected(@Nullable String why) {
        dispatcher.siteFileRejected(why);
    }

    public Optional<URI> pageUrl() {
        return Optional.ofNullable(page).map(StatusServer::url);
    }

    /** Lets go of every device, says so, and stores what is left. Any thread may call it, even while a tick is stuck. */
    @Override
    public synchronized void close() {
        if (stop.getCount() > 0) {
            stop.countDown();
            releaseDevices();
            parts.forEach(Runnable::run);
        }
    }

    private void releaseDevices() {
        try {
            if (LettingGo.insist(devices::end, pace.timing())) {
                LOG.info("Every device is released");
                return;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        LOG.warn(
                "Not every device confirmed its release. Those with a timeout revert by themselves; the next start releases the rest.");
    }
}
