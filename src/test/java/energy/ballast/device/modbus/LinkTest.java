package energy.ballast.device.modbus;

import static energy.ballast.model.BatteryCommand.RELEASE;
import static energy.ballast.model.BatteryCommand.atPower;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import energy.ballast.config.ModbusDevice;
import energy.ballast.device.Actuator;
import energy.ballast.device.MemoryLedger;
import energy.ballast.device.Sensor;
import energy.ballast.device.Timing;
import energy.ballast.device.modbus.FaultyProxy.Fault;
import energy.ballast.emulator.ServedUnits;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Reading;
import energy.ballast.web.report.Table;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The drivers over real sockets, with a proxy that misbehaves. */
class LinkTest {
    private static final Duration PATIENT = Duration.ofSeconds(30);
    /** For tests that wait a timeout out. What must succeed in them is tried until it does. */
    private static final Duration BRIEF = Duration.ofMillis(250);

    private final ManualTime clock = new ManualTime(Instant.EPOCH);
    private ServedUnits server;
    private FaultyProxy proxy;
    private ModbusDrivers drivers;

    @AfterEach
    void close() {
        drivers.close();
        proxy.close();
        server.close();
    }

    /** Evcc 3183 and 31909: one socket, 25 ms between requests, three units, and nothing in the site file about it. */
    @ParameterizedTest
    @CsvSource({"true", "false"})
    void aDeviceThatNeedsPausesGetsThemOnOneConnection(boolean hangsUp) throws IOException {
        AtomicLong lastNanos = new AtomicLong(System.nanoTime() - 1_000_000_000);
        AtomicLong refused = new AtomicLong();
        Hook fussy = () -> {
            if (System.nanoTime() - lastNanos.getAndSet(System.nanoTime()) < 25_000_000) {
                refused.incrementAndGet();
                throw hangsUp ? new IOException("too soon") : new Refusal(Refusal.BUSY, 0);
            }
        };
        serve(
                Map.of(
                        1,
                        hooked(Devices.froniusMeter(), fussy),
                        2,
                        hooked(Devices.froniusMeter(), fussy),
                        3,
                        hooked(Devices.froniusMeter(), fussy)),
                PATIENT);
        List<Sensor<Reading.OfMeter>> meters = IntStream.rangeClosed(1, 3)
                .mapToObj(unit -> drivers.meter(device("sunspec", unit)))
                .toList();

        await("two rounds without a refusal")
                .pollDelay(Duration.ZERO)
                .atMost(PATIENT)
                .until(() -> {
                    long before = refused.get();
                    clock.advance(Duration.ofMinutes(1));
                    return IntStream.range(0, 2).allMatch(round -> pollAll(meters)) && refused.get() == before;
                });
        assertThat(proxy.connections()).isEqualTo(1 + (hangsUp ? refused.intValue() : 0));
    }

    /** Evcc 14496 and OpenEMS 6. */
    @Test
    void oneSilentUnitOfTwentyFiveDoesNotHoldUpTheOthersAndJoinsWhenItWakes() throws IOException {
        serve(
                IntStream.rangeClosed(1, 25).boxed().collect(Collectors.toMap(unit -> unit, unit -> Devices.deye())),
                BRIEF);
        List<Sensor<Reading.OfMeter>> meters = IntStream.rangeClosed(1, 25)
                .mapToObj(unit -> drivers.meter(device("deye", unit)))
                .toList();
        Sensor<Reading.OfMeter> silent = meters.get(0);
        proxy.silence(1, true);

        int attempts = 0;
        for (int tick = 0; tick < 12; tick++) {
            clock.advance(Duration.ofSeconds(10));
            CompletableFuture<Void> asked = silent.poll();
            attempts += asked.isDone() ? 0 : 1;
            await().pollDelay(Duration.ZERO)
                    .pollInterval(Duration.ofMillis(1))
                    .atMost(PATIENT)
                    .until(() -> {
                        boolean fresh = pollAll(meters.subList(1, 25));
                        // A loaded machine can make a healthy unit miss so brief a timeout.
                        clock.advance(Duration.ofSeconds(fresh ? 0 : 5));
                        return fresh;
                    });
            asked.join();
        }
        assertThat(attempts)
                .as("of 12 ticks")
                .isBetween(1, 5 + (int) clock.uptime().toMinutes());
        assertThat(silent.latest()).isEmpty();
        assertThat(silent.readFault().orElseThrow()).endsWith("unit 1: no reply within 250 ms");

        proxy.silence(1, false);
        await().atMost(PATIENT).until(() -> {
            clock.advance(Duration.ofMinutes(1));
            return pollAll(meters);
        });
    }

