package energy.ballast.install;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import energy.ballast.model.TimeGrid;
import energy.ballast.model.TimeSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The packaged service, with its unit unchanged, under a real systemd and beside Debian's Mosquitto. */
class SystemdIT {
    private static final String SITE = "/etc/ballast/site.yaml";
    private static final String MISTYPE = "sed -i s/litres/liters/ " + SITE;
    private static final String MEND = "sed -i s/liters/litres/ " + SITE;

    @TempDir
    Path folder;

    private Machine machine;

    @Test
    @Timeout(value = 20, unit = TimeUnit.MINUTES)
    void fromInstallationToPowerOff() throws Exception {
        assumeTrue(Files.exists(Machine.IMAGE.resolve("built")), "run .ci/build-machine, as root");
        writeSite(Files.createDirectory(folder.resolve("shared")));
        Shell.output(folder, """
                cp "$(ls -t "$PROJECT"/target/ballast_*_all.deb | head -1)" shared/new.deb
                cp "$PROJECT"/target/release/target/ballast_*_all.deb shared/release.deb
                """);
        try (Machine booted = new Machine(folder)) {
            machine = booted;
            try {
                live();
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError(booted.story(), e);
            }
        }
    }

    private void live() throws Exception {
        machine.awaitBoot();
        machine.beside("heard", "mosquitto_sub -h 127.0.0.1 -v -t '#'");
        machine.beside(
                "homes",
                "'%s/bin/java' -XX:TieredStopAtLevel=1 -jar '%s' simulate --config shared/site.yaml"
                        .formatted(
                                System.getProperty("java.home"),
                                Path.of("target/ballast.jar").toAbsolutePath()));
        eventually(() -> assertThat(machine.log("homes")).contains("Serving"));

        installAndStart("new.deb");
        aggregate();
        machine.output("dpkg --purge ballast");
        awaitHeaters(true);
        eventually(() -> assertThat(last("ballast-fleet/evora/status (.*)")).isEqualTo("offline"));

        installAndStart("release.deb");
        upgrade();
        reload();
        hang();
        crashWithAMistake();

        machine.powerOff();
        awaitHeaters(true);
    }

    private void installAndStart(String deb) throws Exception {
        // Java is there, but not as a package.
        machine.output("dpkg --force-depends --install /shared/" + deb);
        machine.output("cp /shared/site.yaml /shared/prices.csv /etc/ballast; systemctl enable --now ballast");
        awaitHeaters(false);
    }

    private void aggregate() throws Exception {
        machine.output("""
                sed /^prices:/d /usr/lib/ballast/examples/aggregator.yaml >/etc/ballast/aggregator.yaml
                systemctl enable --now ballast-aggregator
                test -f /var/lib/ballast-aggregator/ballast.db""");
        eventually(() -> assertThat(last("ballast-fleet/evora/status (.*)")).isEqualTo("online"));
    }

    private void upgrade() throws Exception {
        assertThat(sql("PRAGMA user_version")).isEqualTo("1");
        String firstPlan = "SELECT id, time, total_cost FROM plan ORDER BY id LIMIT 1";
        String stored = sql(firstPlan);
        String before = show("MainPID");
        machine.output("dpkg --force-depends --install /shared/new.deb");
        assertThat(show("MainPID")).isNotIn(before, "0");
        awaitHeaters(false);
        assertThat(Integer.parseInt(sql("PRAGMA user_version"))).isGreaterThan(1);
        assertThat(sql(firstPlan)).isNotEmpty().isEqualTo(stored);
    }

    private void reload() throws Exception {
        String daemon = show("MainPID");
        assertThat(machine.run(MISTYPE + "; systemctl reload ballast").exitCode())
                .isNotZero();
        eventually(() -> assertThat(last("ballast/it/alarms (.*)")).contains("site_file_rejected", "liters"));
        awaitHeaters(false);

        machine.output(MEND + "; sed -i 's/id: it,/id: renamed,/' " + SITE + "; systemctl reload ballast");
        eventually(() -> assertThat(last("ballast/renamed/alarms (.*)"))
                .contains("alarms")
                .doesNotContain("site_file_rejected"));
        awaitHeaters(false);
        assertThat(show("MainPID")).isEqualTo(daemon);
    }

