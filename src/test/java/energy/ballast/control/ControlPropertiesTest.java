package energy.ballast.control;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.Ageing;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.ImportFee;
import energy.ballast.model.Price;
import energy.ballast.model.Reading;
import energy.ballast.model.Reason;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.WaterHeater;
import energy.ballast.policy.HomePolicy;
import energy.ballast.policy.Policies;
import energy.ballast.policy.Prospect;
import energy.ballast.policy.Terms;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Whatever the plan asks and the homes do, the rules' order holds. */
class ControlPropertiesTest {
    private static final double SLACK = 1e-5;
    private static final Duration TICK = Duration.ofMinutes(1);

    private record Trial(Site site, Tick tick, List<Double> baseKw, List<Outcome.Commands> commands) {
        static Trial random(long seed) {
            Random random = new Random(seed);
            List<Site.Home> homes = new ArrayList<>();
            List<Tick.Home> inputs = new ArrayList<>();
            List<Double> baseKw = new ArrayList<>();
            for (int count = 1 + random.nextInt(4); homes.size() < count; ) {
                Battery battery = new Battery(
                        10, 1.5, 9, random.nextDouble(1, 8), random.nextDouble(1, 8), 0.9, 0.96, Ageing.paper(5000));
                homes.add(new Site.Home(
                        "h" + homes.size(),
                        3,
                        random.nextDouble(3, 10),
                        true,
                        battery,
                        Bench.waterHeater(
                                random.nextBoolean() ? WaterHeater.Kind.RELAY : WaterHeater.Kind.THERMOSTAT)));
                double socPercent = random.nextBoolean()
                        ? random.nextDouble(100)
                        : (random.nextBoolean() ? 15 : 90) + random.nextDouble(-1, 1);
                double batteryKw = random.nextDouble(-1, 1);
                baseKw.add(random.nextDouble(-8, 9));
                Tick.Overrides overrides = new Tick.Overrides(
                        false, random.nextInt(4) == 0 ? random.nextDouble(-20, 20) : null, random.nextInt(4) == 0);
                inputs.add(new Tick.Home(
                        new Reading.OfBattery(Duration.ZERO, socPercent, batteryKw, null),
                        new Reading.OfHeater(Duration.ZERO, random.nextDouble(30, 75), 0.0, false),
                        new Reading.OfMeter(Duration.ZERO, baseKw.get(inputs.size()) + batteryKw, null),
                        Tick.Access.CONTROL,
                        Tick.Access.CONTROL,
                        overrides));
            }
            Site site = new Site(
                    "s",
                    ZoneOffset.UTC,
                    0,
                    0,
                    new Site.Grid(
                            random.nextDouble(2, 25),
                            random.nextDouble(2, 25),
                            ImportFee.flat(0.1 * random.nextInt(2))),
                    homes);
            ActivePlan plan = Plans.flat(
                    site,
                    Bench.START,
                    2,
                    random.nextDouble(-10, 10),
                    random.nextDouble(2),
                    random.nextDouble(45, 70),
                    random.nextInt(3) - 1);
            Tick tick =
                    new Tick(Bench.START.plusSeconds(random.nextInt(7200)), Duration.ZERO, TICK, true, plan, inputs);
            return new Trial(
                    site,
                    tick,
                    baseKw,
                    new SiteControl(site, Map.of()).step(tick).commands());
        }

        double batteryKw(int home) {
            return commands.get(home).battery().command().powerKw();
        }

        boolean heats(int home) {
            HeaterCommand command = commands.get(home).heater().command();
            return command instanceof HeaterCommand.Thermostat thermostat
                    ? thermostat.setpointC() > tick.homes().get(home).heater().temperatureC()
                    : !command.equals(new HeaterCommand.Relay(false));
        }

        double exchangeKw(int home) {
            return baseKw.get(home) + batteryKw(home) + (heats(home) ? Bench.TANK.powerKw() : 0);
        }

        IntStream homes() {
            return IntStream.range(0, baseKw.size());
        }
    }

    @Property(tries = 2000, seed = "11")
    void noCommandBreaksARatingOrMovesABatteryOutOfItsBand(@ForAll long seed) {
        Trial trial = Trial.random(seed);
        trial.homes().forEach(home -> {
            Battery battery = trial.site().homes().get(home).battery();
            double storedKwh =
                    battery.storedKwh(trial.tick().homes().get(home).battery().socPercent());
            assertThat(trial.batteryKw(home)).isBetween(-battery.dischargeKw() - SLACK, battery.chargeKw() + SLACK);
            assertThat(storedKwh + battery.storedKw(trial.batteryKw(home)) / 60)
                    .isBetween(
                            Math.min(storedKwh, battery.minKwh()) - SLACK,
                            Math.max(storedKwh, battery.maxKwh()) + SLACK);
        });
    }

