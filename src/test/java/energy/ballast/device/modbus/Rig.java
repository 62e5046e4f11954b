package energy.ballast.device.modbus;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.config.ModbusDevice;
import energy.ballast.device.Ledger;
import energy.ballast.device.MemoryLedger;
import energy.ballast.device.Timing;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Reading;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** The real drivers on a bank of registers, with no socket or thread between them. */
final class Rig {
    static final Battery RATINGS = Battery.paper(10, 5);

    final Bank bank;
    final ManualTime clock = new ManualTime(Instant.EPOCH);
    Ledger ledger = new MemoryLedger();
    Duration lease = Duration.ofMinutes(10);
    boolean allowUnconfirmed = true;
    boolean invertSign;
    Battery ratings = RATINGS;
    ModbusBattery battery;
    private final Profile profile;

    Rig(String driver) {
        this(driver, Devices.of(driver));
    }

    Rig(String driver, Bank bank) {
        this(Profiles.shipped().named(driver), bank);
    }

    Rig(Profile profile, Bank bank) {
        this.profile = profile;
        this.bank = bank;
        restart();
    }

    /** As after {@code kill -9}: only the device and the ledger remember anything. */
    Rig restart() {
        ModbusDevice device = new ModbusDevice(
                profile.name(),
                new ModbusDevice.Tcp("unused", 1),
                null,
                null,
                invertSign,
                allowUnconfirmed,
                Duration.ofMinutes(1));
        battery =
                new ModbusBattery(worker(), target(), device, ratings, ledger, new Timing(clock, lease, Duration.ZERO));
        return this;
    }

    static BatteryCommand atLeast(double powerKw) {
        return new BatteryCommand(
                powerKw > 0 ? BatteryCommand.Intent.CHARGE_AT_LEAST : BatteryCommand.Intent.DISCHARGE_AT_LEAST,
                powerKw);
    }

    private static Worker worker() {
        return new Worker(Runnable::run, () -> {});
    }

    private Target target() {
        return new Target(bank, profile, null, clock);
    }

    Reading.OfBattery read() {
        battery.poll().join();
        assertThat(battery.readFault()).isEmpty();
        return battery.latest().orElseThrow();
    }

    Reading.OfMeter readMeter() {
        ModbusMeter meter = new ModbusMeter(worker(), target(), false, clock);
        meter.poll().join();
        assertThat(meter.readFault()).isEmpty();
        return meter.latest().orElseThrow();
    }

    /** Applies a command that must succeed, and returns the writes. */
    List<String> apply(BatteryCommand command) {
        assertThat(battery.apply(command).join())
                .as("%s: %s", command, battery.writeFault())
                .isTrue();
        return bank.takeWrites();
    }

    /** As at a shutdown; returns the writes. */
    List<String> stop() {
        battery.endBackOff();
        return apply(BatteryCommand.RELEASE);
    }

    /** Applies a command that must fail, and returns why. */
    String fail(BatteryCommand command) {
        assertThat(battery.apply(command).join()).isFalse();
        return battery.writeFault().orElseThrow();
    }

    /** Ten seconds pass, and the command is stated again. Returns whether the device has it. */
    boolean tick(BatteryCommand command) {
        clock.advance(Duration.ofSeconds(10));
        battery.poll().join();
        return battery.apply(command).join();
    }

    List<String> tickFor(Duration time, BatteryCommand command) {
        for (long second = 0; second < time.toSeconds(); second += 10) {
            assertThat(tick(command)).isTrue();
        }
        return bank.takeWrites();
    }
}
