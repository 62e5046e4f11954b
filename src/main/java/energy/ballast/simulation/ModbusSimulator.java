package energy.ballast.simulation;

import energy.ballast.config.HomeDevices;
import energy.ballast.config.ModbusDevice;
import energy.ballast.device.modbus.Profile;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.device.modbus.Unit;
import energy.ballast.format.BadInputException;
import energy.ballast.model.TimeSource;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves a site's Modbus TCP batteries and meters from their simulated homes, on loopback. */
final class ModbusSimulator implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ModbusSimulator.class);

    private record Address(InetSocketAddress socket, int unit) {}

    /** A device of the site file, with its profile and where it answers. */
    private record Role(ModbusDevice device, Profile profile, Address address) {
        /** A device whose sign the site file inverts reports the wrong way round. */
        int sign() {
            return device.invertSign() ? -1 : 1;
        }
    }

    private final TimeSource clock;
    private final Map<Address, SimulatedUnit> units = new LinkedHashMap<>();
    private final List<ModbusServer> servers = new ArrayList<>();

    private ModbusSimulator(TimeSource clock) {
        this.clock = clock;
    }

    /**
     * Starts a server on every port that the devices name. Devices on serial lines are left out.
     *
     * @throws BadInputException if a host is not on loopback, or two devices cannot share their address
     * @throws IOException if a port is taken
     */
    static ModbusSimulator start(
            List<HomeDevices> devices, Collection<SimulatedHome> homes, Profiles profiles, TimeSource clock)
            throws IOException {
        ModbusSimulator simulator = new ModbusSimulator(clock);
        Map<String, SimulatedHome> byId =
                homes.stream().collect(Collectors.toMap(home -> home.home().id(), home -> home));
        for (HomeDevices own : devices) {
            simulator.add(
                    Objects.requireNonNull(byId.get(own.home())),
                    role(own.home(), own.battery(), profiles::forBattery, Profile::batteryUnit),
                    role(own.home(), own.meter(), profiles::forMeter, Profile::meterUnit));
        }
        Map<InetSocketAddress, Map<Integer, Unit>> ports = new LinkedHashMap<>();
        simulator.units.forEach((address, unit) -> ports.computeIfAbsent(address.socket(), socket -> new HashMap<>())
                .put(address.unit(), unit));
        try {
            for (Map.Entry<InetSocketAddress, Map<Integer, Unit>> port : ports.entrySet()) {
                simulator.servers.add(new ModbusServer(port.getKey(), port.getValue()));
            }
        } catch (IOException e) {
            simulator.close();
            throw e;
        }
        return simulator;
    }

    private static @Nullable Role role(
            String home,
            @Nullable ModbusDevice device,
            Function<String, Profile> profiles,
            BiFunction<Profile, ModbusDevice, Integer> unit)
            throws IOException {
        if (device == null) {
            return null;
        }
        Profile profile = profiles.apply(device.driver());
        if (!(profile.link(device) instanceof ModbusDevice.Tcp tcp)) {
            LOG.warn("Home {}: a device on a serial line is not simulated", home);
            return null;
        }
        LoopbackHost.require(tcp.host(), "home " + home);
        if (!profile.readings().sunspec()
                && profile.layout().registers().values().stream().anyMatch(register -> register.model() != null)) {
            throw new BadInputException("home " + home + ": the driver " + profile.name()
                    + " cannot be simulated, because it mixes its own readings with SunSpec models");
        }
        return new Role(
                device,
                profile,
                new Address(
                        new InetSocketAddress(InetAddress.getByName(tcp.host()), Objects.requireNonNull(tcp.port())),
                        unit.apply(profile, device)));
    }

    private void add(SimulatedHome home, @Nullable Role battery, @Nullable Role meter) {
        boolean together = battery != null
                && meter != null
                && battery.address().equals(meter.address())
                && (battery.profile().equals(meter.profile())
                        || (battery.profile().readings().sunspec()
                                && meter.profile().readings().sunspec()));
        if (battery != null) {
            serve(home, battery, true, together ? meter : null);
        }
        if (meter != null && !together) {
            serve(home, meter, false, meter);
        }
    }

    private void serve(SimulatedHome home, Role role, boolean battery, @Nullable Role meter) {
        Profile profile = role.profile();
        SimulatedUnit unit = profile.readings().sunspec()
                ? new SunSpecUnit(
                        home,
                        role.device().baseAddress(),
                        battery ? profile : null,
                        role.sign(),
                        meter == null ? 0 : meter.sign(),
                        clock)
                : new ProfileUnit(
                        home,
                        profile,
                        battery ? home.battery() : null,
                        battery ? role.sign() : 1,
                        meter == null ? 1 : meter.sign(),
                        clock);
        Address address = role.address();
        if (units.putIfAbsent(address, unit) != null) {
            throw new BadInputException("home " + home.home().id() + ": another device already answers as unit "
                    + address.unit() + " on port " + address.socket().getPort());
        }
    }

    /** Call before each step of the physics: it ends the forced commands whose timeouts have run out by the clock. */
    void expireCommands() {
        units.values().forEach(SimulatedUnit::expire);
    }

    @Override
    public void close() {
        servers.forEach(ModbusServer::close);
    }
}
