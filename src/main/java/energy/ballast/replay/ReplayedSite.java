package energy.ballast.replay;

import energy.ballast.control.Outcome;
import energy.ballast.control.SiteControl;
import energy.ballast.control.Tick;
import energy.ballast.device.modbus.DriverLimits;
import energy.ballast.device.modbus.Profile;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Cycle;
import energy.ballast.model.Decision;
import energy.ballast.model.Durations;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.History;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Internal;
import energy.ballast.model.ManualTime;
import energy.ballast.model.PvCommand;
import energy.ballast.model.Reading;
import energy.ballast.model.Site;
import energy.ballast.model.Timeline;
import energy.ballast.model.Usage;
import energy.ballast.model.WaterHeater;
import energy.ballast.policy.Policies;
import energy.ballast.scheduling.HomeState;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A site's simulated homes, with the gateway's control watching them, and their drivers' limits between the two. */
@Internal
public final class ReplayedSite {
    /** Long enough for a year to be quick, and no longer than a relay's usual minimum time. */
    public static final Duration TICK = Duration.ofMinutes(5);

    public static final double TICK_HOURS = Durations.hours(TICK);

    private final List<SimulatedHome> homes;
    private final SiteControl control;
    private final List<Cycle> cycles = new ArrayList<>();

    private final boolean billedByHome;
    private final boolean heatersMetered;
    private final Map<String, Timeline.Builder> learntDraws = new HashMap<>();
    private final Map<String, Double> tankLevelsC = new HashMap<>();
    private final ManualTime clock;
    private final Map<SimulatedBattery, DriverLimits> drivers = new HashMap<>();

    /** {@code profiles} gives each battery's driver by its home's id. */
    public ReplayedSite(Site site, Instant start, Function<String, Profile> profiles, boolean heatersMetered) {
        this.heatersMetered = heatersMetered;
        homes = site.homes().stream().map(SimulatedHome::new).toList();
        control = new SiteControl(site, Map.of());
        billedByHome = site.billedByHome();
        clock = new ManualTime(start);
        for (SimulatedHome home : homes) {
            if (home.battery() != null) {
                drivers.put(
                        home.battery(),
                        new DriverLimits(
                                profiles.apply(home.home().id()), home.battery().ratings(), clock));
            }
        }
    }

    public boolean billedByHome() {
        return billedByHome;
    }

    public List<SimulatedHome> homes() {
        return homes;
    }

    /** The levels as control knows them, and what it remembers. */
    public Map<String, HomeState> states() {
        Map<String, HomeMemory> memories = control.memories();
        Map<String, HomeState> states = new HashMap<>();
        for (SimulatedHome home : homes) {
            SimulatedBattery battery = home.battery();
            WaterHeater heater = home.home().waterHeater();
            states.put(
                    home.home().id(),
                    new HomeState(
                            battery == null ? null : battery.storedKwh(),
                            heater == null
                                    ? null
                                    : heater.tank()
                                            .storedKwh(tankLevelsC.getOrDefault(
                                                    home.home().id(), heater.thermostatC())),
                            memories.getOrDefault(home.home().id(), HomeMemory.EMPTY)));
        }
        return states;
    }

    /** A history whose hot water, from the replay's start on, is what control has inferred. */
    History withLearntDraws(History measured, Instant start) {
        Map<String, History.Home> drawn = new HashMap<>();
        learntDraws.forEach(
                (home, draws) -> drawn.put(home, new History.Home(Timeline.EMPTY, Timeline.EMPTY, draws.build())));
        return measured.before(start).followedBy(new History(drawn));
    }

    /** Shows control this tick's readings. */
    public List<Outcome.Commands> decide(Instant now, @Nullable ActivePlan plan, Policies policies) {
        Duration uptime = clock.uptime();
        List<Tick.Home> readings =
                homes.stream().map(home -> read(home, uptime)).toList();
        Outcome outcome = control.step(new Tick(now, uptime, TICK, true, plan, readings, policies));
        cycles.addAll(outcome.cycles());
        for (Usage usage : outcome.usage()) {
            if (usage.hotWaterKw() != null) {
                learntDraws
                        .computeIfAbsent(usage.home(), home -> new Timeline.Builder())
                        .add(usage.start(), usage.end(), usage.hotWaterKw());
            }
        }
        for (HomeStatus home : outcome.homes()) {
            if (home.waterHeater() != null && home.waterHeater().meanC() != null) {
                tankLevelsC.put(home.id(), home.waterHeater().meanC());
            }
        }
        return outcome.commands();
    }

