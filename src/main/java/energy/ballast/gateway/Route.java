package energy.ballast.gateway;

import energy.ballast.config.Endpoint;
import energy.ballast.config.HeaterDevice;
import energy.ballast.config.HomeDevices;
import energy.ballast.config.ModbusDevice;
import energy.ballast.config.MqttBattery;
import energy.ballast.config.MqttConfig;
import energy.ballast.config.SiteConfig;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.model.Alarm;
import energy.ballast.model.Battery;
import energy.ballast.model.Site;
import energy.ballast.store.Ledgers;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** All that it takes to release one device without the site file. */
sealed interface Route {
    /** Equal for two routes that lead to the same device in the same way. */
    List<?> address();

    /**
     * A battery or a PV inverter.
     *
     * @param profile the text of the installer's own profile, or null for one that is shipped
     * @param chargeKw a release may put a battery's limits back to its ratings; 0 for PV
     */
    record Modbus(ModbusDevice device, @Nullable String profile, double chargeKw, double dischargeKw) implements Route {
        @Override
        public List<?> address() {
            return Arrays.asList(device.driver(), device.link(), device.unit(), device.baseAddress());
        }
    }

    /** A battery on MQTT, by its command topic. */
    record Topic(String topic, MqttConfig broker, double chargeKw, double dischargeKw) implements Route {
        @Override
        public List<?> address() {
            return List.of(topic);
        }
    }

    /** A water heater; {@code broker} is null if it needs none. */
    record Heater(HeaterDevice device, @Nullable MqttConfig broker) implements Route {
        @Override
        public List<?> address() {
            if (device instanceof HeaterDevice.Coap coap) {
                return List.of(coap.url());
            }
            if (device instanceof HeaterDevice.Tasmota tasmota) {
                return Arrays.asList("tasmota", tasmota.topic(), tasmota.relay() == null ? 1 : tasmota.relay());
            }
            if (device instanceof HeaterDevice.Shelly shelly) {
                return List.of("shelly", shelly.topic(), shelly.switchId());
            }
            if (device instanceof HeaterDevice.Zigbee zigbee) {
                return Arrays.asList("zigbee", zigbee.topic(), zigbee.setpointField());
            }
            return List.of(((HeaterDevice.MqttThermostat) device).command());
        }
    }

    /** The routes to every device of a site that can be commanded. */
    static Map<Ledgers.Key, Route> of(SiteConfig config, Profiles profiles) {
        Map<Ledgers.Key, Route> routes = new LinkedHashMap<>();
        for (int index = 0; index < config.devices().size(); index++) {
            Site.Home home = config.site().homes().get(index);
            HomeDevices devices = config.devices().get(index);
            for (int at = 0; home.battery() != null && at < devices.batteries().size(); at++) {
                Battery ratings = devices.batteries().get(at).ratingsIn(home);
                Endpoint battery = devices.batteries().get(at).at();
                if (battery instanceof ModbusDevice device) {
                    routes.put(
                            HomeBatteries.key(home.id(), at),
                            new Modbus(
                                    device,
                                    profiles.ownText(device.driver()),
                                    ratings.chargeKw(),
                                    ratings.dischargeKw()));
                } else if (battery instanceof MqttBattery device
                        && device.commandTopic() != null
                        && config.mqtt() != null) {
                    routes.put(
                            HomeBatteries.key(home.id(), at),
                            new Topic(device.commandTopic(), config.mqtt(), ratings.chargeKw(), ratings.dischargeKw()));
                }
            }
            HeaterDevice heater = devices.waterHeater();
            if (heater != null && home.waterHeater() != null) {
                routes.put(
                        new Ledgers.Key(home.id(), Alarm.Device.WATER_HEATER),
                        new Heater(heater, heater instanceof HeaterDevice.Coap ? null : config.mqtt()));
            }
            if (devices.pv() instanceof ModbusDevice pv) {
                routes.put(
                        new Ledgers.Key(home.id(), Alarm.Device.PV),
                        new Modbus(pv, profiles.ownText(pv.driver()), 0, 0));
            }
        }
        return routes;
    }
}
