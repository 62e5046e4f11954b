package energy.ballast.table;

import energy.ballast.format.Spelling;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * One series of numbers in an export: a column or, where each row names an entity or a register, the rows of one of them.
 *
 * @param unit what the file says of its unit, in any words
 * @param alone whether a row has no other value
 */
record Channel(String name, String unit, int column, boolean alone, Predicate<TextRow> rows) {
    private static final int MAX_CHANNELS = 2_000;
    private static final int SAMPLE_ROWS = 200;

    /** Names that make a column the key even if all its rows are the same. */
    private static final List<String> KEYS = List.of(
            "entity id",
            "statistic id",
            "entity",
            "register",
            "registre",
            "registro",
            "read type",
            "obis",
            "obis code",
            "obis kennzahl",
            "channel",
            "kanal",
            "home");

    /** Those that do so if its rows differ, however far apart. */
    private static final List<String> KINDS =
            List.of("type", "typ", "tipo", "direction", "richtung", "richting", "sensor", "measurement", "variable");

    private static final List<String> VALUES = List.of(
            "state",
            "value",
            "read value",
            "volume",
            "volumen",
            "quantity",
            "wert",
            "messwert",
            "menge",
            "waarde",
            "valeur",
            "valor",
            "valore");
    private static final List<String> UNITS = List.of(
            "unit",
            "units",
            "unit of measurement",
            "uom",
            "einheit",
            "eenheid",
            "unite",
            "unidad",
            "unidade",
            "unita",
            "enhet",
            "enhed");
    private static final Pattern IDENTIFIER =
            Pattern.compile("\\b(ean|id|serial|number|nr|mprn|mpan|cups|pod|prm|code|status|factor)\\b");

    /** What tells one channel's rows from the others'. */
    private record Key(String name, String unit) {}

    /** Those that have a digit, in the order of the file. */
    static List<Channel> in(TextTable table) {
        Header header = table.header();
        List<TextRow> sample = table.stream().limit(SAMPLE_ROWS).toList();
        int unit = header.find(UNITS);
        int key = keyColumn(table, sample, unit);
        int value = key < 0 ? -1 : header.find(VALUES);
        List<Integer> columns = value >= 0
                ? List.of(value)
                : header.valueColumns().stream()
                        .filter(column -> column != key && column != unit && !isText(sample, column))
                        .filter(column -> !isIdentifier(header.name(column), sample, column))
                        .toList();
        Function<TextRow, Key> keyOf =
                row -> new Key(row.cell(key), row.cell(unit).toLowerCase(Locale.ROOT));
        Map<Key, Map<Integer, String>> firstCells = firstCells(table, columns, keyOf);
        Map<String, Long> unitsByName =
                firstCells.keySet().stream().collect(Collectors.groupingBy(Key::name, Collectors.counting()));
        List<Channel> channels = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        firstCells.forEach((own, cells) -> cells.forEach((column, cell) -> {
            String title = header.name(column);
            String name = (own.name().isEmpty() ? title : value >= 0 ? own.name() : own.name() + " " + title)
                    + (unitsByName.getOrDefault(own.name(), 1L) > 1 ? " (" + own.unit() + ")" : "");
            // A name must fit on a command line.
            String typed = name.replaceAll("[\\p{Cc}\\p{Cf}]+", " ").strip();
            channels.add(new Channel(
                    taken.add(typed) ? typed : typed + " #" + (column + 1),
                    own.unit().isEmpty()
                            ? title + " " + own.name()
                                    + PowerUnit.after(cell)
                                            .map(after -> " " + after)
                                            .orElse("")
                            : own.unit(),
                    column,
                    columns.size() == 1,
                    row -> keyOf.apply(row).equals(own)));
        }));
        return channels;
    }

    /** For each key, the first cell with a digit in each column. */
    private static Map<Key, Map<Integer, String>> firstCells(
            TextTable table, List<Integer> columns, Function<TextRow, Key> keyOf) {
        Map<Key, Map<Integer, String>> found = new LinkedHashMap<>();
        int count = 0;
        for (TextRow row : table.rows()) {
            for (int column : columns) {
                String cell = NoConsumption.cell(row, column, columns.size() == 1);
                if (TextTable.startsWithNumber(cell)
                        && found.computeIfAbsent(keyOf.apply(row), first -> new TreeMap<>())
                                        .putIfAbsent(column, cell)
                                == null
                        && ++count > MAX_CHANNELS) {
                    throw row.fault(
                            table.source(), "past the limit of " + MAX_CHANNELS + " columns, entities or registers");
                }
            }
        }
        return found;
    }

    /** By its name, or else the text that differs most often between rows of the same time. */
    private static int keyColumn(TextTable table, List<TextRow> sample, int unit) {
        Header header = table.header();
        int named = header.find(KEYS);
        if (named >= 0 && (isText(sample, named) || header.find(VALUES) >= 0)) {
            return named;
        }
        int kind = header.find(KINDS);
        if (kind >= 0
                && isText(sample, kind)
                && table.stream().map(row -> row.cell(kind)).distinct().limit(2).count() > 1) {
            return kind;
        }
        Collection<List<TextRow>> together = sample.stream()
                .collect(Collectors.groupingBy(header.times()::startOf))
                .values();
        ToDoubleFunction<Integer> share = column -> together.stream()
                .mapToInt(rows ->
                        rows.stream().map(row -> row.cell(column)).distinct().count() > 1 ? 1 : 0)
                .average()
                .orElse(0);
        return header.valueColumns().stream()
                .filter(column -> column != unit && isText(sample, column) && share.applyAsDouble(column) > 0.5)
                .max(Comparator.comparingDouble(share))
                .orElse(-1);
    }

    private static boolean isIdentifier(String name, List<TextRow> sample, int column) {
        return IDENTIFIER.matcher(Spelling.words(name)).find()
                && sample.stream()
                                .map(row -> row.cell(column))
                                .filter(cell -> !cell.isEmpty())
                                .distinct()
                                .count()
                        == 1;
    }

    /** Whether the column has words or codes, and no numbers. */
    private static boolean isText(List<TextRow> sample, int column) {
        List<String> cells = sample.stream()
                .map(row -> row.cell(column))
                .filter(cell -> !Numerals.isNoValue(cell))
                .toList();
        return !cells.isEmpty()
                && cells.stream()
                        .noneMatch(cell ->
                                Numerals.isNumber(cell) || PowerUnit.after(cell).isPresent());
    }
}
