package energy.ballast.gateway;

import energy.ballast.control.Outcome;
import energy.ballast.control.Tick;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Reading;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One home's devices. The tick's thread drives it, except that any thread may release it. */
record OpenHome(String id, List<OpenDevice> devices) {
    /** A home's part of a tick, while its devices fill it in. It starts as that of a home with none. */
    static final class Frozen {
        Reading.@Nullable OfMeter meter;
        Reading.@Nullable OfBattery battery;
        Tick.Access batteryAccess = Tick.Access.NONE;
        Set<BatteryCommand.Intent> batteryModes = Set.of(BatteryCommand.Intent.RELEASE);
        Reading.@Nullable OfHeater heater;
        Tick.Access heaterAccess = Tick.Access.NONE;
        Reading.@Nullable OfPv pv;
        Tick.Access pvAccess = Tick.Access.NONE;

        private Tick.Home with(Tick.Overrides overrides) {
            return new Tick.Home(
                    battery, heater, meter, batteryAccess, heaterAccess, overrides, batteryModes, pv, pvAccess);
        }
    }

    Stream<Commanded<?>> commanded() {
        return steered().map(OpenDevice.Steered::commanded);
    }

    Stream<WatchedDevice<?>> watched() {
        return devices.stream().map(OpenDevice::watched);
    }

    Tick.Home freeze(Duration uptime, Tick.Overrides overrides) {
        Frozen frozen = new Frozen();
        devices.forEach(device -> device.freeze().accept(frozen, uptime));
        return frozen.with(overrides);
    }

    Stream<CompletableFuture<Boolean>> apply(Outcome.Commands commands) {
        return steered().map(device -> device.apply(commands));
    }

    private Stream<OpenDevice.Steered<?>> steered() {
        return devices.stream().flatMap(device -> Stream.ofNullable(device.steered()));
    }
}