    @Property(tries = 2000, seed = "12")
    void noCommandAddsToAnExchangeBeyondTheFuse(@ForAll long seed) {
        Trial trial = Trial.random(seed);
        trial.homes().forEach(home -> {
            double fuseKw = trial.site().homes().get(home).fuseKw();
            if (trial.batteryKw(home) > 0 || trial.heats(home)) {
                assertThat(trial.exchangeKw(home)).isLessThanOrEqualTo(fuseKw + SLACK);
            }
            if (trial.batteryKw(home) < 0) {
                assertThat(trial.exchangeKw(home)).isGreaterThanOrEqualTo(-fuseKw - SLACK);
            }
        });
    }

    /** A household on a random policy, with any set of modes. Its inverter regulates inside the window, and keeps the usual band. */
    @Property(tries = 600, seed = "15")
    void noWindowBreaksTheFuseTheContractOrUsesAModeThatTheDeviceLacks(@ForAll long seed) {
        Random random = new Random(seed);
        Battery battery = Battery.paper(10, 5)
                .withRules(new Battery.Rules(random.nextInt(3) > 0, random.nextInt(3) > 0, null, null));
        double fuseKw = random.nextDouble(3, 9);
        Site site = new Site(
                "s",
                ZoneOffset.UTC,
                0,
                0,
                new Site.Grid(100, 100, ImportFee.flat(0.1)),
                List.of(new Site.Home("h", 3, fuseKw, true, battery, null)));
        List<Prospect> ahead = IntStream.range(0, 8)
                .mapToObj(step -> new Prospect(
                        Bench.START.plusSeconds(900L * step),
                        15,
                        Terms.of(
                                new Price(random.nextDouble(-0.1, 0.9), random.nextDouble(-0.1, 0.6)),
                                fuseKw,
                                fuseKw,
                                false),
                        Series.of(-3, 0, 3),
                        Series.of(3, 0, 0),
                        0))
                .toList();
        Policies policies = new Policies(
                Bench.START, Map.of("h", HomePolicy.of(battery, null, ahead, Instant.MAX)), Set.of(), Map.of());
        Set<BatteryCommand.Intent> modes = EnumSet.of(
                BatteryCommand.Intent.RELEASE,
                BatteryCommand.Intent.FREEZE,
                BatteryCommand.Intent.CHARGE,
                BatteryCommand.Intent.DISCHARGE);
        Arrays.stream(BatteryCommand.Intent.values())
                .filter(intent -> random.nextBoolean())
                .forEach(modes::add);
        double baseKw = random.nextDouble(-8, 9);
        double socPercent = random.nextInt(3) > 0 ? random.nextDouble(10, 100) : random.nextBoolean() ? 10 : 100;
        Tick.Home input = new Tick.Home(
                new Reading.OfBattery(Duration.ZERO, socPercent, 0.0, null),
                null,
                new Reading.OfMeter(Duration.ZERO, baseKw, null),
                Tick.Access.CONTROL,
                Tick.Access.NONE,
                Tick.Overrides.NONE,
                modes,
                null,
                Tick.Access.NONE);
        Tick tick = new Tick(
                Bench.START.plusSeconds(random.nextInt(1800)),
                Duration.ZERO,
                TICK,
                true,
                Plans.flat(site, Bench.START, 2, 0, 0, 55, 0),
                List.of(input),
                policies);

        BatteryCommand command = new SiteControl(site, Map.of())
                .step(tick)
                .commands()
                .get(0)
                .battery()
                .command();

        assertThat(modes).contains(command.intent());
        assertThat(socPercent / 10 + battery.storedKw(command.powerKw()) / 60).isBetween(1 - SLACK, 10 + SLACK);
        double powerKw = command.powerAt(-baseKw);
        double importKw = battery.rules().mayChargeFromGrid() ? fuseKw : 0;
        double exportKw = battery.rules().mayExport() ? fuseKw : 0;
        assertThat(powerKw).isBetween(Math.min(0, -exportKw - baseKw) - SLACK, Math.max(0, importKw - baseKw) + SLACK);
        assertThat(command.powerKw() > 0 ? importKw : command.powerKw() < 0 ? exportKw : 1)
                .isPositive();
    }

    @Property(tries = 2000, seed = "13")
    void noHeaterRunsWhileTheSiteIsOverItsLimit(@ForAll long seed) {
        Trial trial = Trial.random(seed);
        // Each battery's setpoint is rounded to 10 W.
        double roundingKw = 0.01 * trial.baseKw().size();
        if (trial.homes().anyMatch(trial::heats)) {
            assertThat(trial.homes().mapToDouble(trial::exchangeKw).sum())
                    .isLessThanOrEqualTo(trial.site().grid().importLimitKw() + roundingKw);
        }
    }

    @Property(tries = 2000, seed = "14")
    void onlyALimitKeepsAColdTankFromHeating(@ForAll long seed) {
        Trial trial = Trial.random(seed);
        trial.homes()
                .filter(home -> trial.tick().homes().get(home).heater().temperatureC() < 45 && !trial.heats(home))
                .forEach(home -> assertThat(trial.commands().get(home).heater().reason())
                        .isIn(Reason.FUSE_LIMIT, Reason.GRID_LIMIT));
    }
}
