package energy.ballast.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.model.WaterHeater;
import java.net.URI;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A water heater on MQTT or CoAP. */
public sealed interface HeaterDevice {
    /** After this long a reading is stale. */
    Duration maxAge();

    WaterHeater.Kind kind();

    /** Whether the device returns to its own thermostat by itself when the gateway falls silent. */
    default boolean hasTimeout() {
        return this instanceof Tasmota || this instanceof Shelly;
    }

    /** A Tasmota relay; {@code sensor} names one probe of several, {@code relay} counts from 1. */
    record Tasmota(
            String topic,
            @Nullable String sensor,
            @Nullable Integer relay,
            Duration maxAge,
            @Nullable String secondSensor)
            implements HeaterDevice {
        public Tasmota(String topic, @Nullable String sensor, @Nullable Integer relay, Duration maxAge) {
            this(topic, sensor, relay, maxAge, null);
        }

        @Override
        public WaterHeater.Kind kind() {
            return WaterHeater.Kind.RELAY;
        }
    }

    /** A Shelly of the second generation or later, with the component ids of its switch and probe. */
    record Shelly(
            String topic,
            int switchId,
            int probeId,
            Duration maxAge,
            @Nullable Integer secondProbeId) implements HeaterDevice {
        public Shelly(String topic, int switchId, int probeId, Duration maxAge) {
            this(topic, switchId, probeId, maxAge, null);
        }

        @Override
        public WaterHeater.Kind kind() {
            return WaterHeater.Kind.RELAY;
        }
    }

    /** A Zigbee2MQTT device at its full state topic: a thermostat if it has a {@code setpointField}, else a relay. */
    record Zigbee(
            String topic, String temperatureField, @Nullable String setpointField, Duration maxAge)
            implements HeaterDevice {
        @Override
        public WaterHeater.Kind kind() {
            return setpointField == null ? WaterHeater.Kind.RELAY : WaterHeater.Kind.THERMOSTAT;
        }
    }

    /** Any thermostat on MQTT. Its power is in W. */
    record MqttThermostat(
            TopicField temperature,
            TopicField command,
            @Nullable TopicField setpoint,
            @Nullable TopicField power,
            Duration maxAge)
            implements HeaterDevice {
        @Override
        public WaterHeater.Kind kind() {
            return WaterHeater.Kind.THERMOSTAT;
        }
    }

    /** A thermostat with IPSO resources; {@code key} is there for a {@code coaps} URL. */
    record Coap(URI url, @Nullable PreSharedKey key, Resources resources, Duration maxAge) implements HeaterDevice {
        public Coap(URI url, @Nullable PreSharedKey key, Duration maxAge) {
            this(url, key, new Resources(null, null, null), maxAge);
        }

        public int port() {
            int standard = key == null ? 5683 : 5684;
            return url.getPort() < 0 ? standard : url.getPort();
        }

        /** The path that the device's resources are below, without a final slash. */
        public String pathPrefix() {
            return Objects.requireNonNullElse(url.getPath(), "").replaceFirst("/+$", "");
        }

        @Override
        public WaterHeater.Kind kind() {
            return WaterHeater.Kind.THERMOSTAT;
        }
    }

    /** A topic that carries a bare number or, given a {@code field} (a dotted path), a JSON object. */
    record TopicField(String topic, @Nullable String field) {}

    /** Paths below a thermostat's URL, such as {@code 3303/1/5700}. One that is null is looked for. */
    record Resources(
            @Nullable String temperature,
            @Nullable String setpoint,
            @Nullable String power) {}

    /** DTLS credentials. The key is text, or hexadecimal after {@code 0x}. */
    record PreSharedKey(String identity, Secret key) {
        public byte[] bytes() {
            String text = key.reveal();
            return text.matches("0x(\\p{XDigit}{2})+")
                    ? HexFormat.of().parseHex(text.substring(2))
                    : text.getBytes(UTF_8);
        }
    }
}
