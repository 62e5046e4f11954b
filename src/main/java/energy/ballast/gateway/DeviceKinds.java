package energy.ballast.gateway;

import energy.ballast.config.Endpoint;
import energy.ballast.config.HeaterDevice;
import energy.ballast.config.HomeDevices;
import energy.ballast.config.ModbusDevice;
import energy.ballast.config.MqttBattery;
import energy.ballast.config.MqttMeter;
import energy.ballast.config.SiteConfig;
import energy.ballast.control.Outcome;
import energy.ballast.control.Tick;
import energy.ballast.device.Actuator;
import energy.ballast.device.Ledger;
import energy.ballast.device.Sensor;
import energy.ballast.device.Timing;
import energy.ballast.device.heater.HeaterDrivers;
import energy.ballast.device.modbus.ModbusDrivers;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.device.mqtt.TopicDrivers;
import energy.ballast.forecast.Sun;
import energy.ballast.model.Alarm;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.PvCommand;
import energy.ballast.model.Reading;
import energy.ballast.model.Site;
import energy.ballast.model.TimeSource;
import energy.ballast.store.Ledgers;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that the gateway knows of each kind of device, in one method each: how it is opened, which reading will do, where
 * that goes in the tick, which decision is its own, and what releases it.
 */
final class DeviceKinds implements AutoCloseable {
    /** Until the sun is 10 degrees up, a PV inverter may be asleep. */
    private static final double WAKING_SINE = Math.sin(Math.toRadians(10));

    private final boolean monitorOnly;
    private final TimeSource clock;
    private final Sun sun;
    private final Ledgers ledgers;
    private final ModbusDrivers modbus;
    private final HeaterDrivers heaters;
    private final @Nullable MqttLink broker;
    private final Timing timing;
    private final Set<Ledgers.Key> opened = new HashSet<>();

    DeviceKinds(SiteConfig config, Profiles profiles, Ledgers ledgers, @Nullable MqttLink broker, Timing timing) {
        monitorOnly = config.monitorOnly();
        clock = timing.clock();
        sun = new Sun(config.site().latitude(), config.site().longitude());
        this.ledgers = ledgers;
        this.broker = broker;
        modbus = new ModbusDrivers(profiles, timing);
        heaters = new HeaterDrivers(broker, timing);
        this.timing = timing;
    }

    OpenHome open(Site.Home home, HomeDevices devices) {
        return new OpenHome(
                home.id(),
                Stream.of(
                                meter(home, devices.gridMeter()).stream(),
                                batteries(home, devices.batteries()),
                                heater(home, devices.waterHeater()).stream(),
                                pv(home, devices.pv()).stream())
                        .flatMap(Function.identity())
                        .toList());
    }

    /** What an earlier run left forced, less the devices that have been opened. */
    Leftovers leftovers(Map<Ledgers.Key, Route> routes) {
        List<Ledgers.Key> keys =
                ledgers.forced().stream().filter(key -> !opened.contains(key)).toList();
        return new Leftovers(keys, routes, ledgers, modbus, timing);
    }

    private Optional<OpenDevice> meter(Site.Home home, @Nullable Endpoint device) {
        if (device == null) {
            return Optional.empty();
        }
        WatchedDevice<Reading.OfMeter> watched = watch(
                new Ledgers.Key(home.id(), Alarm.Device.METER),
                device instanceof MqttMeter topics
                        ? TopicDrivers.meter(topics, broker(), timing)
                        : modbus.meter((ModbusDevice) device),
                device.maxAge(),
                reading -> reading.gridKw() != null);
        return Optional.of(new OpenDevice(watched, (tick, uptime) -> tick.meter = watched.freeze(uptime), null));
    }

    private Stream<OpenDevice> batteries(Site.Home home, List<HomeDevices.Inverter> inverters) {
        return home.battery() == null || inverters.isEmpty()
                ? Stream.empty()
                : new HomeBatteries(IntStream.range(0, inverters.size())
                                .mapToObj(index -> battery(home, inverters.get(index), index))
                                .toList())
                        .devices();
    }

