package energy.ballast.device.modbus;

import energy.ballast.config.ModbusDevice;
import energy.ballast.device.Actuator;
import energy.ballast.device.Ledger;
import energy.ballast.device.Sensor;
import energy.ballast.device.Timing;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Internal;
import energy.ballast.model.PvCommand;
import energy.ballast.model.Reading;
import energy.ballast.model.Site;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Makes the drivers of a site's Modbus devices. Those on one link share its connection and its worker. */
public final class ModbusDrivers implements AutoCloseable {
    private static final long STACK_BYTES = 256 * 1024;

    private record Line(Bus bus, Worker worker) {}

    private final Profiles profiles;
    private final Timing timing;
    private final Map<String, Line> lines;
    private final ExecutorService threads;

    public ModbusDrivers(Profiles profiles, Timing timing) {
        this(profiles, timing, new ConcurrentHashMap<>(), Executors.newCachedThreadPool(work -> {
            Thread thread = new Thread(null, work, "modbus", STACK_BYTES);
            thread.setDaemon(true);
            return thread;
        }));
    }

    private ModbusDrivers(Profiles profiles, Timing timing, Map<String, Line> lines, ExecutorService threads) {
        this.profiles = profiles;
        this.timing = timing;
        this.lines = lines;
        this.threads = threads;
    }

    /** Makes drivers from other profiles on the same connections. Closing either closes both. */
    @Internal
    public ModbusDrivers with(Profiles other) {
        return new ModbusDrivers(other, timing, lines, threads);
    }

    /**
     * Makes a battery's driver, which contacts nothing until it is polled or commanded.
     *
     * @throws BadInputException if there is no such profile, or it describes no battery
     */
    public Actuator<Reading.OfBattery, BatteryCommand> battery(ModbusDevice device, Battery ratings, Ledger ledger) {
        Profile profile = profiles.forBattery(device.driver());
        Line line = line(profile.link(device));
        return new ModbusBattery(
                line.worker(),
                target(line, profile, device, profile.batteryUnit(device)),
                device,
                ratings,
                ledger,
                timing);
    }

    /** Makes a meter's driver, in the same way. */
    public Sensor<Reading.OfMeter> meter(ModbusDevice device) {
        Profile profile = profiles.forMeter(device.driver());
        Line line = line(profile.link(device));
        return new ModbusMeter(
                line.worker(),
                target(line, profile, device, profile.meterUnit(device)),
                device.invertSign(),
                timing.clock());
    }

    /** Makes the driver of a home's PV inverter, in the same way. It sets limits only if the home is curtailable. */
    @Internal
    public Actuator<Reading.OfPv, PvCommand> pv(ModbusDevice device, Site.Home home, Ledger ledger) {
        Profile profile = profiles.forPv(device.driver());
        Line line = line(profile.link(device));
        return new ModbusPv(
                line.worker(),
                target(line, profile, device, profile.batteryUnit(device)),
                device,
                home,
                ledger,
                timing);
    }

    private Target target(Line line, Profile profile, ModbusDevice device, int unit) {
        return new Target(
                new RemoteUnit(line.bus(), unit, profile.connection(), timing.ioTimeout()),
                profile,
                device.baseAddress(),
                timing.clock());
    }

    private Line line(ModbusDevice.Link link) {
        Bus bus = new Bus(link);
        return lines.computeIfAbsent(
                bus.toString(), address -> new Line(bus, new Worker(threads, bus::retryConnecting)));
    }

    /** Closes every connection at once. It releases nothing: wait for the releases first. */
    @Override
    public void close() {
        lines.values().forEach(line -> line.bus().close());
        threads.shutdown();
    }
}
