package energy.ballast.device.modbus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.Shared;
import energy.ballast.config.ModbusDevice;
import energy.ballast.emulator.ServedUnits;
import energy.ballast.format.Document;
import energy.ballast.format.Node;
import energy.ballast.format.TextFile;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Reading;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Register dumps of real inverters, and of an emulator with the 7xx models, that others captured and decoded. */
class CapturesTest {
    @ParameterizedTest
    @CsvSource({
        "sma-sb36-2023, 1.08",
        "sma-sb36-2025-day, 3.68",
        "sma-sb36-2025-night,",
        "fimer-pvs-2024, 141.38",
        "emulated-der-7xx, 9.8"
    })
    void theProbeSeesWhatWasCaptured(String name, Double pvKw) throws IOException {
        List<Node> expected = file(name + ".expected").get("models").items();
        Bank bank = bank(name);
        try (ServedUnits server = new ServedUnits(Map.of(126, bank))) {
            List<Finding> findings = new Probe(
                            Profiles.shipped(), new ModbusDevice.Tcp("127.0.0.1", server.port()), null, null)
                    .run(null);

            Node common = expected.get(0).get("points");
            assertThat(findings)
                    .containsExactly(new Finding(
                            126,
                            "sunspec",
                            new Finding.Nameplate(
                                    common.get("Mn").text(),
                                    common.get("Md").text(),
                                    common.get("Vr").text(),
                                    common.get("SN").text(),
                                    40000,
                                    expected.stream()
                                            .map(model -> model.get("id").integer(0, 0xFFFF))
                                            .toList()),
                            null,
                            false,
                            null,
                            pvKw));
        }
        assertThat(bank.takeWrites()).isEmpty();
    }

    /** This inverter shows an enabled limit of 0 % at full power. */
    @Test
    void aLimitThatCannotBeReadBackIsNeverWritten() throws IOException {
        PvRig rig = new PvRig("sunspec", bank("sma-sb36-2025-day"));
        assertThat(rig.readKw()).isEqualTo(3.68);
        assertThat(rig.fail(1)).contains("shows a limit of 0");
        assertThat(rig.release()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"fimer-pvs-2024, sunspec, 92.5", "emulated-der-7xx, sunspec-704, 5"})
    void aCapturedInverterIsHalvedAndRestored(String name, String driver, double halfKw) throws IOException {
        PvRig rig = new PvRig(driver, bank(name));
        assertThat(rig.limit(halfKw)).anyMatch(write -> write.endsWith("=500"));
        rig.release();
        assertThat(rig.bank.holding()).isEqualTo(bank(name).holding());
    }

    /** Decodes every 16- and 32-bit number and every string, at the offsets of the standard's own model files. */
    @ParameterizedTest
    @CsvSource({"sma-sb36-2023", "sma-sb36-2025-day", "sma-sb36-2025-night", "fimer-pvs-2024", "emulated-der-7xx"})
    void everyPointDecodesToItsExpectedValue(String name) throws IOException {
        Bank bank = bank(name);
        List<Node> expected = file(name + ".expected").get("models").items();
        List<Chain.Model> models = Chain.discover(bank, null).models();
        assertThat(models)
                .isEqualTo(expected.stream()
                        .map(model -> new Chain.Model(
                                (int) model.get("id").number(),
                                (int) model.get("address").number(),
                                (int) model.get("length").number()))
                        .toList());
        int compared = 0;
        for (int i = 0; i < models.size(); i++) {
            if (expected.get(i).get("points").isPresent()) {
                compared += compare(
                        Block.read(bank, models.get(i), 1000), expected.get(i).get("points"));
            }
        }
        assertThat(compared).isGreaterThan(100);
    }

    @Test
    void anInverterWithAnEmptyModel124IsNeverWrittenTo() {
        Rig rig = new Rig("sunspec", bank("sma-sb36-2025-day"));
        assertThat(rig.read()).isEqualTo(new Reading.OfBattery(Duration.ZERO, null, null, 3.68));
        assertThat(rig.apply(BatteryCommand.RELEASE)).isEmpty();
        rig.fail(BatteryCommand.atPower(1));
        assertThat(rig.bank.takeWrites()).isEmpty();
    }

    private static int compare(Block block, Node expected) throws IOException {
        List<Node> points = Document.json(
                        Shared.path("devices/sunspec/model_" + block.id() + ".json"), TextFile.MEGABYTE)
                .root()
                .get("group")
                .get("points")
                .items();
        Map<String, Integer> offsets = new HashMap<>();
        int next = 0;
        for (Node point : points) {
            offsets.put(point.get("name").text(), next);
            next += (int) point.get("size").number();
        }
        Map<String, WordType> types = Map.of(
                "uint16",
                WordType.U16,
                "enum16",
                WordType.U16,
                "int16",
                WordType.I16,
                "sunssf",
                WordType.I16,
                "uint32",
                WordType.U32,
                "int32",
                WordType.I32);
        int compared = 0;
        for (Node point : points) {
            String name = point.get("name").text();
            Node value = expected.get(name);
            WordType type = types.get(point.get("type").text());
            if (point.get("type").text().equals("string")) {
                assertThat(block.text(offsets.get(name), (int) point.get("size").number()))
                        .isEqualTo(value.text(""));
            } else if (type != null) {
                Double decoded = point.get("sf").isPresent()
                        ? block.scaled(
                                type,
                                offsets.get(name),
                                offsets.get(point.get("sf").text()))
                        : block.number(type, offsets.get(name));
                if (value.isPresent()) {
                    assertThat(decoded).as("%s of model %d", name, block.id()).isCloseTo(value.number(), within(1e-6));
                } else {
                    assertThat(decoded).as("%s of model %d", name, block.id()).isNull();
                }
                compared++;
            }
        }
        return compared;
    }

    private static Bank bank(String name) {
        Bank bank = new Bank();
        for (Node block : file(name + ".registers").get("blocks").items()) {
            bank.set(
                    (int) block.get("address").number(),
                    Pattern.compile(" ")
                            .splitAsStream(block.get("hex").text())
                            .mapToInt(word -> Integer.parseInt(word, 16))
                            .toArray());
        }
        return bank;
    }

    private static Node file(String name) {
        return Document.json(Shared.path("devices/captures/" + name + ".json"), TextFile.MEGABYTE)
                .root();
    }
}
