package energy.ballast.device.heater;

import static energy.ballast.MqttPeer.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.Program;
import energy.ballast.config.HeaterDevice;
import energy.ballast.config.Secret;
import energy.ballast.device.Actuator;
import energy.ballast.device.MemoryLedger;
import energy.ballast.device.Sensor;
import energy.ballast.device.Timing;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Reading;
import energy.ballast.simulation.HeaterRig;
import java.io.IOException;
import java.net.BindException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The CoAP driver against libcoap's server, whose resources are made by libcoap's client. */
class LibcoapIT {
    @TempDir
    Path folder;

    private final ManualTime time = new ManualTime(Instant.EPOCH);
    private final HeaterDrivers drivers = new HeaterDrivers(null, Timing.standard(time));
    private final List<Server> servers = new ArrayList<>();

    /** Listens in plain on its port, and with DTLS on the next. */
    private final class Server {
        final int port = freePorts();
        final String key;
        Program program;

        Server(String key, String temperature) throws Exception {
            this.key = key;
            servers.add(this);
            start(temperature);
        }

        void start(String temperature) throws Exception {
            program = new Program(
                    folder,
                    List.of(
                            "coap-server-openssl",
                            "-A",
                            "127.0.0.1",
                            "-p",
                            Integer.toString(port),
                            "-d",
                            "10",
                            "-k",
                            key));
            eventually(() -> assertThat(client("-B 1", "")).contains("libcoap"));
            client("-m put -e " + temperature, "3303/0/5700");
            client("-m put -e 57", "3308/0/5900");
        }

        String client(String options, String path) throws IOException, InterruptedException {
            return Program.run(
                            folder,
                            "coap-client-notls -a 127.0.0.1 " + options + " coap://127.0.0.1:" + port + "/" + path)
                    .strip();
        }

        Actuator<Reading.OfHeater, HeaterCommand> driver(String usedKey) {
            HeaterDevice device = usedKey == null
                    ? new HeaterDevice.Coap(URI.create("coap://127.0.0.1:" + port), null, Duration.ofMinutes(15))
                    : new HeaterDevice.Coap(
                            URI.create("coaps://127.0.0.1:" + (port + 1)),
                            new HeaterDevice.PreSharedKey("gateway", new Secret(usedKey)),
                            Duration.ofMinutes(15));
            return drivers.open(device, HeaterRig.heater(device), new MemoryLedger());
        }
    }

    private static int freePorts() throws IOException {
        for (int attempt = 1; ; attempt++) {
            try (DatagramSocket next = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                    DatagramSocket first =
                            new DatagramSocket(next.getLocalPort() - 1, InetAddress.getLoopbackAddress())) {
                return first.getLocalPort();
            } catch (BindException taken) {
                if (attempt == 20) {
                    throw taken;
                }
            }
        }
    }

    @AfterEach
    void stop() {
        drivers.close();
        servers.forEach(server -> server.program.close());
    }

    private void awaitTemperature(Sensor<Reading.OfHeater> driver, double celsius) {
        eventually(() -> {
            time.advance(Duration.ofMinutes(1));
            driver.poll().join();
            assertThat(driver.latest())
                    .as("%s", driver.readFault())
                    .contains(new Reading.OfHeater(time.uptime(), celsius, null, null));
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void readsObservesSetsRestoresAndOutlivesTheServersRestart(boolean secure) throws Exception {
        Server server = new Server("open-sesame", "54.5");
        var driver = server.driver(secure ? "open-sesame" : null);
        awaitTemperature(driver, 54.5);

        server.client("-m put -e 56", "3303/0/5700");
        eventually(() -> assertThat(driver.latest().orElseThrow().temperatureC())
                .as("without a poll")
                .isEqualTo(56));

        assertThat(driver.apply(new HeaterCommand.Thermostat(47.5)).join()).isTrue();
        assertThat(server.client("-m get", "3308/0/5900")).isEqualTo("47.5");
        assertThat(driver.apply(new HeaterCommand.Release()).join()).isTrue();
        assertThat(server.client("-m get", "3308/0/5900")).isEqualTo("57");

        server.program.close();
        server.start("41");
        awaitTemperature(driver, 41);
    }

    @Test
    void readsAndWritesSenmlAtAnotherInstance() throws Exception {
        Server server = new Server("unused", "0");
        server.client("-m delete", "3303/0/5700");
        server.client("-m put -t 110 -e [{\"bn\":\"/3303/4/\",\"n\":\"5700\",\"v\":54.5}]", "3303/4/5700");
        server.client("-m put -t 110 -e [{\"n\":\"5900\",\"v\":57}]", "3308/0/5900");
        var driver = server.driver(null);

        awaitTemperature(driver, 54.5);
        assertThat(driver.apply(new HeaterCommand.Thermostat(47.5)).join()).isTrue();
        assertThat(server.client("-m get", "3308/0/5900")).isEqualTo("[{\"n\":\"/3308/0/5900\",\"v\":47.5}]");
    }

    @Test
    void devicesMayShareAnIdentityButAWrongKeyReadsNothing() throws Exception {
        var first = new Server("first-key", "51").driver("first-key");
        var second =
                new Server("second-key", "52").driver("0x" + HexFormat.of().formatHex("second-key".getBytes(UTF_8)));
        var wrong = new Server("third-key", "53").driver("first-key");
        Stream.of(first, second, wrong).map(Sensor::poll).toList().forEach(CompletableFuture::join);

        awaitTemperature(first, 51);
        awaitTemperature(second, 52);
        assertThat(wrong.latest()).isEmpty();
        assertThat(wrong.readFault().orElseThrow()).contains("wrong key");
    }
}
