package energy.ballast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.TimeGrid;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The JVM's own zone and language must change nothing that Ballast prints. */
class LocaleTest {
    @TempDir
    Path dir;

    private String output(String zone, String language) throws IOException {
        TimeZone usualZone = TimeZone.getDefault();
        Locale usualLocale = Locale.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone(zone));
        Locale.setDefault(Locale.forLanguageTag(language));
        try {
            String forecast = printed(
                    ForecastCommand.class,
                    "forecast",
                    "--config",
                    dir.resolve("site.yaml").toString(),
                    "--history",
                    dir.toString(),
                    "--day",
                    "2026-10-25");
            String caseFile =
                    Files.writeString(dir.resolve("case.json"), forecast).toString();
            String plan = printed(PlanCommand.class, "plan", caseFile);
            String settled = printed(
                    EvaluateCommand.class,
                    "evaluate",
                    caseFile,
                    Files.writeString(dir.resolve("plan.json"), plan).toString());
            return forecast
                    + plan.replaceFirst("\"solve_seconds\"[^,]*", "")
                    + settled
                    + printed(
                            PricesCommand.class,
                            "prices",
                            dir.resolve("prices.csv").toString());
        } finally {
            TimeZone.setDefault(usualZone);
            Locale.setDefault(usualLocale);
        }
    }

    private static String printed(Class<?> command, String... args) {
        Run run = Run.of(command, args);
        assertThat(run.exitCode()).as(run.err()).isZero();
        return run.out();
    }

    @Test
    void plansAndOutputAreTheSameInSydneyAndInGermanTurkishOrArabic() throws IOException {
        Files.writeString(dir.resolve("site.yaml"), """
                site: {id: IZMIR, timezone: Europe/Berlin, latitude: 52.5, longitude: 13.4}
                homes:
                  - id: I1
                    pv_kwp: 4.5
                    battery: {capacity_kwh: 7.7, charge_kw: 3, discharge_kw: 3}
                    water_heater: {litres: 150, power_kw: 1.5, min_c: 45, max_c: 70}
                """);
        TimeGrid hours = new TimeGrid(Instant.parse("2026-10-15T00:00:00Z"), 60, 12 * 24);
        for (String file : List.of("prices.csv:eur_per_mwh", "load_kw.csv:I1")) {
            Files.write(
                    dir.resolve(file.substring(0, file.indexOf(':'))),
                    Stream.concat(
                                    Stream.of("start," + file.substring(file.indexOf(':') + 1)),
                                    IntStream.range(0, hours.steps())
                                            .mapToObj(hour -> hours.startOf(hour) + ","
                                                    + (file.startsWith("prices") ? 20 : 0.125) * (hour * 5 % 24)))
                            .toList());
        }
        String inUtc = output("UTC", "en");
        assertThat(inUtc).contains("2026-10-25T00:00:00+02:00", "\"optimal\"");
        assertThat(List.of(
                        output("Australia/Sydney", "de-DE"),
                        output("Australia/Sydney", "tr-TR"),
                        output("America/St_Johns", "ar-EG")))
                .containsOnly(inUtc);
    }
}
