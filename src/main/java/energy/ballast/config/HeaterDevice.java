package energy.ballast.config;

import energy.ballast.model.WaterHeater;
import java.net.URI;
import java.time.Duration;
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
            String topic, @Nullable String sensor, @Nullable Integer relay, Duration maxAge) implements HeaterDevice {
        @Override
        public WaterHeater.Kind kind() {
            return WaterHeater.Kind.RELAY;
        }
    }

    /** A Shelly of the second generation or later, with the component ids of its switch and probe. */
    record Shelly(String topic, int switchId, int probeId, Duration maxAge) implements HeaterDevice {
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

    /** DTLS credentials. */
    record PreSharedKey(String identity, Secret key) {}
}
