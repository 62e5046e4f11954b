package energy.ballast.device.modbus;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.config.ModbusDevice;
import energy.ballast.device.Ledger;
import energy.ballast.device.MemoryLedger;
import energy.ballast.device.Timing;
import energy.ballast.model.ManualTime;
import energy.ballast.model.PvCommand;
import energy.ballast.model.Site;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** The real PV driver on a bank of registers. */
final class PvRig {
    final Bank bank;
    final ManualTime clock = new ManualTime(Instant.EPOCH);
    Ledger ledger = new MemoryLedger();
    boolean curtail = true;
    boolean invertSign;
    Unit unit;
    ModbusPv pv;
    private final Profile profile;

    PvRig(String driver) {
        this(driver, inverter(driver));
    }

    PvRig(String driver, Bank bank) {
        profile = Profiles.shipped().named(driver);
        this.bank = bank;
        unit = bank;
        restart();
    }

    /** An inverter of 8 kW that makes 800 W, with no limit in force. Model 123 is at 40227. */
    static Bank inverter(String driver) {
        return switch (driver) {
            case "sunspec", "fronius-gen24" ->
                Devices.fronius().set(40151, 8000).set(40232, 10000).set(40250, -2);
            case "sunspec-704", "sunspec-704-percent" ->
                Devices.der().set(40292, 1000).set(40331, -1);
            case "victron-gx" -> Devices.victron().set(2722, -1, -1);
            case "sungrow-sh", "sungrow-sh-forced", "sungrow-sh-heartbeat" ->
                Devices.sungrow().set(13073, 8000).set(13086, 0x55);
            case "huawei-luna2000" ->
                Devices.huawei().set(30073, 0, 7500, 0, 8000).set(47415, 0, 0, 0, 0);
            case "solaredge" -> Devices.solarEdge().set(0xF001, 100).set(0xF304, 0, 0x45FA);
            case "kostal-plenticore" ->
                Devices.kostal()
                        .set(40187, 8000, 0)
                        .set(40217, new int[19])
                        .set(40217, 100)
                        .set(40221, 1);

            case "deye-single-phase" -> new Bank().set(186, 500, 300).set(245, 8000);
            default -> Devices.of(driver);
        };
    }

    /** As after {@code kill -9}. */
    PvRig restart() {
        pv = new ModbusPv(
                new Worker(Runnable::run, () -> {}),
                new Target(unit, profile, null, clock),
                new ModbusDevice(
                        profile.name(),
                        new ModbusDevice.Tcp("unused", 1),
                        null,
                        null,
                        invertSign,
                        true,
                        Duration.ofMinutes(1)),
                new Site.Home("h01", 8, null, true, null, null, new Site.Pv(curtail, false), Site.Contract.NONE),
                ledger,
                new Timing(clock, Duration.ofMinutes(10), Duration.ZERO));
        return this;
    }

    Double readKw() {
        pv.poll().join();
        assertThat(pv.readFault()).isEmpty();
        return pv.latest().orElseThrow().pvKw();
    }

    /** Half a minute passes, and the same limit is given both ways. Returns whether the device has it. */
    boolean tick(double kw) {
        clock.advance(Duration.ofSeconds(30));
        return pv.apply(new PvCommand(kw, kw)).join();
    }

    /** The same for a limit that must succeed; returns the writes. */
    List<String> limit(double kw) {
        assertThat(tick(kw)).as("%s kW: %s", kw, pv.writeFault()).isTrue();
        return bank.takeWrites();
    }

    List<String> release() {
        return limit(Double.POSITIVE_INFINITY);
    }

    String fail(double kw) {
        assertThat(tick(kw)).isFalse();
        return pv.writeFault().orElseThrow();
    }
}
