package energy.ballast.telemetry;

import energy.ballast.config.MqttConfig;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.format.Json;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Cycle;
import energy.ballast.model.FleetStatus;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Internal;
import energy.ballast.model.PlannedHome;
import energy.ballast.model.Reason;
import energy.ballast.model.Site;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.Standing;
import energy.ballast.model.TimeSource;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The site's topics. No method blocks, and payloads are made on the link's thread, only if they are sent. */
public final class Telemetry implements AutoCloseable {
    static final String BATTERY = "battery";
    static final String WATER_HEATER = "water_heater";
    static final String METER = "meter";
    static final String PV = "pv";
    static final String PLAN = "plan";
    static final String PRICE = "price";
    static final String SAVINGS = "savings";
    static final String ASKED = "overrides";

    private final MqttLink link;
    private final Site site;
    private final String topics;
    private final CommandTopic commands;
    /** The last status, which is published again after a reconnect: the broker may have lost everything. */
    private @Nullable SiteStatus last;

    private boolean signedOff;

    private Telemetry(MqttLink link, Site site, String topics, CommandDesk desk) {
        this.link = link;
        this.site = site;
        this.topics = topics;
        commands = new CommandTopic(link, topics, desk);
    }

    /** The link stays the caller's to close, after this. {@code handler} is called only if the site allows commands. */
    public static Telemetry start(
            MqttLink link, MqttConfig config, Site site, TimeSource clock, CommandHandler handler) {
        return start(link, config, site, MqttLink.siteTopic(site.id()), new CommandDesk(site, clock, handler));
    }

    /** The same under any prefix, and with a desk that others may use too. */
    @Internal
    public static Telemetry start(MqttLink link, MqttConfig config, Site site, String topics, CommandDesk desk) {
        Telemetry telemetry = new Telemetry(link, site, topics, desk);
        link.onConnect(telemetry::republish);
        telemetry.removeLeftovers();
        if (config.commands()) {
            telemetry.commands.open();
        }
        String discoveryPrefix = config.discoveryPrefix();
        if (discoveryPrefix != null) {
            new Discovery(link, site, topics, discoveryPrefix, config.commands()).open();
        }
        return telemetry;
    }

    /** Call at each tick. The plan and the alarms are published only when they change. */
    public synchronized void publish(SiteStatus status) {
        if (!signedOff) {
            send(status);
        }
    }

    private void send(SiteStatus status) {
        if (last == null || !Objects.equals(last.plan(), status.plan()) || covered(last) != covered(status)) {
            publishPlan(status);
        }
        if (last == null || !last.alarms().equals(status.alarms())) {
            retain("alarms", status.time(), json -> Payloads.alarms(json, status.alarms()));
        }
        publishStanding(status);
        for (HomeStatus home : site.homes().isEmpty() ? List.<HomeStatus>of() : status.homes()) {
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
            send(status);
        }
    }

    private static int covered(SiteStatus status) {
        FleetStatus fleet = status.standing().fleet();
        return fleet == null ? 0 : fleet.covered();
    }

    private void publishStanding(SiteStatus status) {
        Standing now = status.standing();
        retainChange(
                "bid",
                status,
                each -> Optional.ofNullable(each.standing().fleet())
                        .map(FleetStatus::bidKw)
                        .orElse(null),
                Payloads::bid);
        retainChange("gateway", status, each -> Payloads.Daemon.of(each.standing()), Payloads::daemon);
        if (last == null || !last.standing().savings().equals(now.savings())) {
            retainChange(
                    SAVINGS,
                    status,
                    each -> each.standing().siteSavings(),
                    (json, sums) -> Payloads.savings(json, sums, now.monitorOnly(), site.currency()));
        }
        Map<String, PlannedHome> planned = PlannedHome.byId(status.plan());
        Map<String, PlannedHome> before =
                last == null || Objects.equals(last.plan(), status.plan()) ? planned : PlannedHome.byId(last.plan());
        for (Site.Home home : site.homes()) {
            String id = home.id();
            retainChange(homeTopic(id, ASKED), status, each -> each.standing().asked(id), Payloads::asked);
            retainChange(
                    homeTopic(id, SAVINGS),
                    status,
                    each -> each.standing().savings().get(id),
                    (json, sums) -> Payloads.savings(json, sums, now.monitorOnly(), site.currency()));
            retainChange(
                    homeTopic(id, PRICE),
                    status,
                    each -> Optional.ofNullable((each.time().equals(status.time()) ? planned : before).get(id))
                            .map(own -> own.price(each.time())),
                    (json, price) -> Payloads.price(json, price.orElse(null), site.currency()));
        }
    }

    /** Publishes a part of the status if it is there, and is not what it was. */
    private <T> void retainChange(
            String topic, SiteStatus status, Function<SiteStatus, @Nullable T> part, BiConsumer<Json, T> fields) {
        T value = part.apply(status);
        if (value != null && (last == null || !value.equals(part.apply(last)))) {
            retain(topic, status.time(), json -> fields.accept(json, value));
        }
    }

    private void publishPlan(SiteStatus status) {
        ActivePlan plan = status.plan();
        retain(
                PLAN,
                status.time(),
                plan == null
                        ? Payloads::noPlan
                        : json -> {
                            Payloads.plan(json, plan);
                            if (status.standing().fleet() != null) {
                                json.put("gateways", covered(status));
                            }
                        });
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
            case PLAN, PRICE, SAVINGS, ASKED -> home == null;
            default -> false;
        };
    }

    private static String homeTopic(String home, String part) {
        return "homes/" + home + "/" + part;
    }

    /**
     * Closes, and publishes that the devices are on their own. No retained topic goes on claiming a setpoint, not even that of
     * a tick which the stop has overtaken.
     */
    @Internal
    public synchronized void signOff() {
        close();
        signedOff = true;
        if (last != null) {
            List<HomeStatus> homes =
                    last.homes().stream().map(Telemetry::released).toList();
            send(new SiteStatus(last.time(), last.plan(), homes, last.alarms(), last.standing()));
        }
    }

    private static HomeStatus released(HomeStatus home) {
        HomeStatus.BatteryStatus battery = home.battery();
        HomeStatus.HeaterStatus heater = home.waterHeater();
        return new HomeStatus(
                home.id(),
                battery == null
                        ? null
                        : new HomeStatus.BatteryStatus(battery.socPercent(), battery.powerKw(), null, Reason.SHUTDOWN),
                heater == null
                        ? null
                        : new HomeStatus.HeaterStatus(
                                heater.temperatureC(),
                                heater.powerKw(),
                                null,
                                Reason.SHUTDOWN,
                                heater.hotWaterLitres(),
                                heater.meanC()),
                home.meter(),
                home.pv() == null ? null : new HomeStatus.PvStatus(home.pv().powerKw(), null, Reason.SHUTDOWN));
    }

    @Override
    public void close() {
        commands.close();
    }
}
