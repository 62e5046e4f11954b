package energy.ballast.emulator;

import energy.ballast.config.Endpoint;
import energy.ballast.config.HomeDevices;
import energy.ballast.config.ModbusDevice;
import energy.ballast.device.modbus.Profile;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.device.modbus.Unit;
import energy.ballast.emulator.SimulatedRoles.Role;
import energy.ballast.format.BadInputException;
import energy.ballast.model.Internal;
import energy.ballast.model.TimeSource;
import energy.ballast.replay.SimulatedBattery;
import energy.ballast.replay.SimulatedHome;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves a site's Modbus TCP batteries, meters and PV inverters from their simulated homes, on loopback. */
@Internal
public final class ModbusSimulator implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ModbusSimulator.class);

    private record Address(InetSocketAddress socket, int unit) {}

    private record Placed(Role role, Address address) {
        /** Whether one unit can be both. */
        boolean sharesWith(Placed other) {
            Profile profile = role.profile();
            return address.equals(other.address())
                    && (profile.equals(other.role().profile())
                            || (profile.readings().sunspec()
                                    && other.role().profile().readings().sunspec()));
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
    public static ModbusSimulator start(
            List<HomeDevices> devices, Collection<SimulatedHome> homes, Profiles profiles, TimeSource clock)
            throws IOException {
        ModbusSimulator simulator = new ModbusSimulator(clock);
        Map<String, SimulatedHome> byId =
                homes.stream().collect(Collectors.toMap(home -> home.home().id(), home -> home));
        for (HomeDevices own : devices) {
            SimulatedHome home = Objects.requireNonNull(byId.get(own.home()));
            Map<Placed, SimulatedBattery> batteries = new LinkedHashMap<>();
            for (int at = 0;
                    at < Math.min(own.batteries().size(), home.batteries().size());
                    at++) {
                Placed placed =
                        role(own.home(), own.batteries().get(at).at(), profiles::forBattery, Profile::batteryUnit);
                if (placed != null) {
                    batteries.put(placed, home.batteries().get(at));
                }
            }
            simulator.add(
                    home,
                    batteries,
                    role(own.home(), own.gridMeter(), profiles::forMeter, Profile::meterUnit),
                    role(own.home(), own.pv(), profiles::forPv, Profile::batteryUnit));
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

    private static @Nullable Placed role(
            String home,
            @Nullable Endpoint endpoint,
            Function<String, Profile> profiles,
            BiFunction<Profile, ModbusDevice, Integer> unit)
            throws IOException {
        if (!(endpoint instanceof ModbusDevice device)) {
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
        return new Placed(
                new Role(device, profile),
                new Address(
                        new InetSocketAddress(InetAddress.getByName(tcp.host()), Objects.requireNonNull(tcp.port())),
                        unit.apply(profile, device)));
    }

    private void add(
            SimulatedHome home, Map<Placed, SimulatedBattery> batteries, @Nullable Placed meter, @Nullable Placed pv) {
        List<Placed> served = new ArrayList<>();
        for (Placed placed : Stream.concat(
                        batteries.keySet().stream(), Stream.of(meter, pv).flatMap(Stream::ofNullable))
                .toList()) {
            if (served.stream().noneMatch(placed::sharesWith)) {
                served.add(placed);
                serve(
                        home,
                        placed,
                        new SimulatedRoles(
                                batteries.containsKey(placed) ? placed.role() : null,
                                at(placed, meter),
                                at(placed, pv),
                                batteries.get(placed)));
            }
        }
    }

    private static @Nullable Role at(Placed unit, @Nullable Placed other) {
        return other != null && unit.sharesWith(other) ? other.role() : null;
    }

    private void serve(SimulatedHome home, Placed placed, SimulatedRoles roles) {
        Profile profile = placed.role().profile();
        SimulatedUnit unit = profile.readings().sunspec()
                ? new SunSpecUnit(home, placed.role().device().baseAddress(), roles, clock)
                : new ProfileUnit(home, profile, roles, clock);
        Address address = placed.address();
        if (units.putIfAbsent(address, unit) != null) {
            throw new BadInputException("home " + home.home().id() + ": another device already answers as unit "
                    + address.unit() + " on port " + address.socket().getPort());
        }
    }

    /** Call before each step of the physics: it ends the forced commands whose timeouts have run out by the clock. */
    public void expireCommands() {
        units.values().forEach(SimulatedUnit::expire);
    }

    @Override
    public void close() {
        servers.forEach(ModbusServer::close);
    }
}
