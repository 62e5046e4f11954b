package energy.ballast.gateway;

import energy.ballast.config.HeaterDevice;
import energy.ballast.config.MqttBattery;
import energy.ballast.config.MqttConfig;
import energy.ballast.device.Actuator;
import energy.ballast.device.Ledger;
import energy.ballast.device.Timing;
import energy.ballast.device.heater.HeaterDrivers;
import energy.ballast.device.modbus.ModbusDrivers;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.device.mqtt.TopicDrivers;
import energy.ballast.format.BadInputException;
import energy.ballast.model.Ageing;
import energy.ballast.model.Alarm;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.PvCommand;
import energy.ballast.model.Site;
import energy.ballast.store.Ledgers;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Devices that an earlier run left forced, reached by the routes that it had. They get nothing but their release. */
final class Leftovers implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Leftovers.class);

    private record Device<C>(Ledgers.Key key, Actuator<?, C> driver, C release) {
        CompletableFuture<Boolean> letGo() {
            return driver.apply(release);
        }
    }

    private final Ledgers ledgers;
    private final Timing timing;
    private final List<Ledgers.Key> keys;
    private final List<Device<?>> devices = new ArrayList<>();
    private final Map<URI, MqttLink> links = new HashMap<>();
    private final Map<Optional<URI>, HeaterDrivers> heaters = new HashMap<>();

    /**
     * Opens those of {@code keys} that have a route.
     *
     * @param modbus stays the caller's, because a serial line and many inverters bear only one connection
     */
    Leftovers(
            List<Ledgers.Key> keys,
            Map<Ledgers.Key, Route> routes,
            Ledgers ledgers,
            ModbusDrivers modbus,
            Timing timing) {
        this.keys = keys;
        this.ledgers = ledgers;
        this.timing = timing;
        for (Ledgers.Key key : keys) {
            Ledger ledger = ledgers.of(key.home(), key.device());
            try {
                if (routes.get(key) instanceof Route.Modbus route) {
                    devices.add(open(key, route, ledger, modbus));
                } else if (routes.get(key) instanceof Route.Heater route) {
                    devices.add(new Device<>(
                            key,
                            heaters(route.broker()).toRelease(route.device(), ledger),
                            new HeaterCommand.Release()));
                } else if (routes.get(key) instanceof Route.Topic route) {
                    MqttBattery device = new MqttBattery(
                            new HeaterDevice.TopicField(route.topic(), null),
                            null,
                            route.topic(),
                            Set.of(),
                            Duration.ZERO);
                    devices.add(new Device<>(
                            key,
                            TopicDrivers.battery(
                                    device,
                                    rated(route.chargeKw(), route.dischargeKw()),
                                    ledger,
                                    link(route.broker()),
                                    timing),
                            BatteryCommand.RELEASE));
                }
            } catch (BadInputException e) {
                LOG.warn("The {} cannot be reached: {}", name(key), e.getMessage());
            }
        }
    }

    static String name(Ledgers.Key key) {
        return key.device().code() + " of " + key.home();
    }

    private static Device<?> open(Ledgers.Key key, Route.Modbus route, Ledger ledger, ModbusDrivers shared) {
        String profile = route.profile();
        ModbusDrivers modbus = shared.with(
                profile == null
                        ? Profiles.shipped()
                        : Profiles.of(route.device().driver(), profile));
        if (key.device() == Alarm.Device.PV) {
            Site.Home home = new Site.Home(key.home(), 0, null, false, null, null);
            return new Device<>(key, modbus.pv(route.device(), home, ledger), PvCommand.RELEASE);
        }
        return new Device<>(
                key,
                modbus.battery(route.device(), rated(route.chargeKw(), route.dischargeKw()), ledger),
                BatteryCommand.RELEASE);
    }

    /** Of a battery's ratings, a release needs only the powers. */
    private static Battery rated(double chargeKw, double dischargeKw) {
        return new Battery(1, 0, 1, chargeKw, dischargeKw, 1, 1, Ageing.paper(0));
    }

    private HeaterDrivers heaters(@Nullable MqttConfig broker) {
        return heaters.computeIfAbsent(
                Optional.ofNullable(broker).map(MqttConfig::url),
                url -> new HeaterDrivers(broker == null ? null : link(broker), timing));
    }

    private MqttLink link(MqttConfig broker) {
        // An id of its own, or it would knock a gateway off the broker.
        return links.computeIfAbsent(
                broker.url(),
                url -> MqttLink.connect(
                        broker,
                        "ballast-undo-"
                                + Integer.toHexString(
                                        ThreadLocalRandom.current().nextInt())));
    }

    /** Those that are still forced. */
    List<Ledgers.Key> waiting() {
        return keys.stream().filter(ledgers::owed).toList();
    }

    /** Tries each once, as far as its back-off allows. */
    CompletableFuture<Void> release() {
        return CompletableFuture.allOf(devices.stream()
                .filter(device -> ledgers.owed(device.key()))
                .map(Device::letGo)
                .toArray(CompletableFuture<?>[]::new));
    }

    /** Tries each once, now, and completes with whether all that can be reached are released. */
    CompletableFuture<Boolean> end() {
        devices.forEach(device -> device.driver().endBackOff());
        return release().thenApply(tried -> devices.stream().noneMatch(device -> ledgers.owed(device.key())));
    }

    void awaitBrokers(Duration patience) throws InterruptedException {
        for (MqttLink link : links.values()) {
            link.awaitConnected(patience);
        }
    }

    void report(Instant now, Consumer<Alarm> alarms) {
        for (Ledgers.Key key : waiting()) {
            String why = devices.stream()
                    .filter(device -> device.key().equals(key))
                    .findAny()
                    .map(device -> "It has not confirmed its release"
                            + device.driver().writeFault().map(": "::concat).orElse(""))
                    .orElse("Nothing says how to reach it");
            alarms.accept(HomeBatteries.alarm(
                    Alarm.Kind.LEFT_FORCED,
                    key,
                    "It was left forced, and is no longer in the site file. " + why
                            + ". If it is gone for good, stop the daemon and run 'ballast release --forget'.",
                    now));
        }
    }

    @Override
    public void close() {
        heaters.values().forEach(HeaterDrivers::close);
        links.values().forEach(MqttLink::close);
    }
}