    @Test
    void aLateReplyIsNotTakenForTheNextAnswer() throws IOException {
        Bank bank = new Bank().input(12, 0x4396, 0);
        serve(Map.of(1, bank), BRIEF);
        Sensor<Reading.OfMeter> meter = drivers.meter(device("eastron-sdm120", 1));
        proxy.next(Fault.LATE);
        meter.poll().join();
        assertThat(meter.latest()).isEmpty();

        await().atMost(PATIENT).until(() -> bank.reads() == 1);
        bank.input(12, 0x4448, 0);
        await().atMost(PATIENT).until(() -> {
            clock.advance(Duration.ofMinutes(1));
            return pollAll(List.of(meter));
        });
        assertThat(meter.latest().orElseThrow().gridKw()).isEqualTo(0.8);
    }

    @ParameterizedTest
    @EnumSource(names = {"DROPPED", "TRUNCATED", "GARBLED_HEADER", "NOISE", "SHORT", "DEVICE_FAILURE", "REPEATED"})
    void aSpoiltReplyIsAGapAndTheNextPollRecovers(Fault fault) throws IOException {
        Bank bank = new Bank().input(12, 0x4396, 0);
        serve(Map.of(1, bank), PATIENT);
        Sensor<Reading.OfMeter> meter = drivers.meter(device("eastron-sdm120", 1));
        IntStream.range(0, 50).forEach(poll -> meter.poll().join());
        Reading.OfMeter before = meter.latest().orElseThrow();

        bank.input(12, 0x4448, 0);
        clock.advance(Duration.ofSeconds(10));
        proxy.next(fault, fault);
        meter.poll().join();
        assertThat(meter.latest()).contains(before);
        assertThat(meter.readFault()).isPresent();

        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(1))
                .atMost(PATIENT)
                .until(() -> {
                    clock.advance(Duration.ofSeconds(10));
                    return pollAll(List.of(meter));
                });
        assertThat(meter.latest().orElseThrow().gridKw()).isEqualTo(0.8);
    }

    @Test
    void aConnectionClosedWhileIdleCostsNoReading() throws IOException {
        serve(Map.of(1, Devices.deye()), PATIENT);
        List<Sensor<Reading.OfMeter>> meter = List.of(drivers.meter(device("deye", 1)));
        IntStream.range(0, 50).forEach(poll -> pollAll(meter));
        proxy.dropConnections();

        assertThat(pollAll(meter)).isTrue();
        assertThat(proxy.connections()).isEqualTo(2);
    }

    @Test
    void aReleaseGoesBeforeReadsAndReplacesTheCommandThatWaits() throws Exception {
        CountDownLatch busy = new CountDownLatch(1);
        CountDownLatch go = new CountDownLatch(1);
        List<String> order = new CopyOnWriteArrayList<>();
        Bank victron = Devices.victron().set(2716, 0, 3500);
        serve(
                Map.of(
                        1,
                        hooked(Devices.deye(), () -> {
                            busy.countDown();
                            go.await();
                        }),
                        2,
                        hooked(Devices.deye(), () -> order.add("read")),
                        100,
                        hooked(victron, () -> order.add("release"))),
                PATIENT);
        Sensor<Reading.OfMeter> other = drivers.meter(device("deye", 2));
        Actuator<Reading.OfBattery, BatteryCommand> battery =
                drivers.battery(device("victron-gx", 100), Rig.RATINGS, new MemoryLedger());

        CompletableFuture<Void> slow = drivers.meter(device("deye", 1)).poll();
        busy.await();
        CompletableFuture<Void> read = other.poll();
        assertThat(other.poll()).as("polls do not pile up").isSameAs(read);
        CompletableFuture<Boolean> charge = battery.apply(atPower(2));
        CompletableFuture<Boolean> release = battery.apply(RELEASE);
        go.countDown();

        CompletableFuture.allOf(slow, read).join();
        assertThat(List.of(charge.join(), release.join())).containsExactly(false, true);
        assertThat(order.stream().distinct()).containsExactly("release", "read");
        assertThat(victron.takeWrites()).containsExactly("2716=0,0");
    }

    @Test
    void underSteadyFaultsNoReadingIsWrongAndTheUsersRegistersComeBack() throws IOException {
        Bank bank = Devices.fronius();
        serve(Map.of(1, bank), PATIENT);
        Actuator<Reading.OfBattery, BatteryCommand> battery =
                drivers.battery(device("sunspec", 1), Rig.RATINGS, new MemoryLedger());
        IntStream.range(0, 20).forEach(poll -> battery.poll().join());
        proxy.spoil(0.05, 0);
        Random random = new Random(3);
        for (int tick = 0; tick < 300; tick++) {
            clock.advance(Duration.ofMinutes(2));
            int percent = random.nextInt(-100, 101);
            battery.poll().join();
            Reading.OfBattery reading = battery.latest().orElseThrow();
            assertThat(reading).isEqualTo(new Reading.OfBattery(reading.uptime(), 62.5, -1.2, 0.8));
            if (battery.apply(atPower(percent / 20.0)).join()) {
                assertThat((int) (short) bank.get(40356)).isBetween(100 * percent - 100, 100 * percent + 100);
            }
        }
        proxy.spoil(0, 0);
        clock.advance(Duration.ofMinutes(15));

        assertThat(battery.apply(RELEASE).join()).isTrue();
        assertThat(bank.holding()).isEqualTo(Devices.fronius().holding());
        assertThat(proxy.faults()).isGreaterThan(50);
    }

    @Test
    void futuresCompleteWhenNothingListensAndAfterClosing() throws IOException {
        serve(Map.of(), PATIENT);
        Actuator<Reading.OfBattery, BatteryCommand> battery =
                drivers.battery(device("sunspec", 1), Rig.RATINGS, new MemoryLedger());
        proxy.close();
        assertThat(battery.apply(atPower(1)).join()).isFalse();
        assertThat(battery.writeFault()).isPresent();

        drivers.close();
        battery.poll().join();
        assertThat(battery.readFault().orElseThrow()).endsWith("the driver is closed");
        assertThat(battery.apply(RELEASE).join()).isFalse();
    }

    private void serve(Map<Integer, Unit> units, Duration timeout) throws IOException {
        server = new ServedUnits(units);
        proxy = new FaultyProxy(server.port(), 1);
        drivers = new ModbusDrivers(Profiles.shipped(), new Timing(clock, Duration.ofMinutes(10), timeout));
    }

    private ModbusDevice device(String driver, int unit) {
        return new ModbusDevice(
                driver,
                new ModbusDevice.Tcp("127.0.0.1", proxy.port()),
                unit,
                null,
                false,
                false,
                Duration.ofMinutes(1));
    }

    /** Returns whether every meter has a reading of this moment. */
    private boolean pollAll(List<Sensor<Reading.OfMeter>> meters) {
        meters.stream().map(Sensor::poll).toList().forEach(CompletableFuture::join);
        return meters.stream()
                .allMatch(meter -> meter.readFault().isEmpty()
                        && meter.latest()
                                .filter(reading -> reading.uptime().equals(clock.uptime()))
                                .isPresent());
    }

    private interface Hook {
        void beforeRead() throws IOException, InterruptedException;
    }

    private static Unit hooked(Bank bank, Hook hook) {
        return new Unit() {
            @Override
            public int[] read(Table table, int address, int count) throws IOException {
                try {
                    hook.beforeRead();
                } catch (InterruptedException e) {
                    throw new IOException(e);
                }
                return bank.read(table, address, count);
            }

            @Override
            public void write(int address, int... words) throws IOException {
                bank.write(address, words);
            }
        };
    }
}
