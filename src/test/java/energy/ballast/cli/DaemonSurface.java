package energy.ballast.cli;

import static energy.ballast.MqttPeer.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.MqttPeer;
import energy.ballast.config.MqttConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.format.CaseFile;
import energy.ballast.format.PlanFile;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Alarm;
import energy.ballast.model.Cycle;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.ManualTime;
import energy.ballast.model.OperatorCommand;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Reason;
import energy.ballast.model.Site;
import energy.ballast.model.SiteStatus;
import energy.ballast.simulation.EmbeddedBroker;
import energy.ballast.store.Outsider;
import energy.ballast.store.Store;
import energy.ballast.telemetry.CommandHandler;
import energy.ballast.telemetry.Telemetry;
import energy.ballast.web.Health;
import energy.ballast.web.StatusServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/** The daemon's part of the {@link Surface}: topics, routes and tables, for one tick under the release's stored plan. */
final class DaemonSurface implements CommandHandler {
    private static final List<String> TABLES = List.of(
            "battery_sample",
            "heater_sample",
            "meter_sample",
            "site_sample",
            "battery_cycle",
            "plan",
            "alarm",
            "command");
    private static final List<String> COMMANDS = List.of(
            "'replan'",
            "'override_battery','home':'a','power_kw':-1,'minutes':30",
            "'boost_heater','home':'b','minutes':30,'id':'x','valid_until':'2099-01-01T00:00:00Z'",
            "'pause_home','home':'a','minutes':30",
            "'resume_home','home':'a'");

    private final Surface surface = new Surface();
    private final List<String> answers = new CopyOnWriteArrayList<>();
    private final Site site;
    private final SiteStatus status;
    private final ManualTime time;

    private DaemonSurface(Path release) {
        site = SiteFile.read(release.resolve("pair.yaml")).site();
        PlanningCase problem = CaseFile.read(release.resolve("case.json"));
        Instant now = problem.time().start();
        time = new ManualTime(now);
        status = new SiteStatus(
                now,
                new ActivePlan(now, problem, PlanFile.read(release.resolve("plan.json"), problem)),
                List.of(
                        new HomeStatus(
                                "a",
                                new HomeStatus.BatteryStatus(50.0, 1.0, 1.0, Reason.PLAN),
                                null,
                                new HomeStatus.MeterStatus(1.0, 0.5, 0.5)),
                        new HomeStatus("b", null, new HomeStatus.HeaterStatus(55.0, 2.0, 2.0, Reason.PLAN), null)),
                List.of(new Alarm(Alarm.Kind.READING_STALE, "a", Alarm.Device.METER, "No reading", now)));
    }

    static Surface observe(Path release, Path scratch) throws Exception {
        DaemonSurface daemon = new DaemonSurface(release);
        daemon.addTopics();
        try (Store store = Store.forDaemon(scratch.resolve("daemon"), daemon.time)) {
            daemon.addRoutes(store);
            for (String table : TABLES) {
                Outsider.rows(store.file(), "SELECT cid + 1, name, type FROM pragma_table_info('" + table + "')")
                        .forEach(column -> daemon.surface.add("table", table, "column", column.replace('|', ' ')));
            }
        }
        return daemon.surface;
    }

    @Override
    public Optional<String> execute(OperatorCommand command) {
        return Optional.empty();
    }

    @Override
    public void record(String request, boolean accepted, String answer) {
        answers.add("command " + request + (accepted ? " is accepted" : " is refused"));
    }

    private void addTopics() throws Exception {
        try (EmbeddedBroker broker = EmbeddedBroker.start();
                MqttPeer operator = new MqttPeer(broker.url())) {
            MqttConfig config = new MqttConfig(broker.url(), null, null, null, null, null, true, "homeassistant");
            try (MqttLink link = MqttLink.forSite(config, site.id());
                    Telemetry telemetry = Telemetry.start(link, config, site, time, this)) {
                assertThat(link.awaitConnected(MqttPeer.PATIENCE)).isTrue();
                operator.catchUp(link);
                telemetry.publish(status);
                telemetry.publish(new Cycle(status.time(), "a", 0.5, 0.1));
                COMMANDS.forEach(command ->
                        operator.say("ballast/pair/command", ("{'command':" + command + "}").replace('\'', '"')));
                eventually(
                        () -> assertThat(operator.heard("ballast/pair/reply")).hasSameSizeAs(COMMANDS));
                eventually(() -> assertThat(answers).hasSameSizeAs(COMMANDS));
                operator.last("ballast/pair/homes/a/cycle");
                operator.last("ballast/pair/homes/b/water_heater");
                operator.catchUp(link);
                try (MqttPeer latecomer = new MqttPeer(broker.url())) {
                    latecomer.catchUp(link);
                    addMessages(operator.take("ballast/"), operator.take("homeassistant/"), latecomer.take("ballast/"));
                }
            }
        }
    }

    private void addMessages(List<String> published, List<String> announced, List<String> retained) throws IOException {
        for (String line : published) {
            String[] message = line.split(" ", 2);
            if (message[1].startsWith("{")) {
                surface.addJson("topic " + message[0], message[1]);
            } else {
                surface.add("topic", line);
            }
        }
        for (String line : announced) {
            String[] message = line.split(" ", 2);
            // Home Assistant keeps an entity's history by its unique id.
            surface.add(
                    "entity",
                    message[0],
                    Surface.JSON.readTree(message[1]).get("unique_id").asText());
        }
        retained.forEach(line -> surface.add("retained", line.split(" ", 2)[0]));
        answers.forEach(surface::add);
    }

    private void addRoutes(Store store) throws Exception {
        store.plans().save(status.plan(), site.zone());
        try (StatusServer server = StatusServer.start(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                site,
                store,
                time,
                false,
                () -> Optional.of(status),
                () -> new Health(Duration.ZERO, Duration.ZERO, 1, 1, 0))) {
            HttpClient client = HttpClient.newHttpClient();
            for (String route : List.of("/", "/health", "/metrics", "/case.json", "/case.json?time=1", "/absent")) {
                HttpResponse<String> reply = client.send(
                        HttpRequest.newBuilder(server.url().resolve(route)).build(),
                        HttpResponse.BodyHandlers.ofString());
                surface.add(
                        "route",
                        route,
                        "answers",
                        reply.statusCode(),
                        reply.headers().firstValue("Content-Type").orElseThrow());
                if (route.equals("/health")) {
                    surface.addJson("route " + route, reply.body());
                } else if (route.equals("/metrics")) {
                    reply.body()
                            .lines()
                            .filter(line -> !line.startsWith("#"))
                            .forEach(sample -> surface.add("metric", sample.substring(0, sample.lastIndexOf(' '))));
                }
            }
        }
    }
}
