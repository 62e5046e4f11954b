package energy.ballast.cli;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.Shared;
import energy.ballast.model.History;
import energy.ballast.model.Timeline;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Files in the shapes that portals, recorders and grid operators give them, imported by the command that is printed. */
class RealExportsTest extends ImportRig {

    private static final String METER = """
        Van (datum);Van (tijdstip);Tot (datum);Tot (tijdstip);EAN-code;Register;Volume;Eenheid;Validatiestatus
        13-01-2026;06:30:00;13-01-2026;06:45:00;="541";Afname Nacht;0,250;kWh;Uitgelezen
        13-01-2026;06:30:00;13-01-2026;06:45:00;="541";Injectie Nacht;;kWh;Geen verbruik
        13-01-2026;06:45:00;13-01-2026;07:00:00;="541";Afname Nacht;;kWh;Geen gegevens
        13-01-2026;06:45:00;13-01-2026;07:00:00;="541";Injectie Nacht;;kWh;Geen gegevens
        13-01-2026;07:00:00;13-01-2026;07:15:00;="541";Afname Dag;0,050;kWh;Uitgelezen
        13-01-2026;07:00:00;13-01-2026;07:15:00;="541";Injectie Dag;0,150;kWh;Uitgelezen
        """;

    @Test
    void aPortalsFileIsRefusedWithTheOneCommandThatImportsIt() throws IOException {
        Path file = dir.resolve("Anna's Anlage.csv");
        Files.writeString(file, """
            Datum und Uhrzeit;Direkt verbraucht;Energie ins Netz eingespeist;PV Produktion;Verbrauch für's Haus;Ladezustand
            [dd.MM.yyyy HH:mm];[Wh];[Wh];[Wh];[Wh];[%]
            13.01.2026 12:00;100,5;24,5;125;250;40
            13.01.2026 12:15;50;450;500;50;41
            Summe;150,5;474,5;625;300;
            """, Charset.forName("windows-1252"));
        Run refused = load(file);
        assertThat(commands(refused)).hasSize(1);
        assertThat(refused.err()).contains("Nothing was imported", "If the home is h01:");
        assertThat(dir.resolve("data")).doesNotExist();

        assertThat(follow(refused, 0).out()).contains("mean 0.600 kW, 0.300 kWh");
        assertStored(steps("2026-01-13T11:00", 15, 1, 0.2), steps("2026-01-13T11:00", 15, 0.5, 2));
    }

    @Test
    void soIsOneThatWasGivenTheNameOfAFoldersFile() throws IOException {
        imported(
                "load_kw.csv", "Time,Produced (W),Consumed (W)\n2026-01-13T10:00Z,0,900\n2026-01-13T11:00Z,1500,400\n");
        assertStored(steps("2026-01-13T10:00", 60, 0.9, 0.4), steps("2026-01-13T10:00", 60, 0, 1.5));
    }

    @Test
    void homeAssistantsValuesHoldUntilTheNextAndOtherEntitiesAreNotLookedAt() throws IOException {
        imported("history.csv", """
            entity_id,state,last_changed
            sensor.home_consumption,9000,2026-01-13T10:00:00.100Z
            sensor.home_consumption,600,2026-01-13T10:00:00.900Z
            sensor.home_consumption,1500,2026-01-13T10:20:00.000Z
            sensor.home_consumption,unavailable,2026-01-13T10:30:00.000Z
            sensor.home_consumption,200,2026-01-13T10:45:00.000Z
            sensor.home_consumption,250,2026-01-13T11:00:00.000Z
            sensor.solar_power,800,2026-01-13T10:30:00.000Z
            switch.pump,on,2026-01-13T10:00:00.000Z
            sensor.firmware,1.2.3,yesterday
            """);
        assertStored(steps("2026-01-13T10:00", 15, 0.6, 1.2, NaN, 0.2), steps("2026-01-13T10:30", 15, 0.8, 0.8));
    }

