package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.config.HeaterDevice;
import energy.ballast.config.HomeDevices;
import energy.ballast.config.ModbusDevice;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.emulator.HeaterEndpoint;
import energy.ballast.emulator.HeaterSimulator;
import energy.ballast.model.Alarm;
import energy.ballast.store.Outsider;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What goes wrong in the soak, and when it is put right. Faults end before their day does. */
final class SoakFaults {
    static final int TICKS_A_DAY = 480;
    private static final int LAST_TICK = TICKS_A_DAY - 100;
    /** Replies go on being spoilt, so a release may need more than one start. */
    private static final int ATTEMPTS = 20;

    private interface Deed {
        void make() throws Exception;
    }

    private final SiteRig rig;
    private final Random random;
    private final Consumer<String> count;
    private final NavigableMap<Integer, List<Deed>> repairs = new TreeMap<>();
    private final Map<String, Integer> heaterSoundFrom = new HashMap<>();
    private final Map<String, Deed> upsets = new TreeMap<>(Map.of(
            "spoilt site file", this::spoilSiteFile,
            "removed devices", this::removeDevices,
            "lost database", this::loseDatabase,
            "locked database", this::lockDatabase,
            "broker stops first", this::stopBrokerFirst));
    private final Deque<String> dueToday = new ArrayDeque<>();
    private int tick;
    private int clockTick;
    private int upsetTick;
    private boolean overheatsToday;
    private boolean brokerDown;
    private @Nullable String overheated;

    SoakFaults(SiteRig rig, Random random, Consumer<String> count) {
        this.rig = rig;
        this.random = random;
        this.count = count;
    }

    /** The faults that happen once on each day. */
    List<String> daily() {
        return List.copyOf(upsets.keySet());
    }

    /** Whether a home's heater has been within reach for long enough to have had its command. */
    boolean heaterSound(String home) {
        return tick >= heaterSoundFrom.getOrDefault(home, 0);
    }

    /** Whether a home's relay has cut out, or the gateway has yet to hear that it is back. */
    boolean cutOut(String home) {
        return home.equals(overheated)
                || (!heaterSound(home)
                        && rig.status().alarms().stream()
                                .anyMatch(alarm ->
                                        alarm.kind() == Alarm.Kind.PROTECTION_TRIPPED && home.equals(alarm.home())));
    }

    void before(int next) throws Exception {
        tick = next;
        int ofDay = tick % TICKS_A_DAY;
        if (ofDay == 0) {
            clockTick = random.nextInt(LAST_TICK);
            List<String> shuffled = new ArrayList<>(daily());
            Collections.shuffle(shuffled, random);
            dueToday.addAll(shuffled);
            overheatsToday = true;
            upsetTick = tick + random.nextInt(10, 60);
        }
        for (Deed repair : repairs.getOrDefault(tick, List.of())) {
            repair.make();
        }
        repairs.remove(tick);
        // These begin with all else well, so that their outcome can be required at once.
        boolean well =
                ofDay < TICKS_A_DAY - 40 && repairs.isEmpty() && !rig.alarms().contains(Alarm.Kind.CLOCK_UNTRUSTED);
        if (well && overheatsToday && closedRelays().findAny().isPresent()) {
            overheatsToday = false;
            overheat(any(closedRelays()));
        } else if (well && !dueToday.isEmpty() && tick >= upsetTick) {
            count.accept(dueToday.peek());
            upsets.get(dueToday.remove()).make();
            upsetTick = tick + random.nextInt(20, 70);
        }
        if (ofDay == clockTick) {
            stepClock();
        }
        if (ofDay < LAST_TICK) {
            breakSomething();
        }
    }

    /** On odd days backwards, which the gateway must never believe; on even days forwards. */
    private void stepClock() {
        Duration step =
                Duration.ofMinutes(3L * random.nextInt(10, 400)).multipliedBy(tick / TICKS_A_DAY % 2 == 0 ? -1 : 1);
        rig.clock.stepTo(rig.clock.now().plus(step));
        count.accept("clock step");
        later(random.nextInt(8, 20), () -> rig.clock.stepTo(rig.clock.now().minus(step)));
    }

    private void breakSomething() {
        double dice = random.nextDouble();
        int lasting = random.nextInt(1, 8);
        if (dice < 0.006 && !brokerDown) {
            count.accept("broker restart");
            brokerDown = true;
            rig.broker.stop();
            rig.homes.heaters().homes().forEach(home -> soundFrom(home, lasting));
            later(lasting, () -> {
                resumeBroker();
                awaitGateway();
            });
        } else if (dice < 0.02) {
            count.accept("dropped connections");
            rig.proxy.dropConnections();
        } else if (dice < 0.03) {
            count.accept("silent unit");
            int unit = any(rig.config.devices().stream()
                    .filter(home -> home.battery() != null)
                    .flatMap(home -> Stream.of(home.battery(), home.meter(), home.pv()))
                    .filter(Objects::nonNull)
                    .map(device -> ((ModbusDevice) device).unit()));
            rig.proxy.silence(unit, true);
            later(lasting, () -> rig.proxy.silence(unit, false));
        } else if (dice < 0.045) {
            count.accept("heater fault");
            String home = any(rig.homes.heaters().homes().stream().filter(one -> !one.equals(overheated)));
            rig.homes
                    .heaters()
                    .setFault(
                            home,
                            any(Stream.of(
                                    HeaterSimulator.Fault.SILENT,
                                    HeaterSimulator.Fault.GARBLED,
                                    HeaterSimulator.Fault.LATE)));
            soundFrom(home, lasting);
            later(lasting, () -> rig.homes.heaters().setFault(home, HeaterSimulator.Fault.NONE));
        }
    }