    private HomeBatteries.One battery(Site.Home home, HomeDevices.Inverter inverter, int index) {
        Battery ratings = inverter.ratingsIn(home);
        Ledgers.Key key = HomeBatteries.key(home.id(), index);
        Actuator<Reading.OfBattery, BatteryCommand> driver = inverter.at() instanceof MqttBattery topics
                ? TopicDrivers.battery(topics, ratings, ledger(key), broker(), timing)
                : modbus.battery((ModbusDevice) inverter.at(), ratings, ledger(key));
        return new HomeBatteries.One(
                ratings,
                driver,
                watch(key, driver, inverter.at().maxAge(), reading -> reading.socPercent() != null),
                command(key, driver, BatteryCommand.RELEASE));
    }

    private Optional<OpenDevice> heater(Site.Home home, @Nullable HeaterDevice device) {
        if (device == null || home.waterHeater() == null) {
            return Optional.empty();
        }
        Ledgers.Key key = new Ledgers.Key(home.id(), Alarm.Device.WATER_HEATER);
        Actuator<Reading.OfHeater, HeaterCommand> driver = heaters.open(device, home.waterHeater(), ledger(key));
        WatchedDevice<Reading.OfHeater> watched =
                watch(key, driver, device.maxAge(), reading -> reading.temperatureC() != null);
        Commanded<HeaterCommand> commanded = command(key, driver, new HeaterCommand.Release());
        return Optional.of(new OpenDevice(
                watched,
                (tick, uptime) -> {
                    tick.heater = watched.freeze(uptime);
                    tick.heaterAccess = commanded.access();
                },
                OpenDevice.Steered.by(commanded, Outcome.Commands::heater)));
    }

    private Optional<OpenDevice> pv(Site.Home home, @Nullable Endpoint device) {
        if (device == null) {
            return Optional.empty();
        }
        Ledgers.Key key = new Ledgers.Key(home.id(), Alarm.Device.PV);
        Actuator<Reading.OfPv, PvCommand> inverter =
                device instanceof ModbusDevice at ? modbus.pv(at, home, ledger(key)) : null;
        Sensor<Reading.OfPv> driver =
                inverter != null ? inverter : TopicDrivers.pv((MqttMeter) device, broker(), timing);
        Predicate<Instant> asleep = now -> sun.sinElevation(now) < WAKING_SINE;
        WatchedDevice<Reading.OfPv> watched = new WatchedDevice<>(
                key, driver, device.maxAge(), reading -> reading.pvKw() != null, asleep, clock.uptime());
        Commanded<PvCommand> commanded = inverter == null ? null : command(key, inverter, PvCommand.RELEASE);
        return Optional.of(new OpenDevice(
                watched,
                (tick, uptime) -> {
                    tick.pv = watched.freeze(uptime);
                    tick.pvAccess = commanded == null ? Tick.Access.READ : commanded.access();
                },
                commanded == null ? null : OpenDevice.Steered.by(commanded, Outcome.Commands::pv)));
    }

    private MqttLink broker() {
        return Objects.requireNonNull(broker, "a device on MQTT needs a broker");
    }

    private Ledger ledger(Ledgers.Key key) {
        return ledgers.of(key.home(), key.device());
    }

    private <R extends Reading> WatchedDevice<R> watch(
            Ledgers.Key key, Sensor<R> driver, Duration maxAge, Predicate<R> complete) {
        return new WatchedDevice<>(key, driver, maxAge, complete, now -> false, clock.uptime());
    }

    private <C> Commanded<C> command(Ledgers.Key key, Actuator<?, C> driver, C release) {
        opened.add(key);
        return new Commanded<>(driver, release, monitorOnly, () -> ledgers.owed(key));
    }

    @Override
    public void close() {
        heaters.close();
        modbus.close();
    }
}