    @Test
    void homeAssistantsCountersRestAtNightAndARecorderThatWasOffLeavesAGap() throws IOException {
        Path file = write("history.csv", """
            entity_id,state,last_changed
            sensor.pv_energy,812.0,2026-01-12T20:00:00Z
            sensor.pv_energy,812.1,2026-01-13T06:00:00Z
            sensor.pv_energy,812.6,2026-01-13T06:30:00Z
            sensor.house_power,500,2026-01-10T00:00:00Z
            sensor.house_power,700,2026-01-13T06:15:00Z
            """);
        follow(load(file), 0);
        assertThat(stored("h01").pvKw().at(Instant.parse("2026-01-13T01:00:00Z")))
                .hasValue(0.01);
        assertThat(stored("h01").pvKw().at(Instant.parse("2026-01-13T06:20:00Z")))
                .hasValue(1);
        assertThat(stored("h01").loadKw()).isEqualTo(steps("2026-01-13T06:15", 15, 0.7));
    }

    @Test
    void aGridOperatorsRegistersGiveTheNetLoadAndOnlyNoConsumptionIsZero() throws IOException {
        assertThat(imported("meter.csv", METER).err()).contains("only its net load");
        assertStored(steps("2026-01-13T05:30", 15, 1, NaN, 0.2), steps("2026-01-13T05:30", 15, 0, NaN, 0.6));
        History.Home first = stored("h01");
        imported("meter.csv", METER);
        assertThat(stored("h01")).isEqualTo(first);
    }

    @Test
    void aRemarkCountsOnlyForItsOwnValue() throws IOException {
        imported("wide.csv", """
            time;Load (kW);Status;PV (kW);Status
            2026-01-13T10:00Z;;Missing;;No consumption
            2026-01-13T11:00Z;1;Read;2;Read
            """);
        assertStored(steps("2026-01-13T11:00", 60, 1), steps("2026-01-13T10:00", 60, 0, 2));
    }

    @Test
    void pvThatIsKnownTurnsTheNetLoadIntoTheLoadAndIsKept() throws IOException {
        assertThat(load(write("pv_kw.csv", "start,h01\n2026-01-13T06:00Z,2\n2026-01-13T06:15Z,3\n"))
                        .exitCode())
                .isZero();
        imported("meter.csv", METER);
        assertStored(steps("2026-01-13T05:30", 15, 1, NaN, 1.6), steps("2026-01-13T06:00", 15, 2, 3));
    }

    @Test
    void theBatteryAndTheHeaterAreTakenOutOfTheLoad() throws IOException {
        Path file = write(
                "plant.csv", "time,a,b,c,d\n2026-01-13T10:00Z,-500,3000,-1000,1000\n2026-01-13T11:00Z,100,0,700,\n");
        Run run = load(
                file,
                "--column",
                "a=H01:grid:w",
                "--column=b=h01:pv:w",
                "--column=c=h01:-battery:w",
                "--column=d=h01:water_heater:w");
        assertThat(run.exitCode()).as(run.err()).isZero();
        assertStored(steps("2026-01-13T10:00", 60, 0.5), steps("2026-01-13T10:00", 60, 3, 0));
    }

    @Test
    void aMetersCountersAreNeverTakenForEnergyInEachInterval() throws IOException {
        String text = """
            time,Import T1 kWh,Import T2 kWh,Export kWh
            2026-01-13 10:00,32.10,5.00,0.15
            2026-01-13 10:15,32.20,5.05,0.15
            2026-01-13 10:30,32.45,5.05,0.15
            """;
        assertThat(load(write("p1.csv", text), "--column=Import T1 kWh=h01:import")
                        .err())
                .contains("does not show what the numbers");
        imported("p1.csv", text);
        assertStored(steps("2026-01-13T09:00", 15, 0.6, 1), Timeline.EMPTY);
    }

    @Test
    void aHeaderThatNamesOnlyAnEndIsReadSoNewestFirstAndOverAClockChange() throws IOException {
        imported("hdf.csv", """
            Meter point,Read Date and End Time,Read Value,Read Type
            10001234567,29-03-2026 03:30,0.4,Active Import Interval (kW)
            10001234567,29-03-2026 03:00,0.3,Active Import Interval (kW)
            10001234567,29-03-2026 01:30,0.2,Active Import Interval (kW)
            """);
        assertStored(steps("2026-03-29T00:00", 30, 0.2, 0.3, 0.4), Timeline.EMPTY);
    }

