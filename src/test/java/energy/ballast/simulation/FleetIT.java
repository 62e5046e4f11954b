package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.Mosquitto;
import energy.ballast.MqttPeer;
import energy.ballast.Program;
import energy.ballast.config.MqttConfig;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.fleet.FleetTopics;
import energy.ballast.gateway.Gateway;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.ImportFee;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Rate;
import energy.ballast.model.Site;
import energy.ballast.model.Tariff;
import energy.ballast.planning.Planner;
import energy.ballast.replay.SimulatedHome;
import energy.ballast.store.Store;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fleets over Mosquitto, with the shipped configuration and access rules. The soak lasts as many hours as {@code fleet.hours} says. */
class FleetIT {
    private static final Instant START = Instant.parse("2026-04-14T06:00:00Z");

    @TempDir
    Path dir;

    private Mosquitto secured(Stream<String> clients) throws Exception {
        String key = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2";
        Program.run(dir, "openssl req -x509 " + key + " -subj /CN=ca -keyout ca.key -out ca.pem");
        for (String name : Stream.concat(Stream.of("broker", "aggregator.evora", "operator.evora"), clients)
                .toList()) {
            Program.run(
                    dir,
                    "openssl req -x509 " + key + " -CA ca.pem -CAkey ca.key -subj /CN=" + name
                            + " -addext basicConstraints=CA:FALSE -addext "
                            + (name.equals("broker") ? "subjectAltName=IP:127.0.0.1" : "extendedKeyUsage=clientAuth")
                            + " -keyout " + name + ".key -out " + name + ".pem");
        }
        Files.copy(Path.of("config/mosquitto/fleet.acl"), dir.resolve("fleet.acl"));
        return new Mosquitto(
                dir,
                Files.readString(Path.of("config/mosquitto/fleet.conf"))
                        .replace("listener 8883", "")
                        .replace("/etc/mosquitto/ballast", dir.toString()));
    }

    private MqttConfig as(Mosquitto broker, String name) {
        return new MqttConfig(
                URI.create("ssl://127.0.0.1:" + broker.port()),
                null,
                null,
                dir.resolve("ca.pem"),
                dir.resolve(name + ".pem"),
                dir.resolve(name + ".key"),
                false,
                null);
    }