    /** Shows control the batteries alone, so that it counts their cycles under a strategy that it does not steer. */
    public void countCycles(Instant now) {
        List<Tick.Home> readings = homes.stream()
                .map(home -> Tick.Home.of(read(home, clock.uptime()).battery(), null, null))
                .toList();
        cycles.addAll(control.step(new Tick(now, clock.uptime(), TICK, true, null, readings))
                .cycles());
    }

    /** With {@code rationed}, a battery takes only what its driver would have written. */
    public void obey(List<Outcome.Commands> commands, boolean rationed) {
        for (int index = 0; index < homes.size(); index++) {
            SimulatedHome home = homes.get(index);
            Decision<BatteryCommand> battery = commands.get(index).battery();
            Decision<HeaterCommand> heater = commands.get(index).heater();
            if (battery != null) {
                BatteryCommand command = rationed
                        ? Objects.requireNonNull(drivers.get(home.battery())).granted(battery.command())
                        : battery.command();
                Objects.requireNonNull(home.battery()).confine(command.lowestKw(), command.highestKw());
            }
            Decision<PvCommand> pv = commands.get(index).pv();
            if (pv != null) {
                home.limitPv(pv.command());
            }
            if (heater != null) {
                obey(
                        Objects.requireNonNull(home.tank()),
                        Objects.requireNonNull(home.home().waterHeater()),
                        heater.command());
            }
        }
    }

    /** Moves every home on by one tick. */
    public void advance(Instant now, History happened) {
        Instant end = now.plus(TICK);
        for (SimulatedHome home : homes) {
            History.Home past = happened.home(home.home().id());
            home.advance(
                    TICK_HOURS,
                    Recording.mean(past.loadKw(), now, end),
                    Recording.mean(past.pvKw(), now, end),
                    Bursts.kw(home.home().id(), past.hotWaterKw(), now));
        }
        clock.advance(TICK);
    }

    /** The cycles so far. A run of discharging that is still open counts at its present depth. */
    public List<Cycle> cycles() {
        List<Cycle> all = new ArrayList<>(cycles);
        Map<String, HomeMemory> memories = control.memories();
        for (SimulatedHome home : homes) {
            HomeMemory.Turn turn =
                    memories.getOrDefault(home.home().id(), HomeMemory.EMPTY).turn();
            Battery battery = home.home().battery();
            if (battery != null && turn != null && turn.discharging()) {
                all.add(turn.cycle(home.home().id(), battery.ageing()));
            }
        }
        return all;
    }

    public Stream<SimulatedBattery> batteries() {
        return homes.stream().map(SimulatedHome::battery).filter(Objects::nonNull);
    }

    public Stream<SimulatedTank> tanks() {
        return homes.stream().map(SimulatedHome::tank).filter(Objects::nonNull);
    }

    private Tick.Home read(SimulatedHome home, Duration uptime) {
        SimulatedBattery battery = home.battery();
        SimulatedTank tank = home.tank();
        DriverLimits driver = battery == null ? null : drivers.get(battery);
        if (driver != null) {
            driver.see(home.pvKw(), home.pvKw() + home.curtailedKw() > 0);
        }
        return new Tick.Home(
                battery == null
                        ? null
                        : new Reading.OfBattery(
                                uptime, Math.max(0, Math.min(100, battery.socPercent())), battery.powerKw(), null),
                tank == null
                        ? null
                        : new Reading.OfHeater(
                                uptime,
                                tenth(tank.temperatureC()),
                                heatersMetered ? tank.powerKw() : null,
                                null,
                                tank.secondC()),
                new Reading.OfMeter(uptime, home.gridKw(), home.pvKw()),
                Tick.Access.CONTROL,
                Tick.Access.CONTROL,
                Tick.Overrides.NONE,
                driver == null ? Set.of() : driver.modes(),
                new Reading.OfPv(uptime, home.pvKw()),
                Tick.Access.CONTROL);
    }

    /** As probes report it. */
    private static double tenth(double temperatureC) {
        return Math.rint(10 * temperatureC) / 10;
    }

    private static void obey(SimulatedTank tank, WaterHeater heater, HeaterCommand command) {
        tank.supply(!(command instanceof HeaterCommand.Relay relay) || relay.on());
        tank.setThermostat(
                command instanceof HeaterCommand.Thermostat thermostat ? thermostat.setpointC() : heater.thermostatC());
    }

    /** Each home's battery driver. One that cannot command, or is not on Modbus, has SunSpec's limits instead. */
    public static Function<String, Profile> drivers(Map<String, Profile> byHome) {
        Profile usual = Profiles.shipped().forBattery("sunspec");
        return home -> Optional.ofNullable(byHome.get(home))
                .filter(profile -> profile.control() != null)
                .orElse(usual);
    }
}
