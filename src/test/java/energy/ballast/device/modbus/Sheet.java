package energy.ballast.device.modbus;

import energy.ballast.model.BatteryCommand;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One make's registers and writes as literals from its sources, in {@code src/test/resources/makes/DRIVER.txt}. A sheet
 * there puts its driver through every test of drivers; docs/profiles.md has the format.
 */
public record Sheet(String driver, List<String> lines) {
    private static final Path FOLDER = Path.of("src/test/resources/makes");

    public static List<Sheet> all() {
        try (Stream<Path> files = Files.list(FOLDER)) {
            List<Sheet> sheets = new ArrayList<>();
            for (Path file : files.sorted().toList()) {
                sheets.add(new Sheet(file.getFileName().toString().replace(".txt", ""), Files.readAllLines(file)));
            }
            return sheets;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Optional<Sheet> of(String driver) {
        return all().stream().filter(sheet -> sheet.driver.equals(driver)).findAny();
    }

    public Bank bank() {
        Bank bank = new Bank();
        numbers("holding").forEach(row -> bank.set(row[0], Arrays.copyOfRange(row, 1, row.length)));
        numbers("input").forEach(row -> bank.input(row[0], Arrays.copyOfRange(row, 1, row.length)));
        numbers("alias").forEach(row -> bank.alias(row[0], row[1]));
        return bank;
    }

    public int unit() {
        return numbers("unit").findFirst().orElseThrow()[0];
    }

    /** The addresses that keep what an earlier command wrote: timers, and what is set once. */
    List<Integer> stays() {
        return numbers("stays").flatMapToInt(Arrays::stream).boxed().toList();
    }

    /** The state of charge and the power of battery, PV and grid; null for one that it lacks. */
    List<@Nullable Double> readings() {
        return words("reads")
                .flatMap(List::stream)
                .map(word -> word.equals("-") ? null : Double.valueOf(word))
                .toList();
    }

    /** Each command with its writes, in turn. */
    public List<Map.Entry<BatteryCommand, List<String>>> commands() {
        return lines.stream()
                .filter(line -> line.matches("[a-z_]+ -?[\\d.]+ \\|.*"))
                .map(line -> List.of(line.split(" +", -1)))
                .map(row -> Map.entry(
                        new BatteryCommand(
                                BatteryCommand.Intent.valueOf(row.get(0).toUpperCase(Locale.ROOT)),
                                Double.parseDouble(row.get(1))),
                        row.subList(3, row.size())))
                .toList();
    }

    /** The writes of a line such as {@code limit}; none if there is no such line. */
    List<String> writes(String name) {
        return words(name).flatMap(row -> row.stream().skip(1)).toList();
    }

    private Stream<int[]> numbers(String name) {
        return words(name).map(row -> row.stream().mapToInt(Integer::decode).toArray());
    }

    private Stream<List<String>> words(String name) {
        return lines.stream()
                .filter(line -> line.startsWith(name + " "))
                .map(line -> List.of(line.substring(name.length() + 1).split(" +", -1)));
    }

    @Override
    public String toString() {
        return driver;
    }
}
