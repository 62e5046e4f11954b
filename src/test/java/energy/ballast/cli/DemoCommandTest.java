package energy.ballast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.TimeGrid;
import energy.ballast.store.Outsider;
import energy.ballast.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DemoCommandTest {
    @TempDir
    Path dir;

    /** Thirty synthetic days of two homes, as a history folder. */
    private Path history() throws IOException {
        Path folder = Files.createDirectory(dir.resolve("history"));
        Files.writeString(folder.resolve("site.yaml"), """
                site: {id: two, timezone: Europe/Lisbon, latitude: 38.57, longitude: -7.91}
                planning: {budget: {price: 6, net_load: 0, hot_water: 0.2}}
                homes:
                  - id: a
                    battery: {capacity_kwh: 10, charge_kw: 3, discharge_kw: 3, replacement_cost: 2000}
                    water_heater: {litres: 200, power_kw: 2, min_c: 45, max_c: 70}
                  - id: b
                    water_heater: {litres: 200, power_kw: 2, min_c: 45, max_c: 70}
                """);
        TimeGrid hours = new TimeGrid(Instant.parse("2026-01-05T00:00:00Z"), 60, 29 * 24);
        Map<String, IntFunction<String>> files = Map.of(
                "load_kw.csv:a,b",
                hour -> "0.5,0.25",
                "hot_water_kw.csv:a,b",
                hour -> hour % 24 == 7 ? "2,1.5" : "0,0.1",
                "prices.csv:eur_per_mwh",
                hour -> hour % 24 < 6 ? "20" : hour % 24 == 18 || hour % 24 == 19 ? "400" : "100");
        for (Map.Entry<String, IntFunction<String>> file : files.entrySet()) {
            String[] nameAndColumns = file.getKey().split(":", -1);
            Files.write(
                    folder.resolve(nameAndColumns[0]),
                    Stream.concat(
                                    Stream.of("start," + nameAndColumns[1]),
                                    IntStream.range(0, hours.steps())
                                            .mapToObj(hour -> hours.startOf(hour) + ","
                                                    + file.getValue().apply(hour)))
                            .toList());
        }
        return folder;
    }

    @Test
    void aReplayedDayLeavesPlansSamplesAndCyclesAndFollowsItsPlan() throws Exception {
        String[] args = {
            "demo",
            "--speed",
            "max",
            "--data-dir",
            dir.resolve("data").toString(),
            "--history",
            history().toString()
        };
        Run run = Run.of(DemoCommand.class, args);
        assertThat(run.exitCode()).as(run.err()).isZero();
        Path database = dir.resolve("data/ballast.db");
        assertThat(run.out())
                .contains("2 homes for 24 hours", "Energy cost", "Battery ageing", "Cycles", database.toString())
                .containsPattern("Cycles +1 ")
                .containsPattern("shortfall +0.00 kWh +\\(of 5.8 kWh")
                .doesNotContain("synthetic");
        assertThat(Outsider.rows(database, "SELECT DISTINCT status FROM plan")).containsExactly("optimal");
        assertThat(Outsider.rows(database, "SELECT * FROM alarm")).isEmpty();
        assertThat(Outsider.rows(database, "SELECT home, count(temperature_c) FROM heater_sample GROUP BY home"))
                .containsExactly("a|1441", "b|1441");
        assertThat(
                        Outsider.rows(
                                database,
                                "SELECT count(soc_percent), max(abs(soc_percent - planned_soc_percent)) < 2, max(soc_percent) - min(soc_percent) > 50 FROM battery_sample"))
                .containsExactly("1441|1|1");
        assertThat(Outsider.rows(database, "SELECT round(avg(load_kw), 2) FROM usage GROUP BY home"))
                .containsExactly("0.5", "0.25");

        Run again = Run.of(DemoCommand.class, args);
        assertThat(again.exitCode()).isEqualTo(2);
        assertThat(again.err()).contains("the history ends at 2026-02-03T00:00:00Z", "from 2026-02-03");
    }

    @Test
    void aRealSitesDatabaseIsLeftAlone() throws Exception {
        Store.open(dir).close();
        Run run = Run.of(DemoCommand.class, "demo", "--data-dir", dir.toString());
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains("holds a real site's data");
        assertThat(Outsider.rows(dir.resolve("ballast.db"), "SELECT count(*) FROM timeline"))
                .containsExactly("0");
    }

    @ParameterizedTest
    @CsvSource({"--days, 0", "--speed, 0", "--speed, fast", "--mqtt, localhost", "--history, nowhere"})
    void aBadOptionGetsOneMessage(String option, String value) {
        Run run = Run.of(DemoCommand.class, "demo", option, value);
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).containsAnyOf(option, value).doesNotContain("Exception");
    }
}
