package energy.ballast.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import energy.ballast.format.CaseFile;
import energy.ballast.model.Budget;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.TimeGrid;
import energy.ballast.planning.Planner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code forecast} and {@code backtest}, on two synthetic homes around the change to summer time. */
class HistoryCommandsTest {
    private static final Instant START = Instant.parse("2026-03-14T23:00:00Z");
    private static final int HOURS = 24 * 17 - 1;
    private static final int DAY_STARTS = 24 * 14;

    @TempDir
    private Path dir;

    @BeforeEach
    void writeFolder() throws IOException {
        Files.writeString(dir.resolve("site.yaml"), """
                site: {id: pair, timezone: Europe/Berlin, latitude: 52, longitude: 13}
                planning: {budget: {price: 6, net_load: 0.2, hot_water: 0.2}}
                homes:
                  - {id: a, battery: {capacity_kwh: 5, charge_kw: 3, discharge_kw: 3}}
                  - {id: b, water_heater: {litres: 200, power_kw: 2, min_c: 45, max_c: 70}}
                """);
        write("load_kw.csv", "a,b", hour -> 0.25 * (1 + hour % 5) + ",0.5");
        write("hot_water_kw.csv", "b", hour -> hour % 24 == 7 ? "3" : "0");
        write("prices.csv", "eur_per_mwh", hour -> String.valueOf(10 * (hour % 24)));
    }

    private void write(String name, String columns, IntFunction<String> row) throws IOException {
        Files.writeString(
                dir.resolve(name),
                IntStream.range(0, HOURS)
                        .mapToObj(hour -> START.plusSeconds(3600L * hour) + "," + row.apply(hour))
                        .collect(Collectors.joining("\n", "start," + columns + "\n", "\n")));
    }

    private Run run(Class<?> command, String line) {
        String[] words = line.split(" ", -1);
        return Run.of(
                command,
                Stream.concat(
                                Arrays.stream(words),
                                Stream.of("--config", dir.resolve("site.yaml").toString(), "--history", dir.toString()))
                        .toArray(String[]::new));
    }

    @Test
    void forecastPrintsACaseThatCanBePlanned() {
        Run run = run(ForecastCommand.class, "forecast --day 2026-03-29");
        assertThat(run.err()).isEmpty();
        PlanningCase problem = CaseFile.parse(run.out(), "case");
        assertThat(problem.time()).isEqualTo(new TimeGrid(Instant.parse("2026-03-28T23:00:00Z"), 60, 23));
        assertThat(problem.market().price().high().get(22)).isCloseTo(0.22, within(1e-12));
        assertThat(problem.budget()).isEqualTo(new Budget(6, 0.2, 0.2));
        assertThat(problem.homes().get(1).loadKw().median().mean()).isCloseTo(0.5, within(0.02));
        assertThat(Planner.solve(problem, Planner.Options.DEFAULT).status()).isEqualTo(Plan.Status.OPTIMAL);
    }

    @Test
    void dataFromTheDayOrLaterCannotChangeAForecast() throws IOException {
        String before = run(ForecastCommand.class, "forecast --day 2026-03-29").out();
        write("load_kw.csv", "a,b", hour -> hour >= DAY_STARTS ? "3,4" : 0.25 * (1 + hour % 5) + ",0.5");
        write("hot_water_kw.csv", "b", hour -> hour % 24 == 7 || hour >= DAY_STARTS ? "3" : "0");
        write("prices.csv", "eur_per_mwh", hour -> String.valueOf(hour >= DAY_STARTS + 23 ? 900 : 10 * (hour % 24)));
        assertThat(run(ForecastCommand.class, "forecast --day 2026-03-29").out())
                .isNotEmpty()
                .isEqualTo(before);
    }

    @Test
    void aDayWithoutAPastOrPricesIsForecastWithWarnings() {
        Run run = run(ForecastCommand.class, "forecast --day 2026-03-01");
        assertThat(run.exitCode()).isZero();
        assertThat(run.err())
                .contains("2 of 2 homes have too little history", "24 of 24 steps have no published price");
    }