    @Test
    void aRowForEachDayHasAColumnForEachTime() throws IOException {
        String hours = IntStream.range(0, 24)
                .mapToObj(hour -> "%02d:00-%02d:00".formatted(hour, (hour + 1) % 24))
                .collect(Collectors.joining(";"));
        Run refused = load(write("consumi.csv", "Giorno;" + hours + "\n13/01/2026" + ";0,5".repeat(23) + ";1,5\n"));
        follow(refused, 0);
        assertThat(stored("h01").loadKw().size()).isEqualTo(24);
        assertThat(stored("h01").loadKw().since(Instant.parse("2026-01-13T21:00:00Z")))
                .isEqualTo(steps("2026-01-13T21:00", 60, 0.5, 1.5));
    }

    @Test
    void rowsThatNameTheirHomesGoToThem() throws IOException {
        imported(
                "all.csv",
                "home,start,load_kw\nh01,2026-01-13T10:00Z,1\nh02,2026-01-13T10:00Z,3\nh01,2026-01-13T11:00Z,2\nh02,2026-01-13T11:00Z,4\n");
        assertThat(stored("h02").loadKw()).isEqualTo(steps("2026-01-13T10:00", 60, 3, 4));
    }

    @Test
    void aRareGlitchIsAGapButAWrongSignIsAsked() throws IOException {
        Instant start = Instant.parse("2026-01-13T00:00:00Z");
        String rows = IntStream.range(0, 200)
                .mapToObj(at -> start.plusSeconds(900L * at) + "," + (at == 7 ? "-6553500" : "-400"))
                .collect(Collectors.joining("\n", "time,Load (W)\n", ""));
        assertThat(imported("inverter.csv", rows).err()).contains("left out 1 such");
        assertThat(stored("h01").loadKw().intervals()).hasSize(199).allMatch(step -> step.value() == 0.4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Use=load        | write it as 'NAME=HOME:QUANTITY'
            Use=h03:load    | the site has no home 'h03'
            Use=h01:laod    | did you mean 'load'
            Use=h01:load:mw | 'mw' is not a unit
            Usage=h01:load  | has no numbers under 'Usage', only under 'Use (kW)'
            Use=h01:export  | needs a column of load, import or grid
            """)
    void aMistakenMappingIsNamed(String mapping, String cause) throws IOException {
        Run run =
                load(write("a.csv", "time,Use (kW)\n2026-01-13T10:00Z,1\n2026-01-13T11:00Z,2\n"), "--column", mapping);
        assertThat(commands(run)).isEmpty();
        assertThat(run.err()).hasLineCount(1).contains(cause);
    }

    static Stream<Arguments> sharedExports() {
        String start = "2025-06-17T06:00";
        return Stream.of(
                Arguments.of(
                        "inverter-portal",
                        steps(start, 60, 0.42, 0.38, 0.91, 1.53),
                        steps(start, 60, 0, 0.65, 1.8, 1.2)),
                Arguments.of(
                        "home-assistant",
                        steps(start, 15, 0.4, 0.4, 0.4, 2.4, 2.4, 0.3, 0.3, 0.3),
                        steps(start, 15, 0, 0, 1.2005, 1.2005, 1.2005, 1.2005, 1.2005, 1.2005)),
                Arguments.of(
                        "grid-operator", steps(start, 15, 0.42, 0.08, 0, 1.24), steps(start, 15, 0, 0.352, 0.96, 0)),
                Arguments.of("no-time-header", steps(start, 30, 0.42, 0.38, 0.91, 1.53), Timeline.EMPTY),
                Arguments.of(
                        "end-stamps", steps("2025-10-25T23:30", 30, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6), Timeline.EMPTY));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("sharedExports")
    void eachSharedExportGivesTheValuesOfItsReadme(String name, Timeline loadKw, Timeline pvKw) throws IOException {
        follow(load(Shared.path("formats/exports/" + name + ".csv")), 0);
        assertStored(loadKw, pvKw);
    }
}