    @Test
    void aGatewayReachesOnlyItsOwnTopics() throws Exception {
        FleetTopics topics = new FleetTopics("evora");
        List<String> heardByGateway = new CopyOnWriteArrayList<>();
        List<String> heardByAggregator = new CopyOnWriteArrayList<>();
        try (Mosquitto broker = secured(Stream.of("h01"));
                MqttLink gateway = MqttLink.connect(as(broker, "h01"), "any");
                MqttLink aggregator = MqttLink.connect(as(broker, "aggregator.evora"), "any")) {
            gateway.subscribe("#", message -> heardByGateway.add(message.topic()));
            aggregator.subscribe("#", message -> heardByAggregator.add(message.topic() + " " + message.text()));
            assertThat(gateway.awaitConnected(MqttPeer.PATIENCE) && aggregator.awaitConnected(MqttPeer.PATIENCE))
                    .isTrue();
            for (String topic : List.of(
                    topics.up("h02", "offer"),
                    topics.dispatch("h01"),
                    topics.prefix() + "command",
                    topics.request(),
                    topics.up("h01", "offer"))) {
                gateway.sendAcknowledged(topic, "gateway").join();
            }
            for (String topic : List.of(topics.dispatch("h02"), topics.prefix() + "plan", topics.dispatch("h01"))) {
                aggregator.sendAcknowledged(topic, "aggregator").join();
            }

            MqttPeer.eventually(() -> assertThat(heardByGateway).containsExactly(topics.dispatch("h01")));
            assertThat(heardByAggregator)
                    .filteredOn(line -> line.endsWith(" gateway"))
                    .containsExactly(topics.up("h01", "offer") + " gateway");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void twentyFiveGatewaysPlanAsCheaplyAsOneSite(boolean tariffs) throws Exception {
        Tariff tariff = Tariff.of(Rate.of(Rate.Terms.spotPlus(0.12)), Rate.of(Rate.Terms.fixed(0.04)));
        Site site = DemoScene.paperSite(25).withHomes(home -> tariffs ? home.withTariff(tariff) : home);
        try (Mosquitto broker = secured(site.homes().stream().map(Site.Home::id));
                FleetRig rig = new FleetRig(dir, site, START, name -> as(broker, name))) {
            ActivePlan one;
            try (Gateway gateway = rig.open(rig.whole)) {
                gateway.step();
                gateway.step();
                one = gateway.status().orElseThrow().plan();
            }
            rig.tick = Duration.ZERO;
            rig.startGateways();
            rig.step();
            rig.startAggregator(dir.resolve("aggregator"));
            rig.untilAllFollow();
            ActivePlan fleet = rig.status().plan();

            double siteCost = Planner.solve(
                            onTheSameForecasts(one.planningCase(), fleet.planningCase()), Planner.Options.DEFAULT)
                    .cost()
                    .total();
            System.out.printf(
                    Locale.ROOT,
                    "tariffs %s: fleet %.3f, one site %.3f; on its own forecasts %.3f%n",
                    tariffs,
                    fleet.plan().cost().total(),
                    siteCost,
                    one.plan().cost().total());
            assertThat(fleet.plan().status()).isEqualTo(Plan.Status.OPTIMAL);
            assertThat(fleet.plan().cost().total())
                    .isCloseTo(siteCost, within(Math.max(0.01, 1e-3 * Math.abs(siteCost))));
        }
    }

    /** A site learns from all its homes together, and a gateway from its own. So the site is given what the gateways expect. */
    private static PlanningCase onTheSameForecasts(PlanningCase site, PlanningCase fleet) {
        List<PlanningCase.Home> homes = IntStream.range(0, site.homes().size())
                .mapToObj(index -> {
                    PlanningCase.Home own = site.homes().get(index);
                    PlanningCase.Home offered = fleet.homes().get(index);
                    PlanningCase.TankStore tank = offered.waterHeater();
                    return new PlanningCase.Home(
                            own.id(),
                            offered.loadKw(),
                            offered.pvKw(),
                            own.battery() == null
                                    ? null
                                    : own.battery().withEndKwh(offered.battery().endKwh()),
                            tank == null
                                    ? null
                                    : new PlanningCase.TankStore(
                                            tank.tank(),
                                            own.waterHeater().startKwh(),
                                            tank.endKwh(),
                                            tank.drawKw(),
                                            tank.floorKwh(),
                                            tank.ceilingKwh()),
                            false,
                            own.connection(),
                            false);
                })
                .toList();
        return new PlanningCase(site.time(), site.boundary(), site.market(), site.budget(), fleet.netLoadKw(), homes);
    }

    @Test
    void noFaultBreaksARuleOrTheFleetsLimit() throws Exception {
        Random random = new Random(14);
        Site six = SiteRig.site("UTC", 6);
        double limitKw = 12;
        try (Mosquitto broker = new Mosquitto(dir);
                Mosquitto.Line line = broker.line();
                MqttPeer echo = new MqttPeer(broker.url());
                FleetRig rig = new FleetRig(
                        dir,
                        new Site(
                                "evora",
                                six.zone(),
                                six.latitude(),
                                six.longitude(),
                                new Site.Grid(limitKw, limitKw, ImportFee.flat(0)),
                                six.homes()),
                        START,
                        name -> MqttConfig.open(List.of("h1", "h2").contains(name) ? line.url() : broker.url()))) {
            rig.offerWait = Duration.ofMillis(700);
            rig.tick = Duration.ofSeconds(1);
            rig.startGateways();
            Path data = dir.resolve("aggregator");
            rig.startAggregator(data);
            rig.untilAllFollow();
            rig.tick = Duration.ofMinutes(1);
            double mostKw = 0;
            for (int minute = 0; minute < 60 * Integer.getInteger("fleet.hours", 14); minute++) {
                switch (minute % 400) {
                    case 20 -> line.cut(true);
                    case 290 -> line.cut(false);
                    case 70 -> broker.stop();
                    case 85 -> broker.resume();
                    case 130, 330 -> data = kill(rig, data, minute);
                    case 170, 335 -> rig.startAggregator(data);
                    default -> repeatAny(echo, random);
                }
                rig.step();
                mostKw = Math.max(mostKw, check(rig, limitKw));
            }
            line.cut(false);
            rig.untilAllFollow();

            System.out.printf(
                    Locale.ROOT,
                    "most import %.2f of %.0f kW; unmet hot water %.2f of %.1f kWh%n",
                    mostKw,
                    limitKw,
                    rig.homes.unmetKwh(),
                    rig.homes.drawnKwh());
            assertThat(mostKw).as("the limit was in play").isGreaterThan(0.7 * limitKw);
            assertThat(rig.homes.unmetKwh()).isLessThan(0.02 * rig.homes.drawnKwh());
        }
    }

    /** Its next run has only what was on the disk while this one was alive. */
    private Path kill(FleetRig rig, Path data, int minute) throws IOException {
        Path left = Files.createDirectory(dir.resolve("aggregator-" + minute));
        for (String name : List.of("grants.jsonl", Store.FILE_NAME, Store.FILE_NAME + "-wal")) {
            if (Files.exists(data.resolve(name))) {
                Files.copy(data.resolve(name), left.resolve(name));
            }
        }
        rig.stopAggregator();
        return left;
    }

    /** Sends an earlier message again, late. */
    private static void repeatAny(MqttPeer echo, Random random) {
        String topic = "ballast-fleet/evora/gateways/h" + (1 + random.nextInt(6))
                + List.of("/down/dispatch", "/up/answer", "/up/offer", "/up/state")
                        .get(random.nextInt(4));
        List<String> earlier = echo.heard(topic);
        if (random.nextInt(3) == 0 && !earlier.isEmpty()) {
            echo.say(topic, earlier.get(random.nextInt(earlier.size())));
        }
    }

    private static double check(FleetRig rig, double limitKw) throws IOException {
        Instant now = rig.clock.now();
        double gridKw =
                rig.homes.homes().stream().mapToDouble(SimulatedHome::gridKw).sum();
        assertThat(rig.limitsKw(now)).as("the limits at %s", now).isLessThanOrEqualTo(limitKw + 1e-6);
        // The simulated loads jump on the hour, and a gateway sees that a tick later.
        assertThat(now.getEpochSecond() % 3600 == 60 ? 0 : gridKw)
                .as("the import at %s", now)
                .isLessThanOrEqualTo(limitKw + 0.01);
        assertThat(rig.homes.homes()).allSatisfy(home -> {
            assertThat(home.battery().storedKwh())
                    .isBetween(
                            home.battery().ratings().minKwh() - 0.02,
                            home.battery().ratings().maxKwh() + 0.02);
            assertThat(home.tank().temperatureC(100)).isLessThan(75);
        });
        return gridKw;
    }
}
