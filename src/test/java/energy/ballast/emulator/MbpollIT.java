package energy.ballast.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.Loopback;
import energy.ballast.config.HomeDevices;
import energy.ballast.config.ModbusDevice;
import energy.ballast.device.modbus.Mbpoll;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.model.Battery;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Site;
import energy.ballast.replay.SimulatedHome;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A client that we did not write finds its way through the simulated inverter, and commands it. */
class MbpollIT {
    @Test
    void readsAndForcesTheSimulatedBattery(@TempDir Path folder) throws Exception {
        int port = Loopback.freeTcpPort();
        SimulatedHome home = new SimulatedHome(new Site.Home("h01", 3, null, true, Battery.paper(10, 4), null));
        ModbusDevice device = new ModbusDevice(
                "sunspec", new ModbusDevice.Tcp("127.0.0.1", port), 200, null, false, false, Duration.ofMinutes(1));
        String unit = "-p " + port + " -a 200 -r ";
        try (ModbusSimulator simulator = ModbusSimulator.start(
                List.of(new HomeDevices("h01", device, device, null)),
                List.of(home),
                Profiles.shipped(),
                new ManualTime(Instant.EPOCH))) {
            assertThat(Mbpoll.read(folder, unit + "40000 -c 2 127.0.0.1"))
                    .isEqualTo(Map.of(40000, 0x5375, 40001, 0x6E53));
            Map<Integer, Integer> models = new LinkedHashMap<>();
            for (int at = 40002; !models.containsKey(0xFFFF); ) {
                Map<Integer, Integer> header = Mbpoll.read(folder, unit + at + " -c 2 127.0.0.1");
                models.put(header.get(at), at);
                at += 2 + header.get(at + 1);
            }
            assertThat(models.keySet()).containsExactly(1, 103, 120, 160, 124, 203, 0xFFFF);
            int storage = models.get(124);
            assertThat(Mbpoll.read(folder, unit + storage + " -c 26 127.0.0.1"))
                    .containsAllEntriesOf(Map.of(storage + 2, 4000, storage + 8, 5500, storage + 22, 0xFFFE));

            Mbpoll.run(folder, unit + (storage + 12) + " 127.0.0.1 5000 60536");
            Mbpoll.run(folder, unit + (storage + 5) + " 127.0.0.1 3");
            home.advance(0.01, 2.5, 0, 0);

            assertThat(home.battery().powerKw()).isEqualTo(-2);
            assertThat(Mbpoll.read(folder, unit + (models.get(203) + 18) + " 127.0.0.1"))
                    .containsValue(500);
        }
    }
}
