package energy.ballast.device.mqtt;

import static energy.ballast.MqttPeer.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import energy.ballast.Loopback;
import energy.ballast.MqttPeer;
import energy.ballast.config.MqttConfig;
import energy.ballast.format.BadInputException;
import energy.ballast.simulation.EmbeddedBroker;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MqttLinkTest {
    /** Field case: the broker is down at start, and again later. */
    @Test
    void waitsForTheBrokerWithBoundedQueuesAndComesBackWithItsSubscriptions() throws Exception {
        try (EmbeddedBroker broker = EmbeddedBroker.start()) {
            broker.stop();
            try (MqttLink link = MqttLink.forSite(MqttConfig.open(broker.url()), "evora")) {
                List<String> heard = new CopyOnWriteArrayList<>();
                AtomicInteger made = new AtomicInteger();
                List.of("state", "event", "command", "ballast/+/status")
                        .forEach(filter -> link.subscribe(filter, message -> heard.add(message.text())));
                eventually(() -> assertThat(link.fault()).contains("Connection refused"));
                assertThat(link.send("command", "late")).isCompletedExceptionally();
                for (int tick = 1; tick <= 3000; tick++) {
                    byte[] state = ("state " + tick).getBytes(UTF_8);
                    link.retain("state", () -> {
                        made.incrementAndGet();
                        return state;
                    });
                    link.emit("event", ("event " + tick).getBytes(UTF_8));
                }

                broker.resume();
                eventually(() -> assertThat(heard).contains("online", "event 3000", "state 3000"));
                assertThat(heard).hasSize(2 + 2000).contains("event 1001");
                assertThat(made).hasValue(1);
                assertThat(link.fault()).isEmpty();

                broker.stop();
                eventually(() -> assertThat(link.connected()).isFalse());
                heard.clear();
                link.emit("event", "during the outage".getBytes(UTF_8));
                broker.resume();
                eventually(() -> assertThat(heard).contains("online", "during the outage"));
            }
        }
    }

    @Test
    void survivesAHugeMessageAndAFailingHandlerAndSaysOfflineLast() throws Exception {
        try (EmbeddedBroker broker = EmbeddedBroker.start();
                MqttPeer operator = new MqttPeer(broker.url())) {
            try (MqttLink link = MqttLink.forSite(MqttConfig.open(broker.url()), "evora")) {
                List<MqttLink.Message> heard = new CopyOnWriteArrayList<>();
                link.subscribe("prices/#", message -> {
                    throw new IllegalStateException("thrown by the test");
                });
                link.subscribe("prices/+", heard::add);
                assertThat(link.awaitConnected(MqttPeer.PATIENCE)).isTrue();

                operator.say("prices/pt", "9".repeat(3 * MqttLink.MAX_PAYLOAD_BYTES));
                operator.catchUp(link);
                assertThat(heard)
                        .singleElement()
                        .matches(message ->
                                message.oversized() && message.payload().length < 1.1 * MqttLink.MAX_PAYLOAD_BYTES);

                link.retain("ballast/evora/alarms", () -> "last words".getBytes(UTF_8));
            }
            eventually(() -> assertThat(operator.heard("ballast/evora/status")).contains("offline"));
            assertThat(operator.take("ballast/evora/"))
                    .containsExactly("status online", "alarms last words", "status offline");
        }
    }

    @Test
    void namesACertificateFileThatCannotBeUsed(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("ca.pem"), "not a certificate");
        MqttConfig config = new MqttConfig(
                URI.create("ssl://127.0.0.1:" + Loopback.freeTcpPort()), null, null, file, null, null, false, null);
        assertThatThrownBy(() -> MqttLink.forSite(config, "evora"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("ca.pem: not a PEM file");

        Files.writeString(file, "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n");
        assertThatThrownBy(() -> MqttLink.checkTls(config)).hasMessageContaining("ca.pem: certificate 1 is damaged");
    }
}
