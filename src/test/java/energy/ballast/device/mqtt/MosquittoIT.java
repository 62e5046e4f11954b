package energy.ballast.device.mqtt;

import static energy.ballast.MqttPeer.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import energy.ballast.Loopback;
import energy.ballast.Mosquitto;
import energy.ballast.MqttPeer;
import energy.ballast.Program;
import energy.ballast.config.MqttConfig;
import energy.ballast.config.Secret;
import energy.ballast.format.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The link against Mosquitto, in plain and over TLS, with certificates that OpenSSL makes. */
class MosquittoIT {
    @TempDir
    static Path folder;

    @BeforeAll
    static void makeCredentials() throws Exception {
        for (String authority : List.of("ca", "stranger")) {
            Program.run(
                    folder,
                    "openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=%1$s -keyout %1$s.key -out %1$s.pem"
                            .formatted(authority));
        }
        String curve = "ec -pkeyopt ec_paramgen_curve:P-256";
        issue("broker", curve, "ca", "IP:127.0.0.1");
        issue("misnamed", curve, "ca", "DNS:broker.invalid");
        issue("rsa", "rsa:2048", "ca", "DNS:gateway.invalid");
        issue("ec", curve, "ca", "DNS:gateway.invalid");
        issue("forged", curve, "stranger", "DNS:gateway.invalid");
        Program.run(folder, "openssl pkey -traditional -in rsa.key -out rsa-old.key");
        Program.run(folder, "openssl pkey -traditional -in ec.key -out ec-old.key");
        Program.run(folder, "openssl pkey -aes128 -passout pass:secret -in ec.key -out locked.key");
        Program.run(folder, "mosquitto_passwd -c -b passwords gateway open-sesame");
    }

    private static void issue(String name, String algorithm, String authority, String subject) throws Exception {
        Program.run(
                folder,
                ("openssl req -x509 -newkey %2$s -nodes -days 2 -subj /CN=%1$s -keyout %1$s.key -out %1$s.pem -CA %3$s.pem -CAkey %3$s.key"
                                + " -addext subjectAltName=%4$s -addext basicConstraints=CA:FALSE")
                        .formatted(name, algorithm, authority, subject));
    }

    private static Mosquitto tlsBroker(String certificate, String... access) throws IOException {
        return new Mosquitto(
                folder,
                "cafile ca.pem",
                "certfile " + certificate + ".pem",
                "keyfile " + certificate + ".key",
                String.join("\n", access));
    }

    private static MqttLink link(int port, String password, String authority, String certificate, String key) {
        return MqttLink.forSite(
                new MqttConfig(
                        URI.create("ssl://127.0.0.1:" + port),
                        password == null ? null : "gateway",
                        password == null ? null : new Secret(password),
                        file(authority),
                        file(certificate),
                        file(key),
                        false,
                        null),
                "evora");
    }

    private static Path file(String name) {
        return name == null ? null : folder.resolve(name);
    }

