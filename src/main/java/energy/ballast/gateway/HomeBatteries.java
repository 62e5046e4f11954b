package energy.ballast.gateway;

import energy.ballast.control.BatteryBank;
import energy.ballast.control.Outcome;
import energy.ballast.device.Actuator;
import energy.ballast.model.Alarm;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Reading;
import energy.ballast.store.Ledgers;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A home's batteries as its devices. The rules see one battery, however many there are. The tick's thread drives it. */
final class HomeBatteries {
    /** No id has it. */
    private static final char NUMBER_MARK = '#';

    record One(
            Battery ratings,
            Actuator<?, BatteryCommand> driver,
            WatchedDevice<Reading.OfBattery> watched,
            Commanded<BatteryCommand> commanded) {
        BatteryBank.Member at(Duration uptime) {
            return new BatteryBank.Member(
                    ratings,
                    watched.freeze(uptime),
                    commanded.access(),
                    Arrays.stream(BatteryCommand.Intent.values())
                            .filter(intent -> driver.supports(atRating(intent, ratings)))
                            .collect(Collectors.toUnmodifiableSet()));
        }
    }

    private final List<One> all;
    private final BatteryBank bank;
    private List<BatteryCommand> shares = List.of();

    HomeBatteries(List<One> all) {
        this.all = all;
        bank = new BatteryBank(all.size());
    }

    /** The first has the key that an only battery has, and the second that of a home {@code id#2}. */
    static Ledgers.Key key(String home, int index) {
        return new Ledgers.Key(index == 0 ? home : home + NUMBER_MARK + (index + 1), Alarm.Device.BATTERY);
    }

    /** An alarm about the device with that key, for its real home. */
    static Alarm alarm(Alarm.Kind kind, Ledgers.Key key, String message, Instant now) {
        int mark = key.home().indexOf(NUMBER_MARK);
        return mark < 0
                ? new Alarm(kind, key.home(), key.device(), message, now)
                : new Alarm(
                        kind,
                        key.home().substring(0, mark),
                        key.device(),
                        "Battery " + key.home().substring(mark + 1) + ": " + message,
                        now);
    }

    /** The first speaks for all, and shares their command out before it takes its own. The meter must be frozen before it. */
    Stream<OpenDevice> devices() {
        return IntStream.range(0, all.size())
                .mapToObj(index -> new OpenDevice(
                        all.get(index).watched(),
                        index == 0 ? this::freeze : (tick, uptime) -> {},
                        all.size() == 1
                                ? OpenDevice.Steered.by(all.get(0).commanded(), Outcome.Commands::battery)
                                : new OpenDevice.Steered<>(all.get(index).commanded(), commands -> {
                                    shares = index == 0 ? bank.split(commands.battery()) : shares;
                                    return shares.get(index);
                                })));
    }

    private void freeze(OpenHome.Frozen tick, Duration uptime) {
        List<BatteryBank.Member> members =
                all.stream().map(one -> one.at(uptime)).toList();
        if (members.size() == 1) {
            tick.battery = members.get(0).reading();
            tick.batteryAccess = members.get(0).access();
            tick.batteryModes = members.get(0).modes();
            return;
        }
        bank.observe(members, tick.meter == null ? null : tick.meter.gridKw());
        tick.battery = bank.reading();
        tick.batteryAccess = bank.access();
        tick.batteryModes = bank.modes();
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
}
