package energy.ballast.config;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URL;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What operators see and keep: the broker, the status page and the history. */
final class OperatorKeys {
    private static final String LOCAL_BROKER = "tcp://127.0.0.1:1883";
    private static final String OCTET = "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";

    private static final Key<URI> URL = Key.of(
            "url",
            Secrets.url(LOCAL_BROKER, "tcp", "ssl", "mqtt", "mqtts").map(OperatorKeys::asPahoSpellsIt),
            URI.create(LOCAL_BROKER),
            "The broker: tcp://, or ssl:// for TLS.");
    private static final Key<String> USERNAME = Key.optional("username", Types.TEXT, "The user name.");
    private static final Key<Secret> PASSWORD = Key.optional("password", Secrets.SECRET, "The password.");
    private static final Key<Path> CA_FILE =
            Key.optional("ca_file", Types.EXISTING_FILE, "The PEM authority to trust. By default the system's.");
    private static final Key<Path> CERTIFICATE_FILE =
            Key.optional("certificate_file", Types.EXISTING_FILE, "The PEM client certificate.");
    private static final Key<Path> KEY_FILE = Key.optional("key_file", Types.EXISTING_FILE, "Its PEM private key.");
    private static final Key<Boolean> COMMANDS = Key.of("commands", Types.FLAG, false, "Accept operators' commands.");
    private static final Key<String> PREFIX = Key.of("prefix", Types.TOPIC, "homeassistant", "Its discovery prefix.");
    private static final Key<Optional<String>> HOME_ASSISTANT = Key.optional(
            "home_assistant",
            KeyBlock.of(block -> block.get(PREFIX), PREFIX).switchable(false),
            "Announce each home's sensors to Home Assistant.");

    static final Type<MqttConfig> MQTT = KeyBlock.of(
            OperatorKeys::mqtt, URL, USERNAME, PASSWORD, CA_FILE, CERTIFICATE_FILE, KEY_FILE, COMMANDS, HOME_ASSISTANT);

    // A name would make reading the file wait for DNS.
    private static final Key<String> HOST = Key.of(
            "host",
            Types.matching(
                    "localhost|(" + OCTET + "\\.){3}" + OCTET + "|[0-9A-Fa-f]*:[0-9A-Fa-f]*:[0-9A-Fa-f:]*",
                    "must be an IP address of this machine, such as 127.0.0.1, or 0.0.0.0 for all"),
            "127.0.0.1",
            "The IP address to listen on; 0.0.0.0 for all.");
    private static final Key<Integer> PORT =
            Key.of("port", Types.integer(0, 65535, ""), SiteConfig.WEB_PORT, "The port; 0 for any free one.");

    private static final int SHORT_PASSWORD = 8;
    private static final Key<Secret> WEB_PASSWORD = Key.optional(
            "password",
            Secrets.SECRET,
            "Turns on the page's actions. Beyond loopback, nothing is shown without it. By default none.");
    static final Type<Page> WEB = KeyBlock.of(block -> new Page(web(block), password(block)), HOST, PORT, WEB_PASSWORD);

    private static final Key<String> FLEET =
            Key.required("fleet", Types.ID, "The fleet's id, as its aggregator gives it.");
    private static final Key<MqttConfig> FLEET_MQTT =
            Key.optional("mqtt", MQTT.sameAs("mqtt"), "The fleet's broker, if it is not the site's own.");
    private static final Key<Boolean> ENABLED =
            Key.of("enabled", Types.FLAG, true, "Set it to false to leave the fleet.");
    static final Type<SiteConfig.Aggregator> AGGREGATOR = KeyBlock.of(
            block -> new SiteConfig.Aggregator(block.get(FLEET), block.find(FLEET_MQTT), block.get(ENABLED)),
            FLEET,
            FLEET_MQTT,
            ENABLED);

    record Page(InetSocketAddress address, @Nullable Secret password) {}

