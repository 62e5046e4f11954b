package energy.ballast.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.format.Json;
import energy.ballast.model.Site;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Announces the site's sensors and buttons to Home Assistant, and withdraws those that the site no longer has. */
final class Discovery {
    /** A field of a topic. Without a unit it is text. */
    private record Quantity(
            String field,
            String name,
            @Nullable String deviceClass,
            @Nullable String unit) {
        static Quantity power(String field, String name) {
            return new Quantity(field, name, "power", "kW");
        }

        static Quantity energy(String field, String name) {
            return new Quantity(field, name, "energy", KWH);
        }

        static Quantity text(String field, String name) {
            return new Quantity(field, name, null, null);
        }
    }

    private static final List<Quantity> BATTERY = List.of(
            new Quantity("soc_percent", "Battery", "battery", "%"),
            Quantity.power("power_kw", "Battery power"),
            Quantity.power("setpoint_kw", "Battery setpoint"),
            Quantity.text("reason", "Battery reason"),
            Quantity.text("mode", "Battery mode"));
    private static final List<Quantity> WATER_HEATER = List.of(
            new Quantity("temperature_c", "Hot water", "temperature", "°C"),
            new Quantity("hot_water_litres", "Hot water left", "volume_storage", "L"),
            Quantity.power("power_kw", "Water heater power"),
            Quantity.power("setpoint_kw", "Water heater setpoint"),
            Quantity.text("reason", "Water heater reason"));
    private static final List<Quantity> METER = List.of(
            Quantity.power("grid_kw", "Grid power"),
            Quantity.power("pv_kw", "Solar power"),
            Quantity.power("load_kw", "Load"));
    private static final List<Quantity> PV = List.of(
            Quantity.power("power_kw", "Solar inverter power"),
            Quantity.power("limit_kw", "Solar inverter limit"),
            Quantity.text("reason", "Solar inverter reason"));
    private static final String KWH = "kWh";
    private static final int BUTTON_MINUTES = 60;

    private final MqttLink link;
    private final Site site;
    private final String prefix;
    private final String node;
    private final String topics;
    private final Map<String, Supplier<byte[]>> configs = new LinkedHashMap<>();

    Discovery(MqttLink link, Site site, String topics, String prefix, boolean commands) {
        this.link = link;
        this.site = site;
        this.prefix = prefix;
        node = "ballast_" + site.id();
        this.topics = topics;
        add(
                "sensor",
                null,
                "plan",
                "Plan",
                json -> json.put("state_topic", topics + "plan").put("value_template", "{{ value_json.status }}"));
        add(
                "sensor",
                null,
                "alarms",
                "Alarms",
                json -> json.put("state_topic", topics + "alarms")
                        .put("value_template", "{{ value_json.alarms | count }}")
                        .put("json_attributes_topic", topics + "alarms"));
        site.homes().forEach(this::addSensors);
        if (commands) {
            addButton(null, "replan", "Plan again", false);
            site.homes().forEach(this::addButtons);
        }
    }

    void open() {
        link.scanRetained(prefix + "/+/" + node + "/+/config", message -> {
            if (!configs.containsKey(message.topic())) {
                link.retain(message.topic(), () -> new byte[0]);
            }
        });
        link.subscribe(prefix + "/status", message -> {
            if (!message.retained() && message.text().equals("online")) {
                announce();
            }
        });
        link.onConnect(this::announce);
        announce();
    }

    private void announce() {
        configs.forEach(link::retain);
    }

