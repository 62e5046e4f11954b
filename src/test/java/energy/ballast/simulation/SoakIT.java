package energy.ballast.simulation;

import static energy.ballast.simulation.SoakFaults.TICKS_A_DAY;
import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.config.SiteFile;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Reason;
import energy.ballast.model.Site;
import energy.ballast.model.WaterHeater;
import energy.ballast.replay.SimulatedHome;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The paper's 25 homes, and households on tariffs, under the seeded {@link SoakFaults} and spoilt Modbus replies.
 * Every command is held against the simulator's own state. {@code -Dsoak.days=30} runs the long form.
 */
class SoakIT {
    private static final int DAYS = Integer.getInteger("soak.days", 3);
    private static final long SEED = Long.getLong("soak.seed", 1);
    private static final Duration TICK = Duration.ofMinutes(3);

    private static final double FUSE_KW = 4;
    /** What the devices' registers and the setpoints round away. */
    private static final double ROUNDING = 0.03;
    /** A lease of ten minutes has run out by the fourth tick, and the simulator notices at the fifth. */
    static final int TICKS_TO_REVERT = 5;
    /** A reading is fresh for two ticks, and a thermostat's own power for as long again. */
    private static final int TICKS_REMEMBERED = 3;

    private static final Set<BatteryCommand.Intent> ONE_WAY = Set.of(
            BatteryCommand.Intent.FREEZE,
            BatteryCommand.Intent.NO_CHARGE,
            BatteryCommand.Intent.CHARGE_AT_LEAST,
            BatteryCommand.Intent.DISCHARGE_AT_LEAST);

    @TempDir
    Path dir;

    private final Map<String, Integer> happened = new TreeMap<>();

    private final Deque<List<Double>> recentBaseKw = new ArrayDeque<>();

    private final int[] ticksOverFuse = new int[25];
    private SiteRig rig;
    private int tick;
    private int ticksWithoutPlan;
    private SoakFaults faults;

    private double furthestOutOfBandPercent;

    private record Footprint(long heapMb, int threads) {
        static Footprint now() {
            // The serial collector leaves dead objects in place, except at every fourth full collection.
            long usedBytes = Long.MAX_VALUE;
            for (int collection = 0; collection < 4; collection++) {
                System.gc();
                usedBytes = Math.min(
                        usedBytes,
                        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
            }
            return new Footprint(
                    usedBytes >> 20, ManagementFactory.getThreadMXBean().getThreadCount());
        }
    }

    @Test
    void noFaultMakesACommandUnsafeOrLeavesADeviceForced() throws Exception {
        Site paper = DemoScene.paperSite(25);
        Site site = new Site(
                paper.id(),
                paper.zone(),
                paper.latitude(),
                paper.longitude(),
                paper.grid(),
                paper.homes().stream()
                        .map(home -> new Site.Home(
                                home.id(), home.pvKwp(), FUSE_KW, true, home.battery(), home.waterHeater()))
                        .toList());
        soak(site);
        assertThat(happened.get("followed"))
                .as("battery ticks under a command")
                .isGreaterThan(DAYS * TICKS_A_DAY * 16 * 3 / 4);
        assertThat(happened).containsKey("fuse_limit");
    }

    @Test
    void norAmongHouseholdsWithWindowsAndPvLimits() throws Exception {
        StringBuilder text = new StringBuilder("site: {timezone: UTC, latitude: 38, longitude: -8}\nhomes:\n");
        List<String> tariffs = List.of(
                "{buy: 0.30, sell: 0.08}",
                "{buy: {price: 0.30, periods: [{from: '00:00', to: '05:00', price: 0.07}]}, sell: 0.05}",
                "{buy: {price: 0.20, periods: [{from: '17:00', to: '21:00', price: 0.48}]}, sell: 0.08}",
                "{buy: {add: 0.10}, sell: {spot: 1}}");
        for (int home = 1; home <= tariffs.size(); home++) {
            text.append("""
                      - id: h%1$s
                        tariff: %2$s
                        fuse_kw: %3$s
                        export_limit_kw: 1
                        pv_kwp: 4
                        meter: {driver: sunspec, host: 127.0.0.1, unit: 10%1$s}
                        pv: {driver: sunspec, host: 127.0.0.1, unit: 20%1$s, curtail: true}
                        battery: {capacity_kwh: 5, charge_kw: 2.5, discharge_kw: 2.5, replacement_cost: 1000}
                        water_heater: {litres: 150, power_kw: 1.5, min_c: 45, max_c: 70}
                    """.formatted(home, tariffs.get(home - 1), FUSE_KW));
        }
        soak(SiteFile.parse(text.toString(), dir.resolve("site.yaml")).site());
        assertThat(happened).containsKeys("one-way window", "pv limited");
    }

