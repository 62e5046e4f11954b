package energy.ballast.simulation;

import energy.ballast.Loopback;
import energy.ballast.config.HeaterDevice;
import energy.ballast.device.Actuator;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.Reading;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** Times lock-step rounds over simulated heaters. Arguments: heaters, rounds and, optionally, a broker's URL. */
public final class HeaterBenchmark {
    private HeaterBenchmark() {}

    public static void main(String[] arguments) throws Exception {
        int count = Integer.parseInt(arguments[0]);
        int rounds = Integer.parseInt(arguments[1]);
        int port = Loopback.freeUdpPort();
        List<HeaterDevice> devices = IntStream.range(0, count)
                .<HeaterDevice>mapToObj(index -> index % 2 == 0
                        ? new HeaterDevice.Tasmota("tank" + index, null, null, HeaterRig.MAX_AGE)
                        : new HeaterDevice.Coap(
                                URI.create("coap://127.0.0.1:" + port + "/h" + index), null, HeaterRig.MAX_AGE))
                .toList();
        try (EmbeddedBroker broker = EmbeddedBroker.start();
                HeaterRig rig = new HeaterRig(
                        arguments.length > 2 ? URI.create(arguments[2]) : broker.url(),
                        Duration.ofSeconds(3),
                        devices)) {
            List<Actuator<Reading.OfHeater, HeaterCommand>> drivers =
                    IntStream.range(0, count).mapToObj(rig::driver).toList();
            double[] millis = new double[rounds];
            long faults = 0;
            for (int round = 0; round < rounds; round++) {
                long start = System.nanoTime();
                faults += round(rig, drivers, round / 30 % 2 == 0);
                millis[round] = (System.nanoTime() - start) / 1e6;
            }
            Arrays.sort(millis);
            System.gc();
            System.out.printf(
                    Locale.ROOT,
                    "%d heaters: median %.1f ms a round, slowest %.0f ms, %d faults, %d threads, %d MB of heap%n",
                    count,
                    millis[rounds / 2],
                    millis[rounds - 1],
                    faults,
                    Thread.activeCount(),
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20);
        }
    }

    private static long round(HeaterRig rig, List<Actuator<Reading.OfHeater, HeaterCommand>> drivers, boolean heat) {
        rig.advance(1, 0.3);
        drivers.stream().map(Actuator::poll).toList().forEach(CompletableFuture::join);
        IntStream.range(0, drivers.size())
                .mapToObj(index -> drivers.get(index)
                        .apply(
                                index % 2 == 0
                                        ? new HeaterCommand.Relay(heat)
                                        : new HeaterCommand.Thermostat(heat ? 65 : 45)))
                .toList()
                .forEach(CompletableFuture::join);
        return drivers.stream()
                .filter(driver ->
                        driver.readFault().isPresent() || driver.writeFault().isPresent())
                .count();
    }
}
