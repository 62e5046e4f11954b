package energy.ballast.telemetry;

import static energy.ballast.MqttPeer.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.MqttPeer;
import energy.ballast.config.MqttConfig;
import energy.ballast.device.Payload;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Alarm;
import energy.ballast.model.Cycle;
import energy.ballast.model.GridLimits;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.ManualTime;
import energy.ballast.model.OperatorCommand;
import energy.ballast.model.Reason;
import energy.ballast.model.Release;
import energy.ballast.model.Saving;
import energy.ballast.model.Site;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.Standing;
import energy.ballast.simulation.EmbeddedBroker;
import energy.ballast.store.Households;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TelemetryTest implements CommandHandler {
    private static final String BOOST = "{\"id\":\"b1\",\"command\":\"boost_heater\",\"home\":\"h02\",\"minutes\":30}";

    private final ManualTime time = new ManualTime(Sites.NOON);
    private final Site site = Sites.of("evora", Sites.H01, Sites.H02);
    private final List<OperatorCommand> executed = new CopyOnWriteArrayList<>();
    private final List<String> recorded = new CopyOnWriteArrayList<>();
    private EmbeddedBroker broker;
    private MqttPeer operator;
    private MqttLink link;
    private Telemetry telemetry;

    @Override
    public Optional<String> execute(OperatorCommand command) {
        executed.add(command);
        return command instanceof OperatorCommand.Replan ? Optional.of("a plan is being made") : Optional.empty();
    }

    @Override
    public void record(String request, boolean accepted, String answer) {
        recorded.add(request + " " + accepted + " " + answer);
    }

    @BeforeEach
    void startBroker() throws Exception {
        broker = EmbeddedBroker.start();
        operator = new MqttPeer(broker.url());
    }

    private void startGateway(Site served, boolean commands, String discoveryPrefix) throws InterruptedException {
        MqttConfig config = new MqttConfig(broker.url(), null, null, null, null, null, commands, discoveryPrefix);
        link = MqttLink.forSite(config, served.id());
        telemetry = Telemetry.start(link, config, served, time, this);
        assertThat(link.awaitConnected(MqttPeer.PATIENCE)).isTrue();
        operator.catchUp(link);
    }

    private void stopGateway() {
        telemetry.close();
        link.close();
    }

    @AfterEach
    void stop() {
        stopGateway();
        operator.close();
        broker.close();
    }

    private SiteStatus status(ActivePlan plan, Double temperatureC, Alarm... alarms) {
        return new SiteStatus(
                time.now(),
                plan,
                List.of(
                        new HomeStatus(
                                "h01",
                                new HomeStatus.BatteryStatus(60.0, -0.0001, null, Reason.NO_PLAN),
                                null,
                                new HomeStatus.MeterStatus(1.23456, null, Double.NaN)),
                        new HomeStatus(
                                "h02",
                                null,
                                new HomeStatus.HeaterStatus(temperatureC, null, 1.5, Reason.HYGIENE),
                                null)),
                List.of(alarms));
    }

    private String last(String topic) {
        return operator.last("ballast/evora/" + topic).replace('"', '\'');
    }

    @Test
    void publishesEveryTopicWithNullForWhatIsUnknown() throws Exception {
        startGateway(site, false, null);
        telemetry.publish(status(
                Sites.plan(site),
                54.5,
                new Alarm(Alarm.Kind.READING_STALE, "h02", Alarm.Device.WATER_HEATER, "No reading", Sites.NOON)));
        telemetry.publish(new Cycle(Sites.NOON, "h01", 0.5, 0.125, 0.25));

        String noon = "{'time':'2026-03-01T12:00:00Z',";
        String horizon = noon
                + "'status':'optimal','made_at':'2026-03-01T12:00:00Z','start':'2026-03-01T12:00:00Z','step_minutes':60,";
        assertThat(last("status")).isEqualTo("online");
        assertThat(last("homes/h01/battery"))
                .isEqualTo(noon
                        + "'soc_percent':60.0,'power_kw':0.0,'setpoint_kw':null,'reason':'no_plan','mode':'release'}");
        assertThat(last("homes/h01/meter")).isEqualTo(noon + "'grid_kw':1.235,'pv_kw':null,'load_kw':null}");
        assertThat(last("homes/h02/water_heater"))
                .isEqualTo(
                        noon
                                + "'temperature_c':54.5,'hot_water_litres':null,'power_kw':null,'setpoint_kw':1.5,'reason':'hygiene'}");
        assertThat(last("homes/h01/cycle")).isEqualTo(noon + "'depth':0.5,'cost':0.125,'swing':0.25}");
        assertThat(last("alarms"))
                .isEqualTo(
                        noon
                                + "'alarms':[{'kind':'reading_stale','home':'h02','device':'water_heater','message':'No reading','since':'2026-03-01T12:00:00Z'}]}");
        assertThat(last("plan"))
                .startsWith(horizon + "'cost':{'total':-0.125,")
                .endsWith(
                        "'budget':{'price':1.0,'net_load':0.5,'hot_water':0.0},'price_per_kwh':[0.05,0.2],'estimated_steps':[1],'bid_kwh':[2.0,-1.8],'violations':[]}");
        assertThat(last("homes/h01/plan"))
                .isEqualTo(
                        horizon + "'price_per_kwh':[0.05,0.2],'default_profile':false,"
                                + "'battery':{'power_kw':[2.0,-1.805],'stored_kwh':[1.0,2.9,1.0],'soc_percent':[25.0,72.5,25.0]}}");
        assertThat(last("homes/h02/plan")).isEqualTo(noon + "'status':'none'}");

        try (MqttPeer latecomer = new MqttPeer(broker.url())) {
            latecomer.catchUp(link);
            assertThat(latecomer.take("ballast/evora/"))
                    .extracting(line -> line.substring(0, line.indexOf(' ')))
                    .containsExactlyInAnyOrder(
                            "status",
                            "plan",
                            "alarms",
                            "gateway",
                            "homes/h01/price",
                            "homes/h02/price",
                            "homes/h01/overrides",
                            "homes/h02/overrides",
                            "homes/h01/plan",
                            "homes/h02/plan",
                            "homes/h01/battery",
                            "homes/h01/meter",
                            "homes/h02/water_heater");
        }
    }

    @Test
    void thePlanGoesOutWhenItChangesAndWhenTheBrokerMayHaveLostIt() throws Exception {
        startGateway(site, false, null);
        ActivePlan plan = Sites.plan(site);
        for (double temperatureC : new double[] {50, 51}) {
            telemetry.publish(status(plan, temperatureC));
            eventually(() -> assertThat(last("homes/h02/water_heater")).contains("'temperature_c':" + temperatureC));
        }
        assertThat(operator.take("ballast/evora/plan")).hasSize(1);

        broker.stop();
        broker.resume();
        assertThat(last("plan")).contains("'status':'optimal'");

        telemetry.publish(status(null, null));
        eventually(() -> assertThat(last("homes/h01/plan")).contains("'status':'none'"));
    }

    @Test
    void aHouseholdHasItsOwnPricesItsModeAndItsInverterUntilThatLeaves() throws Exception {
        String limit = "homeassistant/sensor/ballast_evora/h1-pv_limit_kw/config";
        startGateway(Households.site(), false, "homeassistant");
        telemetry.publish(new SiteStatus(time.now(), Households.plan(), List.of(Households.CURTAILED), List.of()));
        assertThat(last("homes/h1/plan"))
                .endsWith("'buy_per_kwh':[0.3,0.48,0.25],'sell_per_kwh':[-0.02,0.08,0.08],'currency':'EUR'}");
        assertThat(last("homes/h1/battery")).endsWith("'reason':'keeping_energy','mode':'hold'}");
        assertThat(last("homes/h1/pv")).endsWith("'power_kw':2.5,'limit_kw':2.5,'reason':'negative_price'}");
        assertThat(operator.last(limit)).contains("ballast/evora/homes/h1/pv", "value_json.limit_kw");

        stopGateway();
        startGateway(Sites.of("evora", "{id: h1}"), false, "homeassistant");
        for (String topic : List.of(limit, "ballast/evora/homes/h1/pv")) {
            eventually(() -> assertThat(operator.last(topic)).as(topic).isEmpty());
        }
    }

    private String command(String payload) {
        operator.say("ballast/evora/command", payload);
        String reply = last("reply");
        operator.take("ballast/evora/reply");
        return reply.substring(reply.indexOf("'id'"));
    }

    @Test
    void aCommandIsAnsweredRecordedAndCarriedOutOnce() throws Exception {
        startGateway(site, true, null);

        assertThat(command(BOOST)).isEqualTo("'id':'b1','accepted':true,'message':'accepted'}");
        assertThat(command(BOOST))
                .isEqualTo("'id':'b1','accepted':true,'message':'already accepted, and not repeated'}");
        assertThat(command(BOOST.replace("30", "45")))
                .isEqualTo("'id':'b1','accepted':false,'message':'id: was used for another command'}");
        assertThat(command(BOOST.replace("h02", "h09")))
                .isEqualTo("'id':'b1','accepted':false,'message':'home: the site has no home 'h09''}");
        assertThat(command("{\"command\":\"replan\"}"))
                .isEqualTo("'id':null,'accepted':false,'message':'a plan is being made'}");
        assertThat(command("x".repeat(100_000))).contains("limit of 2048 bytes");

        assertThat(executed)
                .containsExactly(
                        new OperatorCommand.BoostHeater("h02", Duration.ofMinutes(30)), new OperatorCommand.Replan());
        assertThat(recorded).hasSize(6).first().isEqualTo(BOOST + " true accepted");
    }

    @Test
    void commandsAreOffUnlessTheSiteAllowsThem() throws Exception {
        startGateway(site, false, null);
        operator.say("ballast/evora/command", BOOST);
        operator.catchUp(link);
        stopGateway();
        startGateway(site, true, null);

        assertThat(command("{\"id\":\"r\",\"command\":\"replan\"}")).startsWith("'id':'r'");
        assertThat(executed).containsExactly(new OperatorCommand.Replan());
    }

    /** Field case: Home Assistant on the same broker; a home is removed; a retained boost command. */
    @Test
    void entitiesComeAndGoWithTheirHomeAndARetainedCommandIsNotReplayed() throws Exception {
        String sensor = "homeassistant/sensor/ballast_evora/h02-water_heater_temperature_c/config";
        String otherSite = "homeassistant/sensor/ballast_faro/h02-water_heater_temperature_c/config";
        operator.retain(otherSite, "{}");
        operator.retain("ballast/evora/command", BOOST);
        startGateway(site, true, "homeassistant");
        telemetry.publish(status(null, 54.5));
        assertThat(operator.last(sensor).replace('"', '\''))
                .isEqualTo("{'name':'Hot water','unique_id':'ballast/evora/h02-water_heater_temperature_c',"
                        + "'availability_topic':'ballast/evora/status','device':{'manufacturer':'Ballast','identifiers':['ballast_evora/h02'],"
                        + "'name':'evora h02','model':'Home','via_device':'ballast_evora'},'origin':{'name':'Ballast'},"
                        + "'state_topic':'ballast/evora/homes/h02/water_heater','value_template':'{{ value_json.temperature_c }}',"
                        + "'device_class':'temperature','unit_of_measurement':'°C','state_class':'measurement'}");

        String button = operator.last("homeassistant/button/ballast_evora/h01-boost_heater/config");
        assertThat(command(
                        Payload.of(button.getBytes(UTF_8)).get("payload_press").text()))
                .contains("'accepted':true");
        assertThat(executed).containsExactly(new OperatorCommand.BoostHeater("h01", Duration.ofHours(1)));

        operator.take(sensor);
        operator.say("homeassistant/status", "online");
        assertThat(operator.last(sensor)).contains("Hot water");

        stopGateway();
        startGateway(Sites.of("evora", Sites.H01), true, "homeassistant");
        for (String topic : List.of(
                sensor,
                "homeassistant/button/ballast_evora/h02-pause_home/config",
                "ballast/evora/homes/h02/water_heater",
                "ballast/evora/homes/h02/plan")) {
            eventually(() -> assertThat(operator.last(topic)).as(topic).isEmpty());
        }
        assertThat(operator.heard("homeassistant/sensor/ballast_evora/h01-battery_soc_percent/config"))
                .isNotEmpty()
                .doesNotContain("");
        assertThat(operator.heard("ballast/evora/homes/h01/battery"))
                .isNotEmpty()
                .doesNotContain("");
        assertThat(operator.heard(otherSite)).containsExactly("{}");
        assertThat(executed).hasSize(1);
    }

    @Test
    void publishesTheReleaseWhatWasAskedAndWhatWasSaved() throws Exception {
        startGateway(site, false, "homeassistant");
        Saving day = new Saving(
                24, 2.5, new Saving.Parts(-0.25, 1), Saving.Parts.UNKNOWN, new Saving.Energy(9, 1, 6, 4, 3.5, 2));

        telemetry.publish(new SiteStatus(
                time.now(),
                null,
                List.of(),
                List.of(),
                new Standing(
                        Map.of("h02", new Standing.Asked(Sites.NOON.plusSeconds(600), null, null, null)),
                        Map.of("h01", new Saving.SoFar(Saving.NONE, day, day, day.plus(day), Double.NaN)),
                        false,
                        GridLimits.NONE,
                        new Standing.Replan(Sites.NOON, Standing.Replan.Outcome.UNCHANGED, null),
                        null,
                        null)));

        assertThat(last("gateway")).contains("'version':'" + Release.version(), "'outcome':'unchanged'");
        assertThat(last("homes/h02/overrides")).contains("'paused_until':'2026-03-01T12:10:00Z','override_until':null");
        assertThat(last("homes/h01/savings"))
                .contains(
                        "'today':{'cost':null,'saving':null",
                        "'month':{'cost':2.5,'saving':0.75,'battery_saving':-0.25,'tank_saving':1.0",
                        "'import_kwh':18.0");
        assertThat(operator.last("homeassistant/sensor/ballast_evora/h01-savings_import_kwh/config")
                        .replace('"', '\''))
                .contains("'device_class':'energy','unit_of_measurement':'kWh','state_class':'total_increasing'");
    }

    @Test
    void aTickThatTheStopHasOvertakenClaimsNoSetpoint() throws Exception {
        startGateway(site, false, null);
        telemetry.publish(status(null, 54.5));
        telemetry.signOff();
        telemetry.publish(status(null, 55.0));

        link.retain("ballast/evora/end", () -> new byte[1]);
        operator.last("ballast/evora/end");
        assertThat(last("homes/h02/water_heater")).contains("'setpoint_kw':null", "'reason':'shutdown'");
    }

    @Test
    void anAggregatorAnnouncesItsOwnTopics() throws Exception {
        MqttConfig config = new MqttConfig(broker.url(), null, null, null, null, null, true, "homeassistant");
        link = MqttLink.connect(config, "aggregator");
        telemetry = Telemetry.start(link, config, site, "ballast-fleet/evora/", new CommandDesk(site, time, this));

        assertThat(operator.last("homeassistant/button/ballast_evora/replan/config"))
                .contains("ballast-fleet/evora/command", "ballast-fleet/evora/status");
    }
}
