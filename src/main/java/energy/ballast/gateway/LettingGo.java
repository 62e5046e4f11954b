package energy.ballast.gateway;

import energy.ballast.config.MqttConfig;
import energy.ballast.config.SiteConfig;
import energy.ballast.daemon.Records;
import energy.ballast.daemon.Threads;
import energy.ballast.device.Timing;
import energy.ballast.device.modbus.ModbusDrivers;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.model.Internal;
import energy.ballast.model.TimeSource;
import energy.ballast.store.Ledgers;
import energy.ballast.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Releases that cannot wait for a tick: at a stop, after a change of the site file, and with no site file at all. */
@Internal
public final class LettingGo {
    private static final Logger LOG = LoggerFactory.getLogger(LettingGo.class);
    /** Less than the service manager allows for a stop. */
    private static final Duration PATIENCE = Duration.ofSeconds(20);
    /** A start has other devices to release, and tries those that were removed again at every tick. */
    private static final Duration START_PATIENCE = Duration.ofSeconds(5);

    private static final Duration BROKER_PATIENCE = Duration.ofSeconds(3);
    /** A release that fails is tried again until this many reply times have passed. */
    private static final int TIMEOUTS = 5;

    private static final Duration PAUSE = Duration.ofMillis(500);

    private LettingGo() {}

    /**
     * Releases whatever the last daemon of a data folder left forced. It needs neither site file nor database.
     *
     * @param forget whether to give up for good on those that do not confirm it
     * @return the names of those that did not
     * @throws IOException if a daemon has the folder
     */
    public static List<String> everything(Path dataDir, Timing timing, boolean forget)
            throws IOException, InterruptedException {
        Map<Ledgers.Key, Route> routes = new RouteFile(dataDir).read();
        if (routes.isEmpty() && !forget) {
            return List.of();
        }
        try (Store store = Store.forRelease(dataDir, timing.clock())) {
            Ledgers ledgers = store.ledgers();
            List<Ledgers.Key> forced =
                    routes.keySet().stream().filter(ledgers::owed).toList();
            release(forced, routes, ledgers, timing, PATIENCE);
            List<Ledgers.Key> left = ledgers.forced();
            if (forget) {
                left.forEach(ledgers::forget);
            }
            return left.stream().map(Leftovers::name).toList();
        }
    }

    /**
     * Before a site file takes effect, releases each forced device that it removes or reaches differently, in the old
     * way: the new one may be a typing mistake. Then stores the new routes.
     *
     * @return those, and the routes to removed devices that were forced
     */
    static Map<Ledgers.Key, Route> changeTo(SiteConfig config, Profiles profiles, Ledgers ledgers, Timing timing)
            throws InterruptedException {
        RouteFile file = new RouteFile(config.dataDir());
        Map<Ledgers.Key, Route> before = file.read();
        Map<Ledgers.Key, Route> named = Route.of(config, profiles);
        Set<Ledgers.Key> changed = before.entrySet().stream()
                .filter(old -> ledgers.owed(old.getKey()))
                .filter(old -> {
                    Route now = named.get(old.getKey());
                    return now == null || !RouteFile.same(old.getValue(), now);
                })
                .map(Map.Entry::getKey)
                .collect(Collectors.toCollection(LinkedHashSet::new));
        release(List.copyOf(changed), before, ledgers, timing, START_PATIENCE);

        // One that was released keeps its route too: that is not on the disk yet, so after a crash it would be owed
        // again.
        Map<Ledgers.Key, Route> old = new LinkedHashMap<>(before);
        old.keySet().retainAll(changed);
        named.forEach((key, route) -> followDevice(key, route, old, ledgers));
        Map<Ledgers.Key, Route> routes = new LinkedHashMap<>(named);
        old.forEach((key, route) -> routes.putIfAbsent(key, withCredentials(route, config)));
        Records.write("the routes to the devices", () -> file.write(routes));
        return routes;
    }

    /**
     * Gives {@code key} what is owed to its device under another key, as after a home is renamed or its batteries change
     * places. Else its driver would save our setting as the owner's, or restore another device's.
     */
    private static void followDevice(Ledgers.Key key, Route route, Map<Ledgers.Key, Route> old, Ledgers ledgers) {
        old.entrySet().stream()
                .filter(one -> one.getKey().device() == key.device()
                        && one.getValue().address().equals(route.address()))
                .map(Map.Entry::getKey)
                .filter(other -> !other.equals(key) && ledgers.owed(other))
                .findFirst()
                .ifPresent(other -> {
                    ledgers.exchange(other, key);
                    Route displaced = old.remove(key);
                    old.remove(other);
                    if (displaced != null) {
                        old.put(other, displaced);
                    }
                });
    }

    /** A broker's password may change while a removed device waits. */
    private static Route withCredentials(Route route, SiteConfig config) {
        MqttConfig broker = config.mqtt();
        if (route instanceof Route.Topic battery
                && broker != null
                && broker.url().equals(battery.broker().url())) {
            return new Route.Topic(battery.topic(), broker, battery.chargeKw(), battery.dischargeKw());
        }
        return route instanceof Route.Heater heater
                        && heater.broker() != null
                        && broker != null
                        && broker.url().equals(heater.broker().url())
                ? new Route.Heater(heater.device(), broker)
                : route;
    }

    private static void release(
            List<Ledgers.Key> keys, Map<Ledgers.Key, Route> routes, Ledgers ledgers, Timing timing, Duration patience)
            throws InterruptedException {
        if (keys.isEmpty()) {
            return;
        }
        try (ModbusDrivers modbus = new ModbusDrivers(Profiles.shipped(), timing);
                Leftovers leftovers = new Leftovers(keys, routes, ledgers, modbus, timing)) {
            // Batteries need no broker and go first.
            CompletableFuture<Boolean> first = leftovers.end();
            leftovers.awaitBrokers(BROKER_PATIENCE);
            insist(() -> leftovers.end().thenCombine(first, (all, earlier) -> all), timing, patience);
            LOG.info(
                    "Released {} of {} devices that an earlier run left forced",
                    keys.size() - leftovers.waiting().size(),
                    keys.size());
        }
    }

    /** Repeats an attempt until it succeeds, for as long as a stop can wait. Returns whether it did. */
    static boolean insist(Supplier<CompletableFuture<Boolean>> attempt, Timing timing) throws InterruptedException {
        return insist(attempt, timing, PATIENCE);
    }

    private static boolean insist(Supplier<CompletableFuture<Boolean>> attempt, Timing timing, Duration patience)
            throws InterruptedException {
        // Real time, also in a simulation.
        TimeSource stopwatch = TimeSource.system();
        Duration until = stopwatch.uptime().plus(patience);
        Duration retryUntil = Collections.min(
                List.of(until, stopwatch.uptime().plus(timing.ioTimeout().multipliedBy(TIMEOUTS))));
        do {
            if (Threads.await(attempt.get(), until.minus(stopwatch.uptime())).orElse(false)) {
                return true;
            }
            Thread.sleep(PAUSE.toMillis());
        } while (stopwatch.uptime().compareTo(retryUntil) < 0);
        return false;
    }
}
