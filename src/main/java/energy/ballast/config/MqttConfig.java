package energy.ballast.config;

import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The broker. Certificates and the key are PEM files.
 *
 * @param caFile the authority to trust, or null for the system's
 * @param commands whether operators may send commands
 * @param discoveryPrefix Home Assistant's topic prefix, or null for no discovery
 */
public record MqttConfig(
        URI url,
        @Nullable String username,
        @Nullable Secret password,
        @Nullable Path caFile,
        @Nullable Path certificateFile,
        @Nullable Path keyFile,
        boolean commands,
        @Nullable String discoveryPrefix) {
    /** A broker that asks for no credentials. */
    public static MqttConfig open(URI url) {
        return new MqttConfig(url, null, null, null, null, null, false, null);
    }

    /** Whether the URL asks for TLS. */
    public boolean secure() {
        return "ssl".equalsIgnoreCase(url.getScheme()) || "mqtts".equalsIgnoreCase(url.getScheme());
    }
}
