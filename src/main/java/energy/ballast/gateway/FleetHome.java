package energy.ballast.gateway;

import energy.ballast.control.Outcome;
import energy.ballast.control.Tick;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.Reading;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One home's devices. The tick's thread drives it, except that any thread may release it. */
final class FleetHome {
    private final @Nullable WatchedDevice<Reading.OfMeter> meter;
    private final @Nullable Commanded<Reading.OfBattery, BatteryCommand> battery;
    private final @Nullable Commanded<Reading.OfHeater, HeaterCommand> heater;

    FleetHome(
            @Nullable WatchedDevice<Reading.OfMeter> meter,
            @Nullable Commanded<Reading.OfBattery, BatteryCommand> battery,
            @Nullable Commanded<Reading.OfHeater, HeaterCommand> heater) {
        this.meter = meter;
        this.battery = battery;
        this.heater = heater;
    }

    Stream<Commanded<?, ?>> commanded() {
        return Stream.<@Nullable Commanded<?, ?>>of(battery, heater).filter(Objects::nonNull);
    }

    Stream<WatchedDevice<?>> watched() {
        return Stream.concat(Stream.ofNullable(meter), commanded().map(Commanded::watched));
    }

    Tick.Home freeze(Duration uptime, Tick.Overrides overrides) {
        return new Tick.Home(
                battery == null ? null : battery.watched().freeze(uptime),
                heater == null ? null : heater.watched().freeze(uptime),
                meter == null ? null : meter.freeze(uptime),
                battery == null ? Tick.Access.NONE : battery.access(),
                heater == null ? Tick.Access.NONE : heater.access(),
                overrides);
    }

    void apply(Outcome.Commands commands, Consumer<CompletableFuture<?>> writes) {
        if (battery != null && commands.battery() != null) {
            writes.accept(battery.apply(commands.battery().command()));
        }
        if (heater != null && commands.heater() != null) {
            writes.accept(heater.apply(commands.heater().command()));
        }
    }
}