    private void addSensors(Site.Home home) {
        if (home.battery() != null) {
            BATTERY.forEach(quantity -> addSensor(home.id(), Telemetry.BATTERY, quantity));
        }
        if (home.waterHeater() != null) {
            WATER_HEATER.forEach(quantity -> addSensor(home.id(), Telemetry.WATER_HEATER, quantity));
        }
        if (home.metered()) {
            METER.forEach(quantity -> addSensor(home.id(), Telemetry.METER, quantity));
        }
        if (home.pv() != null) {
            PV.forEach(quantity -> addSensor(home.id(), Telemetry.PV, quantity));
        }
        if (home.metered() && site.hasOwnBills()) {
            totals(home).forEach(quantity -> addSensor(home.id(), Telemetry.SAVINGS, quantity));
        }
        if (site.tariffOf(home) != null) {
            String unit = Objects.requireNonNullElse(site.currency(), "") + "/kWh";
            addSensor(home.id(), Telemetry.PRICE, new Quantity("buy_per_kwh", "Buying price", null, unit));
            addSensor(home.id(), Telemetry.PRICE, new Quantity("sell_per_kwh", "Selling price", null, unit));
        }
        String plan = topics + "homes/" + home.id() + "/" + Telemetry.PLAN;
        add(
                "sensor",
                home.id(),
                "plan",
                "Plan",
                json -> json.put("state_topic", plan)
                        .put("value_template", "{{ value_json.status }}")
                        .put("json_attributes_topic", plan));
    }

    private List<Quantity> totals(Site.Home home) {
        List<Quantity> totals = new ArrayList<>(List.of(
                Quantity.energy("import_kwh", "Energy from the grid"),
                Quantity.energy("export_kwh", "Energy to the grid"),
                Quantity.energy("pv_kwh", "Solar energy")));
        if (home.battery() != null) {
            totals.addAll(List.of(
                    Quantity.energy("charged_kwh", "Energy into the battery"),
                    Quantity.energy("discharged_kwh", "Energy from the battery")));
        }
        if (home.waterHeater() != null) {
            totals.add(Quantity.energy("heated_kwh", "Water heater energy"));
        }
        String money = Objects.requireNonNullElse(site.currency(), "");
        totals.addAll(List.of(
                new Quantity("today.cost", "Cost today", null, money),
                new Quantity("month.saving", "Saved this month", null, money)));
        return totals;
    }

    private void addSensor(String home, String part, Quantity quantity) {
        add("sensor", home, part + "_" + quantity.field().replace('.', '_'), quantity.name(), json -> {
            json.put("state_topic", topics + "homes/" + home + "/" + part)
                    .put("value_template", "{{ value_json." + quantity.field() + " }}");
            if (quantity.unit() != null) {
                json.put("device_class", quantity.deviceClass())
                        .put("unit_of_measurement", quantity.unit())
                        .put("state_class", KWH.equals(quantity.unit()) ? "total_increasing" : "measurement");
            }
        });
    }

    private void addButtons(Site.Home home) {
        if (home.waterHeater() != null) {
            addButton(home.id(), "boost_heater", "Boost hot water for an hour", true);
        }
        if (home.waterHeater() != null || home.battery() != null) {
            addButton(home.id(), "pause_home", "Pause for an hour", true);
            addButton(home.id(), "resume_home", "Resume the plan", false);
        }
    }

    private void addButton(@Nullable String home, String command, String name, boolean timed) {
        add(
                "button",
                home,
                command,
                name,
                json -> json.put("command_topic", topics + "command").put("payload_press", Json.text(press -> {
                    press.put("command", command);
                    if (home != null) {
                        press.put("home", home);
                    }
                    if (timed) {
                        press.put("minutes", BUTTON_MINUTES);
                    }
                })));
    }

    /** No key has a hyphen, so two homes cannot make the same object id. */
    private void add(String component, @Nullable String home, String key, String name, Consumer<Json> fields) {
        String object = home == null ? key : home + "-" + key;
        configs.put(
                prefix + "/" + component + "/" + node + "/" + object + "/config",
                () -> Json.text(json -> fields.accept(json.put("name", name)
                                .put("unique_id", topics + object)
                                .put("availability_topic", topics + "status")
                                .object("device", device -> device(device, home))
                                .object("origin", origin -> origin.put("name", "Ballast"))))
                        .getBytes(UTF_8));
    }

    private void device(Json json, @Nullable String home) {
        json.put("manufacturer", "Ballast");
        if (home == null) {
            json.texts("identifiers", List.of(node)).put("name", site.id()).put("model", "Site");
        } else {
            json.texts("identifiers", List.of(node + "/" + home))
                    .put("name", site.id() + " " + home)
                    .put("model", "Home")
                    .put("via_device", node);
        }
    }
}
