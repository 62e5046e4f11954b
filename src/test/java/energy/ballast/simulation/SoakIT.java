package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.model.Battery;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Reason;
import energy.ballast.model.Site;
import energy.ballast.model.WaterHeater;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The paper's 25 homes under seeded faults: spoilt Modbus replies, misbehaving heaters, broker restarts and steps of the
 * clock. Every command is held against the simulator's own state. {@code -Dsoak.days=30} runs the long form.
 */
class SoakIT {
    private static final int DAYS = Integer.getInteger("soak.days", 3);
    private static final long SEED = Long.getLong("soak.seed", 1);
    private static final Duration TICK = Duration.ofMinutes(3);
    private static final int TICKS_A_DAY = 480;
    private static final double FUSE_KW = 4;
    /** What the devices' registers and the setpoints round away. */
    private static final double ROUNDING = 0.03;
    /** A lease of ten minutes has run out by the fourth tick, and the simulator notices at the fifth. */
    private static final int TICKS_TO_REVERT = 5;
    /** A reading is fresh for two ticks, and a thermostat's own power for as long again. */
    private static final int TICKS_REMEMBERED = 3;

    @TempDir
    Path dir;

    private final Random random = new Random(SEED);
    private final Map<String, Integer> happened = new TreeMap<>();
    private final NavigableMap<Integer, List<Repair>> repairs = new TreeMap<>();
    private final Deque<List<Double>> recentBaseKw = new ArrayDeque<>();
    private final Map<String, Integer> heaterSoundFrom = new HashMap<>();
    private final int[] ticksOverFuse = new int[25];
    private SiteRig rig;
    private int tick;
    private int ticksWithoutPlan;
    private boolean brokerDown;

    private double furthestOutOfBandPercent;

    private interface Repair {
        void make() throws Exception;
    }

    private record Footprint(long heapMb, int threads) {
        static Footprint now() {
            System.gc();
            return new Footprint(
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20,
                    ManagementFactory.getThreadMXBean().getThreadCount());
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
        try (SiteRig opened = new SiteRig(
                dir, site, SiteRig.policy("23:00", 60, Duration.ofHours(3)), Instant.parse("2026-03-16T00:00:00Z"))) {
            rig = opened;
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
            assertThat(happened.get("followed"))
                    .as("battery ticks under a command")
                    .isGreaterThan(DAYS * TICKS_A_DAY * 16 * 3 / 4);
            assertThat(happened)
                    .containsKeys(
                            "broker restart",
                            "clock step",
                            "heater fault",
                            "silent unit",
                            "fuse_limit",
                            "checked without a plan");
            assertThat(rig.rows("PRAGMA integrity_check")).containsExactly("ok");
            rig.proxy.spoil(0, 0);
            rig.stop();
            assertThat(IntStream.range(0, 25).filter(home -> !rig.leftAlone(home)))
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
        int clockTick = random.nextInt(TICKS_A_DAY - 100);
        for (int ofDay = 0; ofDay < TICKS_A_DAY; ofDay++, tick++) {
            for (Repair repair : repairs.getOrDefault(tick, List.of())) {
                repair.make();
            }
            repairs.remove(tick);
            if (ofDay == clockTick) {
                stepClock();
            }
            if (ofDay < TICKS_A_DAY - 100) {
                breakSomething();
            }
            rig.step();
            checkCommands();
            checkFuses();
            checkLettingGo();
        }
    }

    /** On odd days backwards, which the gateway must never believe; on even days forwards. */
    private void stepClock() {
        Duration step =
                Duration.ofMinutes(3L * random.nextInt(10, 400)).multipliedBy(tick / TICKS_A_DAY % 2 == 0 ? -1 : 1);
        rig.clock.stepTo(rig.clock.now().plus(step));
        count("clock step");
        later(random.nextInt(8, 20), () -> rig.clock.stepTo(rig.clock.now().minus(step)));
    }

    private void breakSomething() {
        double dice = random.nextDouble();
        int lasting = random.nextInt(1, 8);
        if (dice < 0.006 && !brokerDown) {
            count("broker restart");
            brokerDown = true;
            rig.broker.stop();
            rig.homes.heaters().homes().forEach(home -> soundFrom(home, lasting));
            later(lasting, this::resumeBroker);
        } else if (dice < 0.02) {
            count("dropped connections");
            rig.proxy.dropConnections();
        } else if (dice < 0.03) {
            count("silent unit");
            int unit = (random.nextBoolean() ? 1 : 101) + random.nextInt(16);
            rig.proxy.silence(unit, true);
            later(lasting, () -> rig.proxy.silence(unit, false));
        } else if (dice < 0.045) {
            count("heater fault");
            String home = rig.homes.heaters().homes().get(random.nextInt(15));
            rig.homes
                    .heaters()
                    .setFault(
                            home,
                            List.of(
                                            HeaterSimulator.Fault.SILENT,
                                            HeaterSimulator.Fault.GARBLED,
                                            HeaterSimulator.Fault.LATE)
                                    .get(random.nextInt(3)));
            soundFrom(home, lasting);
            later(lasting, () -> rig.homes.heaters().setFault(home, HeaterSimulator.Fault.NONE));
        }
    }

    /** Reconnecting takes real time, in which the fast clock would pass hours. */
    private void resumeBroker() throws Exception {
        rig.broker.resume();
        brokerDown = false;
        assertThat(rig.homes.awaitBroker()).isTrue();
        try (MqttLink observer = MqttLink.connect(rig.config.mqtt(), "observer")) {
            CountDownLatch online = new CountDownLatch(1);
            observer.subscribe("ballast/demo/status", message -> {
                if (message.text().equals("online")) {
                    online.countDown();
                }
            });
            assertThat(online.await(1, TimeUnit.MINUTES)).isTrue();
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
        for (int index = 0; index < 16; index++) {
            HomeStatus status = rig.status(index);
            Battery ratings = rig.battery(index).ratings();
            double storedKwh = rig.battery(index).storedKwh();
            furthestOutOfBandPercent =
                    Math.max(furthestOutOfBandPercent, ratings.socPercent(ratings.minKwh() - storedKwh));
            Double setpointKw = status.battery().setpointKw();
            if (setpointKw == null) {
                continue;
            }
            count("followed");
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
        for (int index = 0; index < 25; index++) {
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
        for (int index = 0; index < 25; index++) {
            Site.Home home = rig.config.site().homes().get(index);
            // A thermostat has no timeout, so one that cannot be reached keeps its last temperature.
            boolean outOfReach = home.waterHeater() != null
                    && home.waterHeater().kind() == WaterHeater.Kind.THERMOSTAT
                    && tick < heaterSoundFrom.getOrDefault(home.id(), 0);
            assertThat(
                            outOfReach
                                    ? rig.battery(index) == null
                                            || !rig.battery(index).forced()
                                    : rig.leftAlone(index))
                    .as("tick %d, %s", tick, rig.status(index))
                    .isTrue();
        }
    }

    private void soundFrom(String home, int lasting) {
        heaterSoundFrom.merge(home, tick + lasting + 2, Math::max);
    }

    private void later(int ticks, Repair repair) {
        repairs.computeIfAbsent(tick + ticks, at -> new ArrayList<>()).add(repair);
    }

    private void count(String event) {
        happened.merge(event, 1, Integer::sum);
    }
}
