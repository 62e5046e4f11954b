package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import energy.ballast.config.MqttConfig;
import energy.ballast.device.MemoryLedger;
import energy.ballast.device.Timing;
import energy.ballast.device.modbus.ModbusDrivers;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.emulator.HeaterSimulator;
import energy.ballast.format.CaseFile;
import energy.ballast.model.Alarm;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Budget;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Reason;
import energy.ballast.model.Timeline;
import energy.ballast.planning.Planner;
import energy.ballast.scheduling.Forecasts;
import energy.ballast.scheduling.Scheduler;
import energy.ballast.scheduling.Solver;
import energy.ballast.store.Outsider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Devices, broker, database, prices and solver fail in turn, and the homes stay safe. */
class GatewayFailuresTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Duration STALE = SiteRig.MAX_AGE.plusMinutes(1);

    @TempDir
    Path dir;

    private SiteRig rig;

    private void serve(int homes) throws Exception {
        rig = new SiteRig(
                dir,
                SiteRig.site("UTC", homes),
                SiteRig.policy("23:00", 60, null),
                Instant.parse("2026-04-14T03:00:00Z"));
        rig.publishPrices(2);
    }

    private void follow(int homes) throws Exception {
        serve(homes);
        rig.start();
        rig.run(Duration.ofMinutes(2));
        assertThat(rig.status().homes())
                .allMatch(home -> home.battery().reason() == Reason.PLAN
                        && home.waterHeater().reason() == Reason.PLAN);
    }

    /** Ticks until something that takes real time, such as a reconnection, has happened. */
    private void runUntil(BooleanSupplier condition) {
        await().atMost(PATIENCE).pollInSameThread().until(() -> {
            rig.step();
            return condition.getAsBoolean();
        });
    }

    @AfterEach
    void close() throws IOException {
        rig.close();
    }

    @Test
    void anEmptyDatabaseGivesAPlanFromTheDefaultProfileAndAStopReleasesEverything() throws Exception {
        follow(2);
        assertThat(rig.status().plan().planningCase().homes()).allMatch(PlanningCase.Home::defaultProfile);
        assertThat(List.of(
                        rig.battery(0).forced(),
                        rig.tank(0).supplied(),
                        rig.tank(1).setpointC() == 70))
                .containsExactly(true, false, false);
        rig.stop();
        assertThat(List.of(rig.leftAlone(0), rig.leftAlone(1))).containsOnly(true);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aStartReleasesWhatWasLeftForcedBeforeItsFirstTick(boolean monitorOnly) throws Exception {
        follow(2);
        // What a crash leaves: the database as it is now, and devices that nobody released.
        Path crashed = dir.resolve("crashed.db");
        Outsider.run(rig.database(), "VACUUM INTO '" + crashed + "'");
        double forcedC = rig.tank(1).setpointC();
        rig.stop();
        Files.move(crashed, rig.database(), StandardCopyOption.REPLACE_EXISTING);
        rig.tank(1).setThermostat(forcedC);
        try (ModbusDrivers earlierRun = new ModbusDrivers(SiteRig.PROFILES, Timing.standard(rig.clock))) {
            assertThat(earlierRun
                            .battery(
                                    rig.config.devices().get(1).battery(),
                                    rig.battery(1).ratings(),
                                    new MemoryLedger())
                            .apply(BatteryCommand.atPower(2))
                            .get())
                    .isTrue();
        }
        assertThat(rig.battery(1).forced()).isTrue();

        rig.configure(monitorOnly, rig.config.devices());
        rig.open();
        await().atMost(PATIENCE).until(() -> rig.leftAlone(1));
    }

    @Test
    void monitorOnlyPlansAndReportsButWritesNothing() throws Exception {
        serve(2);
        rig.configure(true, rig.config.devices());
        rig.battery(0).confine(1, 1);
        rig.start();
        rig.run(Duration.ofMinutes(3));
        assertThat(rig.status().plan()).isNotNull();
        assertThat(rig.status(0).battery())
                .extracting(HomeStatus.BatteryStatus::powerKw, HomeStatus.BatteryStatus::reason)
                .containsExactly(1.0, Reason.MONITOR_ONLY);
        assertThat(rig.leftAlone(1)).isTrue();
        rig.stop();
        assertThat(rig.battery(0).forced()).as("the owner's own command").isTrue();
    }

    @Test
    void aDeviceThatNeverAnsweredJoinsWhenItWakes() throws Exception {
        serve(3);
        rig.ioTimeout = Duration.ofMillis(200);
        rig.proxy.silence(2, true);
        rig.start();
        rig.run(STALE);
        runUntil(() -> rig.battery(0).forced() && rig.battery(2).forced());
        assertThat(rig.status().alarms())
                .anyMatch(alarm -> alarm.kind() == Alarm.Kind.DEVICE_SILENT && "h2".equals(alarm.home()));
        assertThat(rig.status(1).battery())
                .isEqualTo(new HomeStatus.BatteryStatus(null, null, null, Reason.STALE_READING));

        rig.proxy.silence(2, false);
        rig.tick = Duration.ofMinutes(4);
        runUntil(() -> rig.battery(1).forced() && rig.alarms().isEmpty());
    }

    @Test
    void aTemperatureThatStopsComingHandsTheTankBackToItsThermostat() throws Exception {
        serve(1);
        rig.ioTimeout = Duration.ofMillis(200);
        rig.start();
        runUntil(() -> !rig.tank(0).supplied());
        rig.homes.heaters().setFault("h1", HeaterSimulator.Fault.SILENT);
        rig.run(Duration.ofMinutes(11));
        assertThat(rig.status(0).waterHeater())
                .isEqualTo(new HomeStatus.HeaterStatus(null, null, null, Reason.STALE_READING));
        assertThat(rig.status().alarms()).extracting(Alarm::device).contains(Alarm.Device.WATER_HEATER);
        assertThat(rig.tank(0).supplied()).isTrue();
    }

    @Test
    void batteriesGoOnWhileTheBrokerIsDownAndHeatersComeBackWithIt() throws Exception {
        follow(1);
        rig.broker.stop();
        runUntil(() -> rig.alarms().contains(Alarm.Kind.BROKER_UNREACHABLE));
        for (int minute = 0; minute < 11; minute++) {
            rig.step();
            assertThat(rig.battery(0).forced()).isTrue();
        }
        assertThat(rig.tank(0).supplied()).isTrue();
        rig.broker.resume();
        assertThat(rig.homes.awaitBroker()).isTrue();
        runUntil(() -> rig.alarms().isEmpty() && rig.status(0).waterHeater().setpointKw() != null);
    }

    @Test
    void aSecondGatewayWithTheSameIdIsNamedAsTheCause() throws Exception {
        follow(1);
        String id = SiteRig.site("UTC", 1).id();
        try (MqttLink rival = MqttLink.forSite(MqttConfig.open(rig.broker.url()), id)) {
            await().atMost(PATIENCE).until(() -> rival.rival().isPresent());
            runUntil(() -> rig.status().alarms().stream()
                    .anyMatch(alarm -> alarm.kind() == Alarm.Kind.BROKER_UNREACHABLE
                            && alarm.message().contains("another gateway with the client id ballast-" + id)));
        }
    }

    @Test
    void aStopWaitsForABrokerThatIsJustRestarting() throws Exception {
        follow(1);
        rig.broker.stop();
        CompletableFuture<Void> stopped = CompletableFuture.runAsync(rig::stop);
        await().atMost(PATIENCE).until(() -> !rig.battery(0).forced());
        assertThat(rig.tank(0).supplied()).isFalse();
        rig.broker.resume();
        stopped.get();
        assertThat(rig.tank(0).supplied()).isTrue();
    }

    @Test
    void dispatchGoesOnWhileTheDatabaseIsLockedAndNothingIsLost() throws Exception {
        follow(1);
        try (Outsider other = new Outsider(rig.database())) {
            other.run("BEGIN EXCLUSIVE");
            rig.run(Duration.ofMinutes(2));
            assertThat(rig.alarms()).contains(Alarm.Kind.DATABASE_FAILING);
            assertThat(rig.status(0).battery().reason()).isEqualTo(Reason.PLAN);
            rig.tick = Duration.ofSeconds(10);
        }
        rig.run(Duration.ofMinutes(2));
        assertThat(rig.alarms()).isEmpty();
        rig.stop();
        assertThat(rig.rows("SELECT count(*) FROM battery_sample")).containsExactly("7");
    }

    @Test
    void aRefreshThatLacksTheLastHourAndTomorrowKeepsTheKnownPriceAndEstimatesTheRest() throws Exception {
        rig = new SiteRig(
                dir, SiteRig.site("UTC", 1), SiteRig.policy("23:00", 60, null), Instant.parse("2026-04-14T22:55:00Z"));
        Instant midnight = Instant.parse("2026-04-15T00:00:00Z");
        Timeline known = rig.surroundings.prices(midnight.minus(Duration.ofDays(8)), midnight);
        rig.publishPrices(known);
        rig.start();
        rig.publishPrices(known.before(midnight.minusSeconds(3600)));
        rig.run(Duration.ofMinutes(4));
        assertThat(rig.alarms()).isEmpty();
        rig.run(Duration.ofMinutes(3));
        assertThat(rig.alarms()).containsExactly(Alarm.Kind.PRICES_ESTIMATED);
        rig.stop();
        assertThat(rig.rows("SELECT price_per_kwh, price_estimated FROM site_sample ORDER BY time DESC LIMIT 1"))
                .containsExactly(known.at(midnight.minusSeconds(1)).orElseThrow() + "|0");
        assertThat(rig.rows(
                        "SELECT json_array_length(case_json, '$.price.estimated') FROM plan WHERE start_time > time"))
                .containsExactly("24");
    }

    @Test
    void aPlanThatDrainsABatteryBelowEmptyIsRejectedAndTheNextSolveIsUnaffected() throws Exception {
        serve(1);
        AtomicBoolean faulty = new AtomicBoolean(true);
        Solver sound = Solver.of(rig.config.planning(), 1);
        rig.schedulers = () -> new Scheduler(
                rig.config.site(),
                rig.config.planning(),
                new Forecasts(rig.config.site(), rig.config.planning(), 1),
                new Solver() {
                    @Override
                    public Plan solve(PlanningCase problem) {
                        return faulty.get() ? drained(sound.solve(problem)) : sound.solve(problem);
                    }

                    @Override
                    public @Nullable Budget budget(PlanningCase problem) {
                        return sound.budget(problem);
                    }
                });
        rig.start();
        rig.run(Duration.ofMinutes(2));
        assertThat(rig.alarms()).containsExactly(Alarm.Kind.PLANNING_FAILED);
        assertThat(rig.leftAlone(0)).isTrue();
        assertThat(rig.rows("SELECT id FROM plan")).isEmpty();
        faulty.set(false);
        rig.run(Duration.ofMinutes(2));
        assertThat(rig.alarms()).isEmpty();
        assertThat(rig.status().plan().plan().status()).isEqualTo(Plan.Status.OPTIMAL);
    }

    private static Plan drained(Plan plan) {
        Plan.Home home = plan.homes().get(0);
        Plan.Schedule draining = new Plan.Schedule(
                home.battery().powerKw().map(kw -> -3), home.battery().storedKwh());
        return new Plan(
                plan.status(),
                plan.cost(),
                plan.lowerBound(),
                0,
                plan.bidKwh(),
                List.of(new Plan.Home(home.id(), draining, home.waterHeater())),
                List.of());
    }

    @Test
    void theStoredCaseReproducesThePlan() throws Exception {
        follow(2);
        PlanningCase exported =
                CaseFile.parse(rig.rows("SELECT case_json FROM plan").get(0), "case");
        Plan replayed = Planner.solve(exported, Planner.Options.DEFAULT);
        assertThat(replayed.homes()).isEqualTo(rig.status().plan().plan().homes());
    }

    @Test
    void anOverrideExpiresAndAPauseOutlivesARestart() throws Exception {
        follow(1);
        try (MqttLink operator = MqttLink.connect(rig.config.mqtt(), "operator")) {
            BlockingQueue<MqttLink.Message> replies = new LinkedBlockingQueue<>();
            operator.subscribe("ballast/test/reply", replies::add);
            assertThat(operator.awaitConnected(PATIENCE)).isTrue();
            Consumer<String> send = command -> {
                operator.send("ballast/test/command", command).join();
                await().atMost(PATIENCE).until(() -> replies.poll() != null);
            };
            send.accept(
                    "{\"id\":\"1\",\"command\":\"override_battery\",\"home\":\"h1\",\"power_kw\":-1,\"minutes\":5}");
            rig.run(Duration.ofMinutes(4));
            assertThat(rig.status(0).battery())
                    .extracting(HomeStatus.BatteryStatus::powerKw, HomeStatus.BatteryStatus::reason)
                    .containsExactly(-1.0, Reason.OVERRIDE);
            rig.step();
            assertThat(rig.status(0).battery().reason()).isEqualTo(Reason.PLAN);
            send.accept("{\"id\":\"2\",\"command\":\"pause_home\",\"home\":\"h1\",\"minutes\":10}");
        }
        rig.stop();
        rig.start();
        rig.run(Duration.ofMinutes(9));
        assertThat(rig.status(0).waterHeater().reason()).isEqualTo(Reason.PAUSED);
        assertThat(rig.leftAlone(0)).isTrue();
        rig.step();
        assertThat(rig.battery(0).forced()).isTrue();
        assertThat(rig.rows("SELECT accepted FROM command")).containsExactly("1", "1");
    }
}
