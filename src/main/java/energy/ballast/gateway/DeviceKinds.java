package energy.ballast.gateway;

import energy.ballast.config.HeaterDevice;
import energy.ballast.config.HomeDevices;
import energy.ballast.config.ModbusDevice;
import energy.ballast.config.SiteConfig;
import energy.ballast.control.Outcome;
import energy.ballast.device.Actuator;
import energy.ballast.device.Ledger;
import energy.ballast.device.Sensor;
import energy.ballast.device.Timing;
import energy.ballast.device.heater.HeaterDrivers;
import energy.ballast.device.modbus.ModbusDrivers;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.device.mqtt.MqttLink;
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
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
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
    private final Timing timing;
    private final Set<Ledgers.Key> opened = new HashSet<>();

    DeviceKinds(SiteConfig config, Profiles profiles, Ledgers ledgers, @Nullable MqttLink broker, Timing timing) {
        monitorOnly = config.monitorOnly();
        clock = timing.clock();
        sun = new Sun(config.site().latitude(), config.site().longitude());
        this.ledgers = ledgers;
        modbus = new ModbusDrivers(profiles, timing);
        heaters = new HeaterDrivers(broker, timing);
        this.timing = timing;
    }

    FleetHome open(Site.Home home, HomeDevices devices) {
        return new FleetHome(
                home.id(),
                Stream.of(
                                meter(home, devices.meter()),
                                battery(home, devices.battery()),
                                heater(home, devices.waterHeater()),
                                pv(home, devices.pv()))
                        .flatMap(Optional::stream)
                        .toList());
    }

    /** What an earlier run left forced, less the devices that have been opened. */
    Leftovers leftovers(Map<Ledgers.Key, Route> routes) {
        List<Ledgers.Key> keys =
                ledgers.forced().stream().filter(key -> !opened.contains(key)).toList();
        return new Leftovers(keys, routes, ledgers, modbus, timing);
    }

    private Optional<FleetDevice> meter(Site.Home home, @Nullable ModbusDevice device) {
        if (device == null) {
            return Optional.empty();
        }
        WatchedDevice<Reading.OfMeter> watched = watch(
                new Ledgers.Key(home.id(), Alarm.Device.METER),
                modbus.meter(device),
                device.maxAge(),
                reading -> reading.gridKw() != null);
        return Optional.of(new FleetDevice(watched, (tick, uptime) -> tick.meter = watched.freeze(uptime), null));
    }

    private Optional<FleetDevice> battery(Site.Home home, @Nullable ModbusDevice device) {
        Battery ratings = home.battery();
        if (device == null || ratings == null) {
            return Optional.empty();
        }
        Ledgers.Key key = new Ledgers.Key(home.id(), Alarm.Device.BATTERY);
        Actuator<Reading.OfBattery, BatteryCommand> driver = modbus.battery(device, ratings, ledger(key));
        WatchedDevice<Reading.OfBattery> watched =
                watch(key, driver, device.maxAge(), reading -> reading.socPercent() != null);
        Commanded<BatteryCommand> commanded = command(key, driver, BatteryCommand.RELEASE);
        List<BatteryCommand> modes = Arrays.stream(BatteryCommand.Intent.values())
                .map(intent -> atRating(intent, ratings))
                .toList();
        return Optional.of(new FleetDevice(
                watched,
                (tick, uptime) -> {
                    tick.battery = watched.freeze(uptime);
                    tick.batteryAccess = commanded.access();
                    tick.batteryModes = modes.stream()
                            .filter(driver::supports)
                            .map(BatteryCommand::intent)
                            .collect(Collectors.toUnmodifiableSet());
                },
                new FleetDevice.Steered<>(commanded, Outcome.Commands::battery)));
    }

    private static BatteryCommand atRating(BatteryCommand.Intent intent, Battery ratings) {
        return new BatteryCommand(
                intent,
                switch (intent) {
                    case CHARGE, CHARGE_AT_LEAST -> ratings.chargeKw();
                    case DISCHARGE, DISCHARGE_AT_LEAST -> -ratings.dischargeKw();
                    case RELEASE, HOLD, FREEZE, NO_CHARGE -> 0;
                });
    }

    private Optional<FleetDevice> heater(Site.Home home, @Nullable HeaterDevice device) {
        if (device == null || home.waterHeater() == null) {
            return Optional.empty();
        }
        Ledgers.Key key = new Ledgers.Key(home.id(), Alarm.Device.WATER_HEATER);
        Actuator<Reading.OfHeater, HeaterCommand> driver = heaters.open(device, home.waterHeater(), ledger(key));
        WatchedDevice<Reading.OfHeater> watched =
                watch(key, driver, device.maxAge(), reading -> reading.temperatureC() != null);
        Commanded<HeaterCommand> commanded = command(key, driver, new HeaterCommand.Release());
        return Optional.of(new FleetDevice(
                watched,
                (tick, uptime) -> {
                    tick.heater = watched.freeze(uptime);
                    tick.heaterAccess = commanded.access();
                },
                new FleetDevice.Steered<>(commanded, Outcome.Commands::heater)));
    }

    private Optional<FleetDevice> pv(Site.Home home, @Nullable ModbusDevice device) {
        if (device == null) {
            return Optional.empty();
        }
        Ledgers.Key key = new Ledgers.Key(home.id(), Alarm.Device.PV);
        Actuator<Reading.OfPv, PvCommand> driver = modbus.pv(device, home, ledger(key));
        Predicate<Instant> asleep = now -> sun.sinElevation(now) < WAKING_SINE;
        WatchedDevice<Reading.OfPv> watched = new WatchedDevice<>(
                key, driver, device.maxAge(), reading -> reading.pvKw() != null, asleep, clock.uptime());
        Commanded<PvCommand> commanded = command(key, driver, PvCommand.RELEASE);
        return Optional.of(new FleetDevice(
                watched,
                (tick, uptime) -> {
                    tick.pv = watched.freeze(uptime);
                    tick.pvAccess = commanded.access();
                },
                new FleetDevice.Steered<>(commanded, Outcome.Commands::pv)));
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
