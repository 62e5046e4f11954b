package energy.ballast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.Quotes;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import energy.ballast.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Whether a file is taken for history, weather, the day-ahead price or a supplier's series. */
class ImportKindsTest extends ImportRig {
    @Test
    void energyIsNotTakenForPricesBecauseItsNameHasASlash() throws IOException {
        imported(
                "meter.csv",
                "time,Consumption/interval (kWh),Cost (€)\n2026-01-13T10:00Z,0.5,0.1\n2026-01-13T11:00Z,0.25,0.1\n");
        assertStored(steps("2026-01-13T10:00", 60, 0.5, 0.25), Timeline.EMPTY);
    }

    @Test
    void theWeatherIsKnownUnderAnyName() throws IOException {
        Run run = load(write(
                "open-meteo-50.00N10.00E.csv", "time,temperature_2m (°C)\n2026-01-13T10:00Z,1\n2026-01-13T11:00Z,2\n"));
        assertThat(run.out()).contains("temperature", "mean 1.500 °C");
    }

    @Test
    void aSuppliersSeriesComesBackFromAnExport() throws IOException {
        site(HOMES + "mqtt: {url: 'tcp://127.0.0.1'}\ntariff: {buy: {prices: {source: mqtt, topic: rates}}}\n");
        Quotes quotes = new Quotes(
                Timeline.EMPTY,
                Map.of(
                        "mqtt:rates",
                        steps("2026-01-13T10:00", 30, 0.25, 0.125),
                        "mqtt:old",
                        steps("2026-01-13T10:00", 30, 1)));
        try (Store store = Store.open(dir.resolve("before"))) {
            store.updateOutlook(quotes, Weather.NONE);
        }
        Run.of(
                ExportCommand.class,
                "export",
                dir.resolve("out").toString(),
                "--data-dir",
                dir.resolve("before").toString());
        assertThat(load(dir.resolve("out")).err()).contains("supplier-mqtt-old-", "no tariff of the site");
        try (Store store = Store.openExisting(dir.resolve("data"));
                Stream<Path> files = Files.list(dir.resolve("out"))) {
            assertThat(files.filter(file -> file.toString().contains("supplier-"))
                            .sorted()
                            .map(file -> load(file).exitCode()))
                    .containsExactly(2, 0);
            assertThat(store.quotes(Instant.MIN, Instant.MAX))
                    .isEqualTo(new Quotes(Timeline.EMPTY, Map.of("mqtt:rates", quotes.series("mqtt:rates"))));
        }
    }

    @Test
    void aRetailPriceIsNeverStoredAsTheDayAheadPrice() throws IOException {
        site(HOMES + "prices: {source: energy-charts, zone: DE-LU}\n");
        Path tibber = write("tibber.json", """
                {"data": {"viewer": {"homes": [{"id": "a", "currentSubscription": {"priceInfo": {"today": [
                  {"startsAt": "2026-01-13T11:00:00+01:00", "total": 0.31, "energy": 0.09},
                  {"startsAt": "2026-01-13T12:00:00+01:00", "total": 0.31, "energy": 0.09}]}}}]}}}
                """);
        assertThat(load(tibber).out()).contains("mean 0.090 per kWh");
        assertThat(load(tibber, "--series=total").err()).contains("tibber.json: is a retail price of Tibber");
        assertThat(load(write("rates.json", "{\"results\": []}")).err())
                .contains("rates.json: is a retail price of Octopus Energy", "tariff.buy.prices");
    }
}
