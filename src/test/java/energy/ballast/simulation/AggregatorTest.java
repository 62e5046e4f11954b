package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.MqttPeer;
import energy.ballast.config.MqttConfig;
import energy.ballast.config.SiteConfig;
import energy.ballast.model.Alarm;
import energy.ballast.model.FleetStatus;
import energy.ballast.model.GridLimits;
import energy.ballast.model.ImportFee;
import energy.ballast.model.Plan;
import energy.ballast.model.Site;
import energy.ballast.replay.SimulatedHome;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two gateways and their aggregator, in a fleet that may import 8 kW. */
class AggregatorTest {
    private static final String TOPICS = "ballast-fleet/evora/";

    @TempDir
    Path dir;

    private EmbeddedBroker broker;
    private MqttPeer operator;
    private FleetRig rig;

    @BeforeEach
    void start() throws Exception {
        broker = EmbeddedBroker.start();
        operator = new MqttPeer(broker.url());
        Site two = SiteRig.site("UTC", 2);
        rig = new FleetRig(
                dir,
                new Site(
                        "evora",
                        two.zone(),
                        two.latitude(),
                        two.longitude(),
                        new Site.Grid(8, 8, ImportFee.flat(0)),
                        two.homes()),
                Instant.parse("2026-04-14T11:00:00Z"),
                who -> MqttConfig.open(broker.url()));
        rig.tick = Duration.ofSeconds(2);
        rig.startGateways();
        rig.startAggregator(dir);
        rig.untilAllFollow();
    }

    @AfterEach
    void stop() {
        rig.close();
        operator.close();
        broker.close();
    }

    @Test
    void theFleetBidsKeepsANewLimitAcrossRestartsAndGoesOnAlone() throws Exception {
        rig.until(() -> assertThat(dir.resolve("bids/2026-04-15.csv")).exists());
        assertThat(Files.readAllLines(dir.resolve("bids/2026-04-15.csv")))
                .hasSize(25)
                .first()
                .isEqualTo("start,end,bid_kwh,bid_mw");
        rig.until(() -> assertThat(operator.last(TOPICS + "plan")).contains("\"gateways\":2", "bid_kwh"));
        assertThat(rig.limitsKw(rig.clock.now())).isBetween(7.0, 8.0);
        String generous = operator.last(TOPICS + "gateways/h1/down/dispatch");

        operator.say(TOPICS + "command", "{\"command\":\"limit\",\"import_kw\":1,\"until\":\"2026-04-14T20:00:00Z\"}");
        rig.until(() -> assertThat(rig.limitsKw(rig.clock.now())).isLessThanOrEqualTo(1));
        rig.stopAggregator();
        rig.restart(0);
        rig.tick = Duration.ofMinutes(5);
        for (int tick = 0; tick < 40; tick++) {
            rig.step();
            assertThat(
                            tick < 2
                                    ? 0
                                    : rig.homes.homes().stream()
                                            .mapToDouble(SimulatedHome::gridKw)
                                            .sum())
                    .as("at %s", rig.clock.now())
                    .isLessThan(1.6);
        }

        assertThat(rig.gateways).allSatisfy(gateway -> {
            assertThat(gateway.status().orElseThrow().standing().membership().followsUntil())
                    .isNull();
            assertThat(gateway.status().orElseThrow().plan().plan().status()).isEqualTo(Plan.Status.OPTIMAL);
        });
        // Its schedules have run out, but the limit has not.
        operator.say(TOPICS + "gateways/h1/down/dispatch", generous);
        MqttPeer.eventually(() ->
                assertThat(operator.last(TOPICS + "gateways/h1/down/dispatch")).isEqualTo(generous));
        rig.step();
        rig.step();
        assertThat(rig.limitsKw(rig.clock.now())).isLessThanOrEqualTo(1);

        rig.tick = Duration.ofSeconds(2);
        rig.startAggregator(dir);
        rig.until(() -> assertThat(rig.status()
                        .standing()
                        .limits()
                        .leastKw(
                                GridLimits.Kind.IMPORT,
                                rig.clock.now(),
                                rig.clock.now().plusSeconds(1)))
                .isEqualTo(1));
    }

    @Test
    void badOffersAndDispatchesHarmNoOneAndAHouseholdCanLeave() throws Exception {
        String offer = operator.last(TOPICS + "gateways/h1/up/offer");
        operator.say(TOPICS + "gateways/broken/up/offer", offer.substring(0, 200));
        operator.say(
                TOPICS + "gateways/huge/up/offer",
                offer.replaceFirst("\"capacity_kwh\":[0-9.]+", "\"capacity_kwh\":90000"));
        operator.say(TOPICS + "gateways/newer/up/offer", offer.replaceFirst("\"version\":1", "\"version\":2"));
        operator.say(
                TOPICS + "gateways/stale/up/offer",
                offer.replaceFirst("\"time\":\"2026-04-14", "\"time\":\"2026-04-13"));
        rig.until(() -> assertThat(rig.status().alarms())
                .filteredOn(alarm -> alarm.kind() == Alarm.Kind.OFFER_SET_ASIDE)
                .extracting(Alarm::home)
                .containsExactly("broken", "huge", "newer", "stale"));
        operator.say(TOPICS + "command", "{\"command\":\"replan\"}");
        rig.until(() -> assertThat(rig.status().standing().replan()).isNotNull());
        assertThat(rig.status().plan().plan().homes()).extracting(Plan.Home::id).containsExactly("h1/h1", "h2/h2");

        rig.sites.set(
                1,
                rig.sites
                        .get(1)
                        .withOperators(
                                null, null, new SiteConfig.Aggregator("evora", MqttConfig.open(broker.url()), false)));
        rig.restart(1);
        rig.until(() -> assertThat(rig.status().standing().fleet().gateways())
                .extracting(FleetStatus.Gateway::id)
                .doesNotContain("h2"));
        assertThat(rig.limitKw(1, rig.clock.now())).isInfinite();

        rig.stopAggregator();
        rig.step();
        String dispatch = Files.readString(rig.sites.get(0).dataDir().resolve("dispatch.json"));
        operator.say(
                TOPICS + "gateways/h1/down/dispatch",
                dispatch.replaceFirst("\"id\":\"", "\"id\":\"9")
                        .replaceFirst("\"power_kw\":\\[[^,]+", "\"power_kw\":[30"));
        rig.until(() -> assertThat(operator.last(TOPICS + "gateways/h1/up/answer"))
                .contains("\"id\":\"9", "\"accepted\":false", "beyond its rating"));
        rig.step();
        assertThat(rig.gateways.get(0).status().orElseThrow().alarms())
                .extracting(Alarm::kind)
                .contains(Alarm.Kind.DISPATCH_REFUSED);

        operator.say(TOPICS + "gateways/h1/down/dispatch", dispatch);
        rig.until(() -> assertThat(operator.last(TOPICS + "gateways/h1/up/answer"))
                .as("a dispatch that is sent again is answered again")
                .contains("\"accepted\":true"));
    }
}