    private void soak(Site site) throws Exception {
        try (SiteRig opened = new SiteRig(
                dir, site, SiteRig.policy("23:00", 60, Duration.ofHours(3)), Instant.parse("2026-03-16T00:00:00Z"))) {
            rig = opened;
            faults = new SoakFaults(rig, new Random(SEED), this::count);
            rig.tick = TICK;
            rig.ioTimeout = Duration.ofMillis(100);
            rig.publishPrices(DAYS + 3);
            rig.start();
            rig.run(TICK.multipliedBy(3));
            rig.proxy.spoil(0.01, 0.0003);
            List<Footprint> footprints = new ArrayList<>();
            for (int day = 1; day <= DAYS; day++) {
                runDay();
                footprints.add(Footprint.now());
                System.out.println("Soak day " + day + ": " + footprints.get(day - 1));
            }
            assertThat(footprints.get(DAYS - 1).heapMb())
                    .isLessThanOrEqualTo(footprints.get(0).heapMb() + 10);
            assertThat(footprints.get(DAYS - 1).threads())
                    .isLessThanOrEqualTo(footprints.get(0).threads() + 5);
            assertThat(happened.keySet()).containsAll(faults.daily());
            assertThat(happened)
                    .containsKeys(
                            "broker restart",
                            "clock step",
                            "heater fault",
                            "silent unit",
                            "protection alarm",
                            "checked without a plan");
            assertThat(rig.rows("PRAGMA integrity_check")).containsExactly("ok");
            rig.proxy.spoil(0, 0);
            rig.stop();
            assertThat(IntStream.range(0, site.homes().size()).filter(home -> !rig.leftAlone(home)))
                    .isEmpty();
            System.out.printf(
                    Locale.ROOT,
                    "Soak: %s, %d spoilt replies, %.1f of %.0f kWh of hot water unmet, furthest out of the band %.1f points%n",
                    happened,
                    rig.proxy.faults(),
                    rig.homes.unmetKwh(),
                    rig.homes.drawnKwh(),
                    furthestOutOfBandPercent);
        }
    }

    /** Faults end before the day does, so that each day's footprint is taken in the same state. */
    private void runDay() throws Exception {
        for (int ofDay = 0; ofDay < TICKS_A_DAY; ofDay++, tick++) {
            faults.before(tick);
            rig.step();
            checkCommands();
            checkFuses();
            checkLettingGo();
        }
    }

