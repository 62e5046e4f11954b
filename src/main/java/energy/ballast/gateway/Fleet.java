package energy.ballast.gateway;

import energy.ballast.config.HeaterDevice;
import energy.ballast.config.HomeDevices;
import energy.ballast.config.ModbusDevice;
import energy.ballast.config.SiteConfig;
import energy.ballast.control.Outcome;
import energy.ballast.control.Tick;
import energy.ballast.device.Actuator;
import energy.ballast.device.Timing;
import energy.ballast.device.heater.HeaterDrivers;
import energy.ballast.device.modbus.ModbusDrivers;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.model.Alarm;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.Reading;
import energy.ballast.model.Site;
import energy.ballast.model.TimeSource;
import energy.ballast.store.Ledgers;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** All of a site's devices. Nothing here waits for one: each call hands the work to the drivers. */
final class Fleet implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Fleet.class);

    private final SiteConfig config;
    private final TimeSource clock;
    private final ModbusDrivers modbus;
    private final HeaterDrivers heaters;
    /** What an earlier run left forced, less the devices that have been wired so far. */
    private final Set<Ledgers.Key> leftForced;

    private final List<FleetHome> homes = new ArrayList<>();

    Fleet(SiteConfig config, Profiles profiles, Ledgers ledgers, @Nullable MqttLink broker, Timing timing) {
        this.config = config;
        clock = timing.clock();
        modbus = new ModbusDrivers(profiles, timing);
        heaters = new HeaterDrivers(broker, timing);
        leftForced = new LinkedHashSet<>(ledgers.forced());
        for (int index = 0; index < config.devices().size(); index++) {
            Site.Home home = config.site().homes().get(index);
            HomeDevices devices = config.devices().get(index);
            homes.add(new FleetHome(
                    meter(devices),
                    battery(home, devices.battery(), ledgers),
                    heater(home, devices.waterHeater(), ledgers)));
        }
        leftForced.forEach(key -> LOG.warn(
                "An earlier run left the {} of {} forced, and the site file no longer says how to reach it. Check it on site.",
                key.device().code(),
                key.home()));
    }

    private @Nullable WatchedDevice<Reading.OfMeter> meter(HomeDevices devices) {
        ModbusDevice device = devices.meter();
        return device == null
                ? null
                : new WatchedDevice<>(
                        devices.home(),
                        Alarm.Device.METER,
                        modbus.meter(device),
                        device.maxAge(),
                        reading -> reading.gridKw() != null,
                        clock.uptime());
    }

    private @Nullable Commanded<Reading.OfBattery, BatteryCommand> battery(
            Site.Home home, @Nullable ModbusDevice device, Ledgers ledgers) {
        if (device == null || home.battery() == null) {
            return null;
        }
        Ledgers.Key key = new Ledgers.Key(home.id(), Alarm.Device.BATTERY);
        return commanded(
                key,
                modbus.battery(device, home.battery(), ledgers.of(key.home(), key.device())),
                device.maxAge(),
                reading -> reading.socPercent() != null,
                BatteryCommand.RELEASE);
    }

    private @Nullable Commanded<Reading.OfHeater, HeaterCommand> heater(
            Site.Home home, @Nullable HeaterDevice device, Ledgers ledgers) {
        if (device == null || home.waterHeater() == null) {
            return null;
        }
        Ledgers.Key key = new Ledgers.Key(home.id(), Alarm.Device.WATER_HEATER);
        return commanded(
                key,
                heaters.open(device, home.waterHeater(), ledgers.of(key.home(), key.device())),
                device.maxAge(),
                reading -> reading.temperatureC() != null,
                new HeaterCommand.Release());
    }

    private <R extends Reading, C> Commanded<R, C> commanded(
            Ledgers.Key key, Actuator<R, C> driver, Duration maxAge, Predicate<R> complete, C release) {
        return new Commanded<>(
                new WatchedDevice<>(key.home(), key.device(), driver, maxAge, complete, clock.uptime()),
                driver,
                release,
                config.monitorOnly(),
                leftForced.remove(key));
    }

    CompletableFuture<Void> releaseLeftovers() {
        return all(homes.stream().flatMap(FleetHome::commanded).map(Commanded::releaseLeftover));
    }

    CompletableFuture<Void> poll() {
        return all(homes.stream().flatMap(FleetHome::watched).map(WatchedDevice::poll));
    }

    List<Tick.Home> freeze(Duration uptime, Leases leases) {
        return IntStream.range(0, homes.size())
                .mapToObj(index -> homes.get(index)
                        .freeze(uptime, leases.of(config.devices().get(index).home())))
                .toList();
    }

    CompletableFuture<Void> apply(List<Outcome.Commands> commands) {
        List<CompletableFuture<?>> writes = new ArrayList<>();
        for (int index = 0; index < homes.size(); index++) {
            homes.get(index).apply(commands.get(index), writes::add);
        }
        return all(writes.stream());
    }

    void report(Instant now, Duration uptime, Consumer<Alarm> alarms) {
        homes.stream().flatMap(FleetHome::watched).forEach(device -> device.report(now, uptime, alarms));
    }

    /** Releases every device for good, and completes with whether all that were forced have confirmed it. */
    CompletableFuture<Boolean> end() {
        List<CompletableFuture<Boolean>> releases =
                homes.stream().flatMap(FleetHome::commanded).map(Commanded::end).toList();
        return all(releases.stream()).thenApply(done -> releases.stream().allMatch(CompletableFuture::join));
    }

    private static CompletableFuture<Void> all(Stream<? extends CompletableFuture<?>> futures) {
        return CompletableFuture.allOf(futures.toArray(CompletableFuture<?>[]::new));
    }

    @Override
    public void close() {
        heaters.close();
        modbus.close();
    }
}