    private void spoilSiteFile() throws Exception {
        rig.crash();
        for (int start = 0; !rig.releaseWithoutSiteFile().isEmpty(); start++) {
            assertThat(start).as("starts at tick %d", tick).isLessThan(ATTEMPTS);
        }
        assertAllLeftAlone();
        start();
    }

    private void removeDevices() throws Exception {
        rig.crash();
        List<HomeDevices> devices = rig.config.devices();
        rig.configure(
                false,
                devices.stream()
                        .map(home -> new HomeDevices(home.home(), null, null, null))
                        .toList());
        rig.start();
        for (int ticks = 0; rig.alarms().contains(Alarm.Kind.LEFT_FORCED); ticks++) {
            assertThat(ticks).as("%s", rig.status().alarms()).isLessThan(ATTEMPTS);
            rig.step();
        }
        assertAllLeftAlone();
        rig.stop();
        rig.configure(false, devices);
        start();
    }

    /** An owner's setting that is lost with it shows whenever the devices are next found released. */
    private void loseDatabase() throws Exception {
        rig.crash();
        if (random.nextBoolean()) {
            Files.delete(rig.database());
        } else {
            Files.writeString(rig.database(), "not a database ".repeat(500));
        }
        start();
    }

    private void lockDatabase() throws Exception {
        Outsider other = new Outsider(rig.database());
        other.run("BEGIN EXCLUSIVE");
        later(random.nextInt(1, 4), other::close);
    }

    /** As on a machine that stops in the wrong order. What needs no broker is released, and the relays' leases run out. */
    private void stopBrokerFirst() throws Exception {
        rig.broker.stop();
        rig.stop();
        rig.run(rig.tick.multipliedBy(SoakIT.TICKS_TO_REVERT));
        assertAllLeftAlone();
        resumeBroker();
        start();
    }

    private Stream<String> closedRelays() {
        return IntStream.range(0, rig.homes.homes().size())
                .filter(home -> rig.config.devices().get(home).waterHeater() instanceof HeaterDevice.Tasmota
                        && rig.tank(home).supplied()
                        && rig.status(home).waterHeater().setpointKw() != null)
                .mapToObj(home -> rig.status(home).id());
    }

    private void overheat(String home) {
        HeaterEndpoint relay = rig.homes.heaters().heater(home);
        int before = relay.overruled();
        overheated = home;
        relay.overheat(true);
        later(random.nextInt(12, 24), () -> {
            // The gateway does so only if the cause was lost on the way, and then finds out.
            assertThat(relay.overruled() - before).as("tick %d, %s", tick, home).isLessThanOrEqualTo(2);
            if (rig.alarms().contains(Alarm.Kind.PROTECTION_TRIPPED)) {
                count.accept("protection alarm");
            }
            relay.overheat(false);
            relay.pressOn();
            overheated = null;
            // A press that nobody heard shows in the next report.
            soundFrom(home, 10);
        });
    }

    private void assertAllLeftAlone() {
        // The simulated inverters act on their registers when time passes.
        rig.homes.catchUp();
        assertThat(IntStream.range(0, rig.homes.homes().size()).filter(home -> !rig.leftAlone(home)))
                .as("forced at tick %d", tick)
                .isEmpty();
    }

    private void start() throws Exception {
        rig.open();
        awaitGateway();
        rig.gateway.step();
        rig.homes.heaters().homes().forEach(home -> soundFrom(home, 0));
    }

    private void resumeBroker() throws Exception {
        rig.broker.resume();
        brokerDown = false;
        assertThat(rig.homes.awaitBroker()).isTrue();
    }

    /** Connecting takes real time, in which the fast clock would pass hours. */
    private void awaitGateway() throws InterruptedException {
        try (MqttLink observer = MqttLink.connect(rig.config.mqtt(), "observer")) {
            CountDownLatch online = new CountDownLatch(1);
            observer.subscribe(MqttLink.siteTopic(rig.config.site().id()) + "status", message -> {
                if (message.text().equals("online")) {
                    online.countDown();
                }
            });
            assertThat(online.await(1, TimeUnit.MINUTES)).isTrue();
        }
    }

    private <T> T any(Stream<T> choices) {
        List<T> all = choices.toList();
        return all.get(random.nextInt(all.size()));
    }

    private void soundFrom(String home, int lasting) {
        heaterSoundFrom.merge(home, tick + lasting + 2, Math::max);
    }

    private void later(int ticks, Deed repair) {
        repairs.computeIfAbsent(tick + ticks, at -> new ArrayList<>()).add(repair);
    }
}