    private static void assertOutcome(MqttLink link, String fault) throws InterruptedException {
        try (link) {
            if (fault == null) {
                List<String> heard = new CopyOnWriteArrayList<>();
                link.subscribe("ballast/evora/status", message -> heard.add(message.text()));
                eventually(() -> assertThat(heard).as("%s", link.fault()).contains("online"));
            } else {
                eventually(() -> assertThat(link.fault().orElse(""))
                        .containsPattern(fault)
                        .doesNotContain("sesame"));
                assertThat(link.connected()).isFalse();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "broker, ca.pem, open-sesame,",
        "broker, ca.pem, shut-sesame, refuses the user name",
        "broker, ca.pem,, refuses the user name",
        "broker, stranger.pem, open-sesame, not signed by an authority",
        "broker,, open-sesame, not signed by an authority",
        "misnamed, ca.pem, open-sesame, TLS failed.*127.0.0.1"
    })
    void withAPassword(String certificate, String authority, String password, String fault) throws Exception {
        try (Mosquitto broker = tlsBroker(certificate, "password_file passwords")) {
            assertOutcome(link(broker.port(), password, authority, null, null), fault);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "rsa.pem, rsa.key,",
        "rsa.pem, rsa-old.key,",
        "ec.pem, ec.key,",
        "ec.pem, ec-old.key,",
        "forged.pem, forged.key, TLS failed",
        ",, TLS failed"
    })
    void withAClientCertificate(String certificate, String key, String fault) throws Exception {
        try (Mosquitto broker = tlsBroker("broker", "require_certificate true", "use_identity_as_username true")) {
            assertOutcome(link(broker.port(), null, "ca.pem", certificate, key), fault);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "locked.key, has a passphrase",
        "rsa.key, does not belong to the certificate",
        "forged.key, does not belong to the certificate",
        "ec.pem, not a PEM file"
    })
    void aKeyThatCannotWorkIsBadInput(String key, String cause) throws IOException {
        int port = Loopback.freeTcpPort();
        assertThatThrownBy(() -> link(port, null, "ca.pem", "ec.pem", key))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(key, cause);
    }

    @Test
    void theBrokerSaysOfflineForAGatewayThatIsKilled() throws Exception {
        try (Mosquitto broker = new Mosquitto(folder)) {
            try (Program gateway = new Program(
                    folder,
                    List.of(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-cp",
                            System.getProperty("java.class.path"),
                            Gateway.class.getName(),
                            broker.url().toString()))) {
                assertThat(broker.firstMessage("ballast/evora/status"))
                        .as(gateway.output())
                        .isEqualTo("online");
            }
            eventually(() ->
                    assertThat(broker.firstMessage("ballast/evora/status")).isEqualTo("offline"));
        }
    }

    @Test
    void aScanFindsEveryRetainedTopicOfALargeSiteAndThenStopsListening() throws Exception {
        try (Mosquitto broker = new Mosquitto(folder);
                MqttPeer operator = new MqttPeer(broker.url());
                MqttLink link = MqttLink.forSite(MqttConfig.open(broker.url()), "evora")) {
            IntStream.range(0, 4000).forEach(home -> link.retain("homes/" + home, () -> new byte[200]));
            operator.last("homes/3999");
            Set<String> found = ConcurrentHashMap.newKeySet();

            link.scanRetained("homes/+", message -> found.add(message.topic()));
            eventually(() -> assertThat(found).hasSize(4000));

            operator.retain("homes/new", "x");
            operator.catchUp(link);
            assertThat(found).hasSize(4000);
        }
    }

    /** Holds a link until it is killed. */
    public static final class Gateway {
        private Gateway() {}

        public static void main(String[] arguments) throws IOException {
            try (MqttLink link = MqttLink.forSite(MqttConfig.open(URI.create(arguments[0])), "evora")) {
                System.in.transferTo(OutputStream.nullOutputStream());
            }
        }
    }

    @Test
    void aMessagePastTheBrokersLimitDoesNotCutOffTheRest() throws Exception {
        try (Mosquitto broker = new Mosquitto(folder, "allow_anonymous true", "max_packet_size 2000");
                MqttLink link = MqttLink.forSite(MqttConfig.open(broker.url()), "limited")) {
            Set<String> heard = ConcurrentHashMap.newKeySet();
            link.subscribe("state/+", message -> heard.add(message.topic()));
            Runnable publish = () -> IntStream.range(0, 21)
                    .forEach(index -> link.retain("state/" + index, () -> new byte[index == 10 ? 5000 : 50]));
            AtomicInteger connections = new AtomicInteger();
            link.onConnect(connections::incrementAndGet);
            link.onConnect(publish);
            publish.run();

            AtomicInteger rounds = new AtomicInteger();
            MqttPeer.eventually(() -> {
                int before = connections.get();
                String last = "state/round" + rounds.incrementAndGet();
                heard.clear();
                publish.run();
                link.retain(last, () -> new byte[1]);
                MqttPeer.eventually(() -> assertThat(heard).contains(last));
                assertThat(connections).hasValue(before);
                assertThat(heard)
                        .containsAll(IntStream.range(0, 21)
                                .filter(index -> index != 10)
                                .mapToObj(index -> "state/" + index)
                                .toList());
            });
        }
    }
}
