package energy.ballast.device.modbus;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import energy.ballast.config.DriverCatalog;
import energy.ballast.config.ModbusDevice;
import energy.ballast.format.BadInputException;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Reading;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfilesTest {
    private static final String ACME = """
            title: Acme Wärme 5
            registers:
              soc: {address: 100, type: u16, scale: 0.5}
              mode: {address: 0x200, type: u16, medium: ram}
              watts: {address: 0x201, type: i16, medium: ram}
              timer: {address: 0x202, type: u16, medium: ram}
              limit: {address: 600, type: u16, medium: flash, setting: true}
            readings:
              soc_percent: soc
            control:
              timeout_s: lease
              renew: timer
              release:
                - {mode: 0, watts: 0, timer: 0}
              charge:
                - limit: 0
                - {mode: 1, watts: power, timer: lease}
            """;

    @TempDir
    Path folder;

    @Test
    void everyShippedFileIsListedAndValid() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("src/main/resources/profiles"))) {
            assertThat(files.map(file -> file.getFileName().toString().replace(".yaml", "")))
                    .containsExactlyInAnyOrderElementsOf(Profiles.shipped().names());
        }
        assertThat(Profiles.shipped().names()).allSatisfy(name -> {
            assertThat(Profiles.shipped().named(name).title()).isNotEqualTo(name);
            assertThat(Path.of("docs/devices.md")).content(UTF_8).contains("`" + name + "`");
        });
    }

    @Test
    void anInstallersProfileDrivesABatteryAndMissingIntentsFallBack() throws IOException {
        Rig rig =
                new Rig(load(ACME), new Bank().set(100, 125).set(0x200, 0, 0, 0).set(600, 77));

        assertThat(rig.read().socPercent()).isEqualTo(62.5);
        assertThat(rig.apply(BatteryCommand.atPower(2))).containsExactly("600=0", "512=1,2000,600");
        assertThat(rig.tickFor(Duration.ofHours(1), BatteryCommand.atPower(2)))
                .hasSize(12)
                .containsOnly("512=1,2000,600");
        assertThat(rig.apply(BatteryCommand.atPower(-2))).as("released instead").containsExactly("512=0,0,0", "600=77");
        assertThat(rig.apply(BatteryCommand.HOLD)).isEmpty();
        assertThat(rig.ledger.flashWrites()).isEqualTo(2);
    }

    @Test
    void theManualsExamplesAreValid() throws IOException {
        List<String> examples = Pattern.compile("(?s)```yaml\n(title:.*?)```")
                .matcher(Files.readString(Path.of("docs/profiles.md")))
                .results()
                .map(match -> match.group(1))
                .toList();
        assertThat(examples)
                .hasSize(4)
                .allSatisfy(example -> assertThat(load(example).title()).isNotEmpty());
    }

    @Test
    void aProfileChangesOnlyWhatItNamesOfItsBase() throws IOException {
        Profile profile = load(
                "based_on: deye-hv\nconnection: {request_gap_ms: 50}\nregisters: {grid: {address: 625, type: i16, scale: 10}}");
        assertThat(profile.connection().pace().betweenRequests()).hasMillis(50);
        assertThat(new Rig(profile, Devices.deye()).readMeter())
                .isEqualTo(new Reading.OfMeter(Duration.ZERO, 3.0, 8.0));
    }

    /** Each was valid when its base had five intents and no heartbeat. */
    @Test
    void aProfileThatChangesItsBasesIntentsKeepsItsMeaning() throws IOException {
        Profile sunspec = load("""
                based_on: sunspec
                control:
                  hold: [{InOutWRte_RvrtTms: lease}, {ChaGriSet: 0}, {OutWRte: 0, InWRte: 100}, {StorCtl_Mod: 3}]
                """);
        assertThat(sunspec.control().steps()).hasSize(5);
        assertThat(load("based_on: sunspec\ncontrol: {power_step_w: 50}")
                        .control()
                        .steps())
                .hasSize(8);

        Profile sungrow = load("""
                based_on: sungrow-sh
                control:
                  discharge: [{ems_mode: 2}, {direction: 0xBB}, {forced_power: power}]
                """);
        assertThat(sungrow.control().lasting()).contains(BatteryCommand.Intent.DISCHARGE);
        assertThat(new Rig(sungrow, Devices.sungrow()).apply(BatteryCommand.atPower(-1)))
                .containsExactly("13049=2", "13050=187", "13051=1000");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8", "UTF-16", "windows-1252"})
    void aFileSavedOnWindowsMeansTheSame(String charset) throws IOException {
        Profile clean = load(ACME);
        Files.writeString(folder.resolve("acme.yaml"), ACME.replace("\n", "\r\n"), Charset.forName(charset));
        Files.writeString(folder.resolve("._acme.yaml"), "\0");
        assertThat(Profiles.load(folder).named("acme")).isEqualTo(clean);
    }

    @Test
    void aStepThatGoesWithTheNextCannotBeTheLast() {
        assertThatThrownBy(() -> load("based_on: marstek\ncontrol: {hold: [{direction: 0}, {work_mode: 1}]}"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("2: control.hold[1]: is written with the next step, but there is none");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            address: 100,    | adress: 100,     | 3: registers.soc.adress: unknown key
            address: 100,    | address: 70000,  | 3: registers.soc.address: must be
            u16, scale       | uint16, scale    | 3: registers.soc.type: 'uint16' is not known
            scale: 0.5       | scale: 0         | 3: registers.soc.scale: must be
            soc_percent: soc | soc_percent: sco | 9: readings.soc_percent: no register is called 'sco'
            soc_percent: soc | battery_w: soc   | 8: readings: needs soc_percent
            timeout_s: lease | timeout_s: 3600  | 11: control.timeout_s: must be
            timeout_s: lease | unconfirmed: yes | 10: control.timeout_s:
            renew: timer     | renew: [timer, limit] | 12: control.renew[1]: flash is written on a change only
            renew: timer     | renew: []        | 15: control.charge: writes no register that is listed under renew
            timer: lease     | timer: 0         | 15: control.charge: writes no lease
            watts: power     | watts: 3000      | 15: control.charge: must write power
            watts: power     | watts: powr      | 17: control.charge[1].watts: 'powr' is neither a number nor a known value
            watts: power     | watts: percent   | 17: control.charge[1].watts: needs percent_of
            watts: power     | watts: surplus   | 17: control.charge[1].watts: needs grid_w and battery_w
            mode: 1,         | mode: -1,        | 17: control.charge[1].mode: does not fit a register of type u16
            {mode: 0, watts  | {watts           | 13: control.release: must also write mode
            - limit: 0       | - {limit: 0, soc: 1} | 16: control.charge[0]: one step is one request
            watts: 0,        | watts: power,    | 14: control.release[0].watts: only charge and discharge have a power
            - limit: 0       | - limit: surplus | 16: control.charge[0].limit: changes at every tick
            600, type        | 600, table: input, type | 16: control.charge[0].limit: an input register cannot be written
            setting: true    | setting: true, write_only: true | 7: registers.limit.write_only: a register that cannot be read
            scale: 0.5       | set_once: true   | 3: registers.soc.set_once: is for a setting
            watts: 0,        | watts: {copy: sco}, | 14: control.release[0].watts.copy: no register is called 'sco'
            title: Acme      | based_on: Acme   | 1: based_on: 'Acme Wärme 5' is not known
            """)
    void aMistakeGetsOneMessageWithItsLine(String right, String wrong, String message) {
        assertThat(ACME).contains(right);
        assertThatThrownBy(() -> load(ACME.replace(right, wrong)))
                .isInstanceOf(BadInputException.class)
                .satisfies(failure -> assertThat(failure.getMessage())
                        .startsWith(folder.resolve("acme.yaml") + ":" + message)
                        .hasLineCount(1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            limits: export    | limits: exports   | 8: pv_limit.limits: 'exports' is not known
            unlimited: 0      | unlimited: -1     | 10: pv_limit.unlimited: does not fit a register of type u16
            unlimited: 0      | unconfirmed: true | 7: pv_limit.unlimited:
            2, type: u16      | 2, type: u16, write_only: true | 11: pv_limit.values[0].register: most is write_only
            2, type: u16      | 2, type: u16, medium: flash | 12: pv_limit.timer: flash is written on a change only
            register: most    | register: active  | 11: pv_limit.values[0].register: active is used twice
            ", register: most"| ""                | 11: pv_limit.values[0].register:
            seconds: lease    | seconds: 60       | 12: pv_limit.timer: must end with the step that writes the lease
            """)
    void aMistakeInAPvLimitGetsOneMessageWithItsLine(String right, String wrong, String message) throws IOException {
        String inverter = """
                registers:
                  pv: {address: 0, type: u16}
                  active: {address: 1, type: u16}
                  most: {address: 2, type: u16}
                  seconds: {address: 3, type: u16}
                readings: {pv_w: pv}
                pv_limit:
                  limits: export
                  switch: active
                  unlimited: 0
                  values: [{when: 1, register: most}]
                  timer: [{seconds: lease}]
                """;
        assertThat(load(inverter).pvLimit()).isNotNull();
        assertThatThrownBy(() -> load(inverter.replace(right, wrong)))
                .satisfies(failure -> assertThat(failure.getMessage())
                        .startsWith(folder.resolve("acme.yaml") + ":" + message)
                        .hasLineCount(1));
    }

    @Test
    void aChangeThatBreaksItsBaseIsBlamedOnTheInstallersFile() {
        assertThatThrownBy(
                        () -> load(
                                "based_on: victron-gx\nregisters: {setpoint_override: {address: 2700, type: i16, medium: flash}}"))
                .hasMessageStartingWith(folder.resolve("acme.yaml") + ":1: based_on")
                .hasMessageContaining("changes at every tick");
    }

    @Test
    void theFolderAndItsNamesAreChecked() throws IOException {
        assertThatThrownBy(() -> Profiles.load(folder.resolve("absent")))
                .hasMessageEndingWith("absent: there is no such folder of profiles");
        Files.writeString(folder.resolve("SMA.yml"), ACME);
        assertThat(Profiles.load(folder).named("sma"))
                .as("an installer's own goes first")
                .isNotEqualTo(Profiles.shipped().named("sma"));
        Files.writeString(folder.resolve("sma.yaml"), ACME);
        Files.writeString(folder.resolve("my inverter.yaml"), ACME);
        Files.writeString(folder.resolve("huge.yaml"), "#".repeat(300_000));
        assertThatThrownBy(() -> Profiles.load(folder))
                .hasMessageContainingAll(
                        "already a profile called sma", "my inverter.yaml: the file's name", "huge.yaml");
    }

    @Property(tries = 300, seed = "5")
    void aDamagedProfileIsReadOrExplained(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        List<String> words = new ArrayList<>(List.of(ACME.split("\\b", -1)));
        List<String> others = List.of(
                "", "-", "[]", "{}", "null", "1e99", "-1", "lease", "soc", "limit", "none", "true", "\n", "0.1");
        words.set(random.nextInt(words.size()), others.get(random.nextInt(others.size())));
        Path scratch = Files.createTempDirectory("profiles");
        Path file = Files.writeString(scratch.resolve("acme.yaml"), String.join("", words));
        try {
            assertThat(Profiles.load(scratch).named("acme").readsBattery()).isTrue();
        } catch (BadInputException e) {
            assertThat(e.getMessage().lines()).allMatch(line -> line.startsWith(file + ":"));
        } finally {
            Files.delete(file);
            Files.delete(scratch);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            sunspec         | BATTERY |
            sungrow-sh      | METER   |
            sungrow-sh      | BATTERY | warning: sungrow-sh has no timeout for hold, charge and no_charge: if the gateway dies
            victron-gx      | BATTERY | warning: victron-gx has no timeout:
            huawei-luna2000 | BATTERY | warning: huawei-luna2000 has no timeout for hold, freeze and no_charge:
            sunspec-704     | BATTERY | warning: sunspec-704 has unconfirmed control, which is off
            sunspec-802     | BATTERY | warning: sunspec-802 is read only
            deye-single-phase | BATTERY | warning: deye-single-phase has unconfirmed control, which is off
            eastron-sdm120  | BATTERY | mistake: the driver eastron-sdm120 cannot read a battery
            sunspec         | CURTAILED_PV |
            sma             | PV      |
            sma             | CURTAILED_PV | warning: sma cannot limit PV
            huawei-luna2000 | CURTAILED_PV | warning: huawei-luna2000 has no timeout for its PV limit
            deye-single-phase | CURTAILED_PV | warning: deye-single-phase has an unconfirmed PV limit, which is off
            sunspek         | METER   | mistake: no Modbus driver is called 'sunspek'
            """)
    void checkHearsOfWhatADriverCannotDo(String driver, DriverCatalog.Role role, String expected) {
        List<String> said = new ArrayList<>();
        Profiles.shipped()
                .review(
                        new ModbusDevice(
                                driver,
                                new ModbusDevice.Tcp("127.0.0.1", null),
                                null,
                                null,
                                false,
                                false,
                                Duration.ofMinutes(1)),
                        role,
                        mistake -> said.add("mistake: " + mistake),
                        warning -> said.add("warning: " + warning));
        assertThat(said).hasSize(expected == null ? 0 : 1).allMatch(line -> line.startsWith(expected));
    }

    private Profile load(String text) throws IOException {
        Files.writeString(folder.resolve("acme.yaml"), text);
        return Profiles.load(folder).named("acme");
    }
}