    @Test
    void backtestPrintsEveryStrategyAndWritesAReport() throws IOException {
        Path report = dir.resolve("report.html");
        Run run = run(
                BacktestCommand.class,
                "backtest --from 2026-03-29 --to 2026-03-30 --settlement committed --import-fee 0.1 --report "
                        + report);
        assertThat(run.exitCode()).as(run.err()).isZero();
        JsonNode result = new ObjectMapper().readTree(run.out());
        assertThat(result.get("days").asInt()).isEqualTo(2);
        assertThat(result.findValuesAsText("strategy"))
                .containsExactly(
                        "no_control",
                        "self_consumption",
                        "deterministic",
                        "robust",
                        "robust_without_ageing",
                        "robust_with_replanning",
                        "perfect_foresight",
                        "timer");
        assertThat(result.at("/strategies/6/share_of_foresight").asDouble()).isEqualTo(1);
        assertThat(result.at("/strategies/3/cost/imbalance").asDouble()).isPositive();
        assertThat(Files.readString(report))
                .contains(
                        "Backtest of pair",
                        "mean import fee 0.10",
                        "Cumulative savings",
                        "Cycle depths",
                        "Forecast and outcome");
    }

    @Test
    void aFigureThatNeedsAStrategyWhichWasNotRunIsNull() throws IOException {
        JsonNode result = new ObjectMapper()
                .readTree(run(BacktestCommand.class, "backtest --strategies self_consumption")
                        .out());
        assertThat(result.get("from").asText()).isEqualTo("2026-03-23");
        assertThat(result.get("to").asText()).isEqualTo("2026-03-31");
        assertThat(result.at("/strategies/0/saving").isNull()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--from 2026-03-01|covers 2026-03-15 to 2026-03-31, so 2026-03-01 cannot be replayed",
                "--from 2026-03-30 --to 2026-03-20|--to 2026-03-20 is before --from 2026-03-30",
                "--to 30.3.2026|is not a date such as",
                "--import-fee NaN|--import-fee must be a price per kWh",
                "--prices-at noon|is not a time such as",
                "--strategies best|--strategies"
            })
    void aMistakeGetsOneMessage(String options, String message) {
        Run run = run(BacktestCommand.class, "backtest " + options);
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains(message).doesNotContain("Exception");
    }

    @Test
    void aHistoryWithoutPricesIsRefused() throws IOException {
        Files.delete(dir.resolve("prices.csv"));
        Run run = run(BacktestCommand.class, "backtest");
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains(dir + ": has no prices from 2026-03-23 to 2026-03-31");
    }

    @Test
    void backtestSaysWhichTariffIsCheapestWithAndWithoutBallast() throws IOException {
        Path flat = Files.writeString(dir.resolve("flat.yaml"), "buy: 0.30");
        Path night = Files.writeString(
                dir.resolve("night.yaml"),
                "tariff: {buy: {price: 0.42, periods: [{from: '00:00', to: '05:00', price: 0.02}]}}");
        Path report = dir.resolve("report.html");

        Run run = run(
                BacktestCommand.class,
                "backtest --from 2026-03-30 --tariff " + flat + " --tariff " + night + " --report " + report);

        JsonNode result = new ObjectMapper().readTree(run.out());
        assertThat(result.get("tariffs").findValuesAsText("name")).containsExactly("flat", "night");
        assertThat(result.get("answer").asText())
                .startsWith("Over these 2 days, night is cheapest with Ballast")
                .contains("without Ballast flat is");
        // Two days of 0.75 and 0.5 kW, and of 3 kWh of hot water and the tank's losses.
        assertThat(result.at("/tariffs/0/without_ballast").asDouble()).isCloseTo(0.3 * 2 * (30 + 3 + 2), within(0.8));
        assertThat(Files.readString(report))
                .containsSubsequence("<h1>", result.get("answer").asText(), "<table>");

        Files.writeString(flat, "buy: cheap");
        assertThat(run(BacktestCommand.class, "backtest --tariff " + flat).err())
                .contains("flat.yaml:1: buy:")
                .doesNotContain("Replaying");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {currency: GBP, buy: 0.3}                          | other.yaml: is in GBP and
            {site: {timezone: UTC}, homes: [{id: a}]}          | other.yaml: has no tariff at its top level
            {buy: {prices: {source: file, path: old.csv}}}     | has no prices from 2026-03-23 to 2026-03-31 for the tariff that follows 'file:old.csv'
            """)
    void aTariffThatCannotBeComparedStopsTheBacktestAndADoubtfulOneIsWarnedOf(String other, String cause)
            throws IOException {
        Files.writeString(dir.resolve("old.csv"), "start,end,price_per_kwh\n2026-01-01T00:00Z,2026-01-02T00:00Z,0.3\n");
        Run run = run(
                BacktestCommand.class,
                "backtest --tariff " + Files.writeString(dir.resolve("cents.yaml"), "{currency: EUR, buy: 30}")
                        + " --tariff " + Files.writeString(dir.resolve("other.yaml"), other));
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err())
                .contains("cents.yaml:1: warning: has an amount above 5", cause)
                .doesNotContain("Replaying");
    }
}
