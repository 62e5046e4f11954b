package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.feed.HistoryFolder;
import energy.ballast.model.Weather;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A seeded week of one synthetic household. The floors are just under what it gains today: raise them, and never lower them. */
class SavingsGuardTest {
    private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");
    private static final LocalDate FIRST = LocalDate.parse("2026-03-22");
    private static final String BATTERY = "battery: {capacity_kwh: 10, charge_kw: 5, replacement_cost: 3000}";
    private static final String TANK =
            "water_heater: {litres: 200, power_kw: 2, max_c: 60, probe_height_percent: 70, hygiene: false}";

    private static Backtest backtest(String tariff, String devices, Strategy... strategies) {
        SiteConfig config = SiteFile.parse("""
                site: {timezone: UTC, latitude: 50, longitude: 0}
                tariff: %s
                homes: [{id: h, pv_kwp: 2, %s}]
                """.formatted(tariff, devices), Path.of("site.yaml"));
        Surroundings world = new SyntheticSurroundings(config.site());
        Instant end = START.plus(Duration.ofDays(29));
        return new Backtest(
                config.site(),
                config.planning(),
                new HistoryFolder(world.history(config.site(), START, end), world.prices(START, end), Weather.NONE),
                new Backtest.Options(FIRST, FIRST.plusDays(6), Set.of(strategies), LocalTime.of(13, 0)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {buy: {add: 0.12, vat_percent: 21}, sell: {spot: 1}} | 6.1
            {buy: {price: 0.29, periods: [{from: '00:00', to: '05:00', price: 0.085}]}, sell: 0.15} | 9.5
            {buy: 0.30, sell: 0.08} | -0.001
            """)
    void theBatteryGainsOverSelfConsumption(String tariff, double leastGain) throws Exception {
        Comparison result =
                backtest(tariff, BATTERY, Strategy.ROBUST_WITH_REPLANNING).run(() -> {});

        assertThat(result.gain(result.scores().get(0))).isGreaterThan(leastGain);
        assertThat(result.scores().get(0).plans())
                .extracting(Score.Plans::failed, Score.Plans::relaxed, Score.Plans::unproved)
                .containsOnly(0);
    }

    @Test
    void bothDevicesGainOverATimerAndTheTraceAddsUpToTheBill() throws Exception {
        StringBuilder trace = new StringBuilder();
        Comparison result = backtest(
                        "{buy: {add: 0.12, vat_percent: 21}, sell: {spot: 1}}",
                        BATTERY + ", " + TANK,
                        Strategy.ROBUST_WITH_REPLANNING,
                        Strategy.TIMER)
                .run(() -> {}, trace);

        Score ours = result.of(Strategy.ROBUST_WITH_REPLANNING).orElseThrow();
        assertThat(result.gain(ours) - result.gain(result.of(Strategy.TIMER).orElseThrow()))
                .isGreaterThan(8.5);
        assertThat(result.unmetShare(ours)).isLessThan(0.005);
        List<String> lines = trace.toString().lines().toList();
        assertThat(lines)
                .hasSize(1 + 2 * 7 * 24)
                .first()
                .isEqualTo("start,strategy,home,stored_kwh,heater_kwh,curtailed_kwh,import_kwh,export_kwh");
        List<String[]> rows = lines.stream()
                .map(line -> line.split(",", -1))
                .filter(row -> row[1].equals("robust_with_replanning"))
                .toList();
        assertThat(rows.get(0)).startsWith("2026-03-22T00:00:00Z", "robust_with_replanning", "h", "5.5");
        assertThat(rows.stream().mapToDouble(row -> Double.parseDouble(row[6])).sum())
                .isCloseTo(ours.importKwh(), within(1e-5));
        assertThat(rows.stream().mapToDouble(row -> Double.parseDouble(row[7])).sum())
                .isCloseTo(ours.exportKwh(), within(1e-5));
    }
}
