package energy.ballast.feed;

import static energy.ballast.feed.Synthetic.at;
import static energy.ballast.feed.Synthetic.steps;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import energy.ballast.format.BadInputException;
import energy.ballast.model.History;
import energy.ballast.model.Site;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryFolderTest {
    private static final String START = "2026-01-13T00:00Z";

    @TempDir
    Path dir;

    /** One row an hour. */
    private void write(String file, String names, String... rows) throws IOException {
        Files.writeString(
                dir.resolve(file),
                IntStream.range(0, rows.length)
                        .mapToObj(hour -> at(START).plusSeconds(3600L * hour) + "," + rows[hour])
                        .collect(Collectors.joining("\n", "start," + names + "\n", "\n")));
    }

    private HistoryFolder read() {
        return HistoryFolder.read(dir, ZoneOffset.UTC);
    }

    private Timeline counted(String readings) throws IOException {
        write("load_counter_kwh.csv", "h01", readings.split(" ", -1));
        return read().history().home("h01").loadKw();
    }

    private void assertRefused(String... parts) {
        assertThatThrownBy(this::read).isInstanceOf(BadInputException.class).hasMessageContainingAll(parts);
    }

    @Test
    void anyFileMayBeMissingAndAnEmptyCellIsAGap() throws IOException {
        assertThat(read()).isEqualTo(new HistoryFolder(History.EMPTY, Timeline.EMPTY, Weather.NONE));

        write("PV_kW.CSV", "h01,remark,h02", "0,sunny,-0.004", ",,1.5", "2,,");
        assertThat(read().history().homes())
                .containsExactly(
                        Map.entry("h01", new History.Home(Timeline.EMPTY, steps(START, 60, 0, NaN, 2), Timeline.EMPTY)),
                        Map.entry("h02", new History.Home(Timeline.EMPTY, steps(START, 60, 0, 1.5), Timeline.EMPTY)));
    }

    @Test
    void unitsComeFromTheFilesNameOrTheColumns() throws IOException {
        Files.writeString(
                dir.resolve("load_kwh.csv"),
                "start,a,b (Wh),c [W],d (kW)\n2026-01-13T00:00Z,0.5,500,2000,2\n2026-01-13T00:15Z,0.25,250,1000,1\n");
        assertThat(read().history().homes())
                .containsOnlyKeys("a", "b", "c", "d")
                .allSatisfy((id, home) -> assertThat(home.loadKw()).isEqualTo(steps(START, 15, 2, 1)));
    }

    /** predbat 3511 and 2423. */
    @Test
    void aCounterThatDropsToZeroAndComesBackCountsOnlyTheDifference() throws IOException {
        assertThat(counted("1000.0 0 1000.2")).isEqualTo(steps(START, 120, 0.1));
        assertThat(counted("50.0 0 0 50.3 50.4"))
                .isEqualTo(steps(START, 180, 0.1).updatedBy(steps("2026-01-13T03:00Z", 60, 0.1)));
        assertThat(counted("0 150.0 150.5")).isEqualTo(steps(START, 60, NaN, 0.5));
        assertThat(counted("1000.0 unavailable 1000.2")).isEqualTo(steps(START, 120, 0.1));
    }

    @Test
    void zerosAtEitherEndOfACounterAreNotHoursWithoutUse() throws IOException {
        assertThat(counted("0 0 150.0 150.5 151.5 0 0")).isEqualTo(steps(START, 60, NaN, NaN, 0.5, 1));
        assertThat(counted("0 0 0")).isEqualTo(steps(START, 60, 0, 0));
    }

    @Test
    void aCounterThatWasResetLeavesAGapAndCountsOn() throws IOException {
        assertThat(counted("1000.0 1000.5 0.1 0.4 1.4")).isEqualTo(steps(START, 60, 0.5, NaN, 0.3, 1));
        assertThat(counted("7.5 8.0 0 0 0 0.5")).isEqualTo(steps(START, 60, 0.5, NaN, 0, 0, 0.5));
        assertThat(counted("10.0 10.5 90000.0 90000.3")).isEqualTo(steps(START, 60, 0.5, NaN, 0.3));
    }

    @Test
    void aCountersSpikeIsLeftOutAndALongSilenceIsAGap() throws IOException {
        assertThat(counted("1000.0 1100.0 1000.2")).isEqualTo(steps(START, 120, 0.1));
        assertThat(counted("1000.0 4294967.2 1000.2")).isEqualTo(steps(START, 120, 0.1));
        assertThat(counted("1.0 2.0 - - - 9.0 9.5")).isEqualTo(steps(START, 60, 1, NaN, NaN, NaN, NaN, 0.5));
    }

    @Test
    void numbersThatCannotBePowerAreRefused() throws IOException {
        write("load_kw.csv", "h01", "0.4", "426");
        assertRefused("load_kw.csv:3:", "'h01'", "(W)", "_counter_kwh.csv");
        write("load_kw.csv", "h01", "0.4", "-1.5");
        assertRefused("load_kw.csv:3:", "sign");
        write("load_kw.csv", "h01 (A)", "0.4", "0.5");
        assertRefused("'h01 (A)'", "unit");
        write("load_kw.csv", "h01,h01", "1,2", "1,2");
        assertRefused("two columns are named 'h01'");
    }

    @Test
    void aCounterIsNotTakenForEnergyPerInterval() throws IOException {
        write(
                "load_kwh.csv",
                "h01",
                IntStream.range(10, 34).mapToObj(kwh -> kwh + ".5").toArray(String[]::new));
        assertRefused("load_kwh.csv", "keeps rising", "_counter_kwh.csv");
    }

    @Test
    void aHomeMayBeInOnlyOneFileOfAQuantity() throws IOException {
        write("load_kw.csv", "h01", "1", "2");
        write("load_counter_kwh.csv", "h01", "1", "2");
        assertRefused("another file", "'h01'");
    }

    @Test
    void weatherNeedsItsUnits() throws IOException {
        write("weather.csv", "Irradiance (W/m²),temperature_c", "-2,-3.5", "410,");
        assertThat(read().weather()).isEqualTo(new Weather(steps(START, 60, -3.5), steps(START, 60, 0, 410)));
        write("weather.csv", "temperature_c", "281.5", "282");
        assertRefused("weather.csv:2:", "281.5");
        write("weather.csv", "Temperature (°F),irradiance_w_per_m2", "41,0", "42,0");
        assertRefused("'Temperature (°F)'");
    }

    @Test
    void openMeteosDownloadGivesWhatItsReplyGives() throws IOException {
        Files.writeString(dir.resolve("weather.csv"), """
            latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation
            48.1,11.6,520.0,7200,Europe/Berlin,GMT+2

            time,temperature_2m (°C),apparent_temperature (°C),shortwave_radiation (W/m²)
            2026-01-13T11:00,1.0,-3,100.0
            2026-01-13T12:00,2.0,-2,200.0
            2026-01-13T13:00,4.0,0,NaN
            """);
        assertThat(read().weather())
                .isEqualTo(
                        new Weather(steps("2026-01-13T09:00Z", 60, 1.5, 3), steps("2026-01-13T08:00Z", 60, 100, 200)));
    }

    @Test
    void aHomeMayBeCalledLikeAColumnOfTimes() throws IOException {
        for (String id : List.of("end", "start", "to", "date", "hora", "fin")) {
            write("load_kw.csv", id, "1", "2");
            assertThat(read().history().home(id).loadKw()).as(id).isEqualTo(steps(START, 60, 1, 2));
            write("load_kw.csv", "end," + id, "2026-01-13T00:30Z,", "2026-01-13T01:30Z,2");
            assertThat(read().history().home(id).loadKw()).as(id).isEqualTo(steps("2026-01-13T01:00Z", 30, 2));
        }
    }

    @Test
    void aNumberMayRepeatItsColumnsUnitButHaveNoOther() throws IOException {
        write("load_kw.csv", "h01", "0.5 kW", "2kW");
        assertThat(read().history().home("h01").loadKw()).isEqualTo(steps(START, 60, 0.5, 2));
        write("load_kw.csv", "h01", "0.5 kW", "20 W");
        assertRefused("load_kw.csv:3:", "'20 W'");
    }

    @Test
    void columnsMatchTheSitesHomesInAnyCase() throws IOException {
        write("load_kw.csv", "H01,h99", "1,5", "2,5");
        write("pv_kw.csv", "h01", "3", "4");
        Site site = new Site("s", ZoneOffset.UTC, 0, 0, null, List.of(new Site.Home("h01", 0, null, true, null, null)));

        assertThat(read().unknownHomes(site)).containsExactly("h99");
        assertThat(read().forSite(site).history().homes())
                .containsExactly(Map.entry(
                        "h01", new History.Home(steps(START, 60, 1, 2), steps(START, 60, 3, 4), Timeline.EMPTY)));
    }

    @Test
    void aMissingFolderIsNamed() {
        assertThatThrownBy(() -> HistoryFolder.read(dir.resolve("gone"), ZoneOffset.UTC))
                .isInstanceOf(BadInputException.class)
                .hasMessageEndingWith("gone: no such folder");
    }
}