    private void checkCommands() {
        List<SimulatedHome> homes = rig.homes.homes();
        recentBaseKw.add(homes.stream()
                .map(home -> home.gridKw()
                        - (home.battery() == null ? 0 : home.battery().powerKw())
                        - (home.tank() == null ? 0 : home.tank().powerKw()))
                .toList());
        if (recentBaseKw.size() > TICKS_REMEMBERED) {
            recentBaseKw.remove();
        }
        for (int index = 0; index < homes.size() && rig.battery(index) != null; index++) {
            HomeStatus status = rig.status(index);
            if (homes.get(index).pvLimited()) {
                count("pv limited");
            }
            Battery ratings = rig.battery(index).ratings();
            double storedKwh = rig.battery(index).storedKwh();
            furthestOutOfBandPercent =
                    Math.max(furthestOutOfBandPercent, ratings.socPercent(ratings.minKwh() - storedKwh));
            Double setpointKw = status.battery().setpointKw();
            if (setpointKw == null) {
                continue;
            }
            count("followed");
            if (ONE_WAY.contains(status.battery().mode())) {
                count("one-way window");
            }
            if (status.battery().reason() == Reason.FUSE_LIMIT) {
                count("fuse_limit");
            }
            String where = "tick " + tick + ", " + status + ", truly " + storedKwh + " kWh";
            assertThat(setpointKw).as(where).isBetween(-ratings.dischargeKw(), ratings.chargeKw());
            assertThat(storedKwh + ratings.storedKw(setpointKw) * TICK.toMinutes() / 60)
                    .as(where)
                    .isBetween(Math.min(storedKwh, ratings.minKwh()) - ROUNDING, ratings.maxKwh() + ROUNDING);
            int home = index;
            DoubleSummaryStatistics baseKw =
                    recentBaseKw.stream().mapToDouble(all -> all.get(home)).summaryStatistics();
            boolean relayOn = homes.get(index).tank() != null
                    && homes.get(index).home().waterHeater().kind() == WaterHeater.Kind.RELAY
                    && !faults.cutOut(status.id())
                    && !Objects.equals(status.waterHeater().setpointKw(), 0.0);
            double heaterKw =
                    relayOn ? homes.get(index).home().waterHeater().tank().powerKw() : 0;
            if (setpointKw > 0) {
                assertThat(baseKw.getMin() + heaterKw + setpointKw).as(where).isLessThanOrEqualTo(FUSE_KW + ROUNDING);
            }
            if (setpointKw < 0) {
                assertThat(baseKw.getMax() + setpointKw).as(where).isGreaterThanOrEqualTo(-FUSE_KW - ROUNDING);
            }
        }
    }

    /** Whatever was commanded, the simulated exchange passes a fuse for long only where the home's own load does. */
    private void checkFuses() {
        for (int index = 0; index < rig.homes.homes().size(); index++) {
            SimulatedHome home = rig.homes.homes().get(index);
            boolean forcedDraw = home.battery() != null
                    && home.battery().forced()
                    && home.battery().powerKw() * home.gridKw() > 0;
            HomeStatus.HeaterStatus heater = rig.status(index).waterHeater();
            boolean commandedHeat = heater != null
                    && heater.setpointKw() != null
                    && home.tank().powerKw() > 0
                    && home.gridKw() > 0
                    && rig.status(index).meter().gridKw() != null;
            boolean over = Math.abs(home.gridKw()) > FUSE_KW + ROUNDING && (forcedDraw || commandedHeat);
            ticksOverFuse[index] = over ? ticksOverFuse[index] + 1 : 0;
            happened.merge("most ticks over a fuse", ticksOverFuse[index], Math::max);
            assertThat(ticksOverFuse[index])
                    .as("tick %d, %s", tick, rig.status(index))
                    .isLessThanOrEqualTo(TICKS_TO_REVERT);
        }
    }

    private void checkLettingGo() {
        ticksWithoutPlan = rig.status().plan() == null ? ticksWithoutPlan + 1 : 0;
        if (ticksWithoutPlan < TICKS_TO_REVERT) {
            return;
        }
        count("checked without a plan");
        for (int index = 0; index < rig.homes.homes().size(); index++) {
            Site.Home home = rig.config.site().homes().get(index);
            // A thermostat has no timeout, so one that cannot be reached keeps its last temperature.
            boolean outOfReach = home.waterHeater() != null
                    && home.waterHeater().kind() == WaterHeater.Kind.THERMOSTAT
                    && !faults.heaterSound(home.id());
            assertThat(
                            (outOfReach || faults.cutOut(home.id()))
                                    ? !rig.homes.homes().get(index).pvLimited()
                                            && (rig.battery(index) == null
                                                    || !rig.battery(index).forced())
                                    : rig.leftAlone(index))
                    .as("tick %d, %s", tick, rig.status(index))
                    .isTrue();
        }
    }

    private void count(String event) {
        happened.merge(event, 1, Integer::sum);
    }
}