    private void hang() throws Exception {
        String daemon = show("MainPID");
        machine.output("kill -STOP " + daemon);
        eventually(() -> {
            assertThat(show("MainPID")).isNotIn(daemon, "0");
            assertThat(show("SubState")).isEqualTo("running");
        });
        assertThat(machine.output("journalctl --no-pager -u ballast")).contains("Watchdog timeout");
        awaitHeaters(false);
    }

    private void crashWithAMistake() throws Exception {
        machine.output(MISTYPE + "; kill -KILL " + show("MainPID"));
        eventually(() ->
                assertThat(List.of(show("ActiveState"), show("ExecMainStatus"))).containsExactly("failed", "2"));
        awaitHeaters(true);
        machine.output(MEND + "; systemctl start ballast");
        awaitHeaters(false);
    }

    /** By what the heaters themselves last said: all released, or all held back. */
    private void awaitHeaters(boolean released) {
        eventually(() -> assertThat(List.of(
                        last("stat/tank1/POWER (\\w+)").equals("ON"),
                        last("tank2/events/rpc .*\"output\":(\\w+)").equals("true"),
                        last("zigbee2mqtt/tank3 .*\"state\":\"(\\w+)").equals("ON"),
                        last("zigbee2mqtt/tank4 .*\"current_heating_setpoint\":(\\d+)")
                                .equals("70")))
                .containsOnly(released));
        // A heater that has said nothing is not held back.
        eventually(() -> assertThat(List.of(
                        last("stat/tank1/POWER (\\w+)"),
                        last("tank2/events/rpc .*\"output\":(\\w+)"),
                        last("zigbee2mqtt/tank3/set (.*)"),
                        last("zigbee2mqtt/tank4/set (.*)")))
                .doesNotContain(""));
    }

    private String last(String line) throws IOException {
        return Pattern.compile("(?m)^" + line)
                .matcher(machine.log("heard"))
                .results()
                .map(match -> match.group(1))
                .reduce("", (earlier, later) -> later);
    }

    private String show(String property) throws Exception {
        return machine.output("systemctl show --value -p " + property + " ballast");
    }

    private String sql(String query) throws Exception {
        return machine.output(
                "runuser -u ballast -- sqlite3 -cmd '.timeout 30000' /var/lib/ballast/ballast.db '" + query + "'");
    }

    private static void eventually(ThrowingRunnable assertion) {
        await().atMost(Machine.PATIENCE).pollInterval(Duration.ofMillis(500)).untilAsserted(assertion);
    }

    /** In a zone in which it is now about noon, with prices that fall by the hour, so that every tank waits. */
    private static void writeSite(Path shared) throws IOException {
        Instant now = TimeSource.system().now();
        ZoneOffset zone = ZoneOffset.ofHours(12 - now.atZone(ZoneOffset.UTC).getHour());
        TimeGrid hours = TimeGrid.day(LocalDate.ofInstant(now, zone), zone, 60);
        Files.write(
                shared.resolve("prices.csv"),
                Stream.concat(
                                Stream.of("start,eur_per_mwh"),
                                IntStream.range(0, 24).mapToObj(hour -> hours.startOf(hour) + "," + (500 - 20 * hour)))
                        .toList());
        String tank = "litres: 300, power_kw: 3, min_c: 30, max_c: 65, thermostat_c: 70";
        Files.writeString(
                shared.resolve("site.yaml"), String.format(Locale.ROOT, """
                        site: {id: it, timezone: Etc/GMT%+d, latitude: 38.57, longitude: -7.91}
                        mqtt: {url: "tcp://127.0.0.1:1883"}
                        prices: {source: file, path: prices.csv}
                        planning: {budget: {price: 0, net_load: 0, hot_water: 0}}
                        homes:
                          - {id: h1, water_heater: {driver: tasmota, topic: tank1, %2$s}}
                          - {id: h2, water_heater: {driver: shelly, topic: tank2, %2$s}}
                          - {id: h3, water_heater: {driver: zigbee2mqtt, topic: tank3, %2$s}}
                          - {id: h4, water_heater: {driver: zigbee2mqtt, topic: tank4,
                                                    setpoint_field: current_heating_setpoint, %2$s}}
                        """, -zone.getTotalSeconds() / 3600, tank));
    }
}
