package energy.ballast.telemetry;

import energy.ballast.config.MqttConfig;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.format.Json;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Cycle;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Site;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.TimeSource;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The site's topics. No method blocks, and payloads are made on the link's thread, only if they are sent. */
public final class Telemetry implements AutoCloseable {
    static final String BATTERY = "battery";
    static final String WATER_HEATER = "water_heater";
    static final String METER = "meter";
    static final String PV = "pv";
    private static final String PLAN = "plan";

    private final MqttLink link;
    private final Site site;
    private final String topics;
    private final CommandDesk desk;
    /** The last status, which is published again after a reconnect: the broker may have lost everything. */
    private @Nullable SiteStatus last;

    private Telemetry(MqttLink link, Site site, CommandDesk desk) {
        this.link = link;
        this.site = site;
        this.desk = desk;
        topics = MqttLink.siteTopic(site.id());
    }

    /** The link stays the caller's to close, after this. {@code handler} is called only if the site allows commands. */
    public static Telemetry start(
            MqttLink link, MqttConfig config, Site site, TimeSource clock, CommandHandler handler) {
        Telemetry telemetry = new Telemetry(link, site, new CommandDesk(link, site, clock, handler));
        link.onConnect(telemetry::republish);
        telemetry.removeLeftovers();
        if (config.commands()) {
            telemetry.desk.open();
        }
        String discoveryPrefix = config.discoveryPrefix();
        if (discoveryPrefix != null) {
            new Discovery(link, site, discoveryPrefix, config.commands()).open();
        }
        return telemetry;
    }

    /** Call at each tick. The plan and the alarms are published only when they change. */
    public synchronized void publish(SiteStatus status) {
        if (last == null || !Objects.equals(last.plan(), status.plan())) {
            publishPlan(status);
        }
        if (last == null || !last.alarms().equals(status.alarms())) {
            retain("alarms", status.time(), json -> Payloads.alarms(json, status.alarms()));
        }
        for (HomeStatus home : status.homes()) {
            retainPart(home.id(), BATTERY, status.time(), home.battery(), Payloads::battery);
            retainPart(home.id(), WATER_HEATER, status.time(), home.waterHeater(), Payloads::waterHeater);
            retainPart(home.id(), METER, status.time(), home.meter(), Payloads::meter);
            retainPart(home.id(), PV, status.time(), home.pv(), Payloads::pv);
        }
        last = status;
    }

    public void publish(Cycle cycle) {
        link.emit(
                topics + homeTopic(cycle.home(), "cycle"),
                Payloads.at(cycle.time(), json -> Payloads.cycle(json, cycle)));
    }

    private synchronized void republish() {
        SiteStatus status = last;
        last = null;
        if (status != null) {
            publish(status);
        }
    }

    private void publishPlan(SiteStatus status) {
        ActivePlan plan = status.plan();
        retain(PLAN, status.time(), plan == null ? Payloads::noPlan : json -> Payloads.plan(json, plan));
        Set<String> unplanned =
                site.homes().stream().map(Site.Home::id).collect(Collectors.toCollection(LinkedHashSet::new));
        if (plan != null) {
            String currency = site.currency();
            IntStream.range(0, plan.plan().homes().size()).forEach(index -> {
                String home = plan.plan().homes().get(index).id();
                if (unplanned.remove(home)) {
                    retain(
                            homeTopic(home, PLAN),
                            status.time(),
                            json -> Payloads.homePlan(json, plan, index, currency));
                }
            });
        }
        unplanned.forEach(home -> retain(homeTopic(home, PLAN), status.time(), Payloads::noPlan));
    }

    private <T> void retainPart(String home, String part, Instant time, @Nullable T value, BiConsumer<Json, T> fields) {
        if (value != null) {
            retain(homeTopic(home, part), time, json -> fields.accept(json, value));
        }
    }

    private void retain(String topic, Instant time, Consumer<Json> fields) {
        link.retain(topics + topic, () -> Payloads.at(time, fields));
    }

    /** Deletes what an earlier run retained for homes and devices that have left the site file. */
    private void removeLeftovers() {
        Map<String, Site.Home> homes = site.homes().stream().collect(Collectors.toMap(Site.Home::id, home -> home));
        String prefix = topics + "homes/";
        link.scanRetained(prefix + "+/+", message -> {
            String[] levels = message.topic().substring(prefix.length()).split("/", -1);
            if (isLeftover(homes.get(levels[0]), levels[1])) {
                link.retain(message.topic(), () -> new byte[0]);
            }
        });
    }

    private static boolean isLeftover(Site.@Nullable Home home, String part) {
        return switch (part) {
            case BATTERY -> home == null || home.battery() == null;
            case WATER_HEATER -> home == null || home.waterHeater() == null;
            case METER -> home == null || !home.metered();
            case PV -> home == null || home.pv() == null;
            case PLAN -> home == null;
            default -> false;
        };
    }

    private static String homeTopic(String home, String part) {
        return "homes/" + home + "/" + part;
    }

    @Override
    public void close() {
        desk.close();
    }
}
