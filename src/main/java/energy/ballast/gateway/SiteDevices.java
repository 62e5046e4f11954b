package energy.ballast.gateway;

import energy.ballast.config.SiteConfig;
import energy.ballast.control.Outcome;
import energy.ballast.control.Tick;
import energy.ballast.device.Timing;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.model.Alarm;
import energy.ballast.store.Ledgers;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All of a site's devices. Nothing here waits for one: each call hands the work to the drivers. */
final class SiteDevices implements AutoCloseable {

    private final DeviceKinds kinds;
    private final List<OpenHome> homes = new ArrayList<>();

    private final Leftovers removed;

    /** {@code routes} lead to the devices that an earlier run left forced and the site file no longer has. */
    SiteDevices(
            SiteConfig config,
            Profiles profiles,
            Ledgers ledgers,
            Map<Ledgers.Key, Route> routes,
            @Nullable MqttLink broker,
            Timing timing) {
        kinds = new DeviceKinds(config, profiles, ledgers, broker, timing);
        for (int index = 0; index < config.devices().size(); index++) {
            homes.add(kinds.open(
                    config.site().homes().get(index), config.devices().get(index)));
        }
        removed = kinds.leftovers(routes);
    }

    CompletableFuture<Void> releaseLeftovers() {
        return all(homes.stream().flatMap(OpenHome::commanded).map(Commanded::releaseLeftover));
    }

    CompletableFuture<Void> poll() {
        return all(homes.stream().flatMap(OpenHome::watched).map(WatchedDevice::poll));
    }

    List<Tick.Home> freeze(Duration uptime, Leases leases) {
        return homes.stream()
                .map(home -> home.freeze(uptime, leases.of(home.id())))
                .toList();
    }

    CompletableFuture<Void> apply(List<Outcome.Commands> commands) {
        return CompletableFuture.allOf(
                all(IntStream.range(0, homes.size())
                        .boxed()
                        .flatMap(index -> homes.get(index).apply(commands.get(index)))),
                removed.release());
    }

    void report(Instant now, Duration uptime, Consumer<Alarm> alarms) {
        homes.stream().flatMap(OpenHome::watched).forEach(device -> device.report(now, uptime, alarms));
        removed.report(now, alarms);
    }

    /** Releases every device for good, and completes with whether all that were forced have confirmed it. */
    CompletableFuture<Boolean> end() {
        List<CompletableFuture<Boolean>> releases = Stream.concat(
                        homes.stream().flatMap(OpenHome::commanded).map(Commanded::end), Stream.of(removed.end()))
                .toList();
        return all(releases.stream()).thenApply(done -> releases.stream().allMatch(CompletableFuture::join));
    }

    private static CompletableFuture<Void> all(Stream<? extends CompletableFuture<?>> futures) {
        return CompletableFuture.allOf(futures.toArray(CompletableFuture<?>[]::new));
    }

    @Override
    public void close() {
        removed.close();
        kinds.close();
    }
}