    private static final Retention USUAL = Retention.DEFAULT;
    private static final Type<Integer> DAYS = Types.integer(1, 36_500, "days");
    private static final Key<Integer> FULL = Key.of(
            "full_days",
            Types.integer(2, 36_500, "days"),
            (int) USUAL.full().toDays(),
            "Samples older than this are thinned.");
    private static final Key<Integer> THINNED = Key.of(
            "thinned_minutes",
            Types.oneOf(List.of(5, 10, 15, 30, 60)),
            (int) USUAL.thinnedStep().toMinutes(),
            "Thinning leaves one sample in this time.");
    private static final Key<Integer> REPLANS = Key.of(
            "replan_days", DAYS, (int) USUAL.replans().toDays(), "How long a re-plan keeps its case and schedules.");
    private static final Key<Integer> PLANS =
            Key.of("plan_days", DAYS, (int) USUAL.plans().toDays(), "How long any plan keeps them.");

    static final Type<Retention> RETENTION = KeyBlock.of(
            block -> new Retention(
                    Duration.ofDays(block.get(FULL)),
                    Duration.ofMinutes(block.get(THINNED)),
                    Duration.ofDays(block.get(REPLANS)),
                    Duration.ofDays(block.get(PLANS))),
            FULL,
            THINNED,
            REPLANS,
            PLANS);

    private OperatorKeys() {}

    private static URI asPahoSpellsIt(URI url) {
        boolean tls = List.of("ssl", "mqtts").contains(url.getScheme());
        return URI.create((tls ? "ssl://" : "tcp://") + url.getHost() + ":"
                + (url.getPort() > 0 ? url.getPort() : tls ? 8883 : 1883));
    }

    private static MqttConfig mqtt(Setting block) {
        URI url = block.get(URL);
        boolean tls = url.getScheme().equals("ssl");
        if (!tls && Stream.of(CA_FILE, CERTIFICATE_FILE, KEY_FILE).anyMatch(block::has)) {
            block.at(URL).reject("must start with ssl:// to use certificates");
        }
        if (!tls && block.has(PASSWORD) && !isLoopback(url.getHost())) {
            block.at(URL).warn("the password crosses the network unencrypted; use ssl://");
        }
        boolean certified = block.has(CERTIFICATE_FILE) || block.has(KEY_FILE);
        if (block.get(COMMANDS) && !certified && !block.has(PASSWORD) && !isLoopback(url.getHost())) {
            block.at(COMMANDS).warn("this broker asks for no login, so anyone who reaches it can command the devices");
        }
        return new MqttConfig(
                url,
                block.has(PASSWORD) ? block.get(USERNAME) : block.find(USERNAME),
                block.find(PASSWORD),
                block.find(CA_FILE),
                certified ? block.get(CERTIFICATE_FILE) : null,
                certified ? block.get(KEY_FILE) : null,
                block.get(COMMANDS),
                block.get(HOME_ASSISTANT).orElse(null));
    }

    private static InetSocketAddress web(Setting block) {
        String host = block.get(HOST);
        InetAddress address = InetAddress.getLoopbackAddress();
        try {
            if (!host.equals("localhost") && !block.at(HOST).node().isRejected()) {
                address = InetAddress.getByName(host.contains(":") ? "[" + host + "]" : host);
            }
        } catch (UnknownHostException e) {
            block.at(HOST).reject("is not a valid IPv6 address");
        }
        return new InetSocketAddress(address, block.get(PORT));
    }

    private static @Nullable Secret password(Setting block) {
        Secret password = block.find(WEB_PASSWORD);
        if (password != null && password.reveal().length() < SHORT_PASSWORD) {
            block.at(WEB_PASSWORD).warn("is short enough to be guessed; use " + SHORT_PASSWORD + " characters or more");
        }
        block.refuseBlank(WEB_PASSWORD);
        return password;
    }

    private static boolean isLoopback(String host) {
        return host.equalsIgnoreCase("localhost") || host.startsWith("127.") || host.equals("[::1]");
    }
}
