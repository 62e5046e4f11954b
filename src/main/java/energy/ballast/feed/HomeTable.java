package energy.ballast.feed;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Spelling;
import energy.ballast.model.Timeline;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** One quantity of many homes: a table with a column for each. */
final class HomeTable {
    /** More than any home's connection carries, so a larger number is in another unit or a counter's. */
    static final double MAX_KW = 200;

    /** An inverter at night draws a little, and a difference of two meters can dip below zero. */
    private static final double MAX_NEGATIVE_KW = 0.1;

    private static final int RISES_OF_A_COUNTER = 12;

    /** What a file's numbers are, by the end of its name. */
    enum Measure {
        POWER("_kw.csv"),
        ENERGY("_kwh.csv"),
        COUNTER("_counter_kwh.csv");

        final String suffix;

        Measure(String suffix) {
            this.suffix = suffix;
        }
    }

    private final Table table;
    private final Measure measure;
    private final Samples samples;

    private HomeTable(Table table, Measure measure, Samples samples) {
        this.table = table;
        this.measure = measure;
        this.samples = samples;
    }

    /** Mean power in kW, by home. */
    static Map<String, Timeline> read(Table table, Measure measure, ReadOptions options) {
        List<Integer> columns = homeColumns(table, options);
        Map<String, Timeline> homes = new LinkedHashMap<>();
        if (columns.isEmpty()) {
            return homes;
        }
        HomeTable reader = new HomeTable(table, measure, Samples.read(table, columns, options));
        for (int at = 0; at < columns.size(); at++) {
            String name = table.header().name(columns.get(at));
            // An export puts an apostrophe before a name that a spreadsheet would take for a formula.
            String id = Header.bare(name).replaceFirst("^'", "");
            if (homes.put(id, reader.power(at, name)) != null) {
                throw new BadInputException(
                        table.source() + ": two columns are named " + Spelling.quote(id) + "; keep one of them");
            }
        }
        return homes;
    }

    /** Leaves out the columns that have no digit at all: remarks, or homes with no values. */
    private static List<Integer> homeColumns(Table table, ReadOptions options) {
        List<Integer> columns = table.header().valueColumns();
        Set<Integer> withoutDigits = new LinkedHashSet<>(columns);
        Iterator<Row> rows = table.rows().iterator();
        while (!withoutDigits.isEmpty() && rows.hasNext()) {
            Row row = rows.next();
            withoutDigits.removeIf(column -> row.cell(column).chars().anyMatch(Character::isDigit));
        }
        if (!withoutDigits.isEmpty() && table.rows().iterator().hasNext()) {
            options.notes()
                    .accept(table.source() + ": no numbers under "
                            + Words.list(withoutDigits.stream()
                                    .map(table.header()::name)
                                    .toList()));
        }
        return columns.stream()
                .filter(column -> !withoutDigits.contains(column))
                .toList();
    }

    private Timeline power(int column, String name) {
        String unit = Words.of(name.substring(Header.bare(name).length()));
        if (!unit.matches("|k?wh?") || (measure == Measure.COUNTER && unit.endsWith("w"))) {
            throw new BadInputException(
                    table.source() + ": the column " + Spelling.quote(name) + " has a unit that does not fit; use "
                            + (measure == Measure.COUNTER ? "kWh or Wh" : "kW, W, kWh or Wh"));
        }
        double perKilo = unit.startsWith("w") ? 1000 : 1;
        if (measure == Measure.COUNTER) {
            return counted(column, name, perKilo);
        }
        boolean energy = unit.isEmpty() ? measure == Measure.ENERGY : unit.endsWith("h");
        if (energy) {
            refuseCounter(column, name);
        }
        return samples.timeline(
                column,
                (value, length, line) ->
                        checked(value / perKilo * (energy ? 3600.0 / length.toSeconds() : 1), name, line));
    }

    private Timeline counted(int column, String name, double perKilo) {
        List<Sample> readings = samples.known(column);
        Timeline power = Counter.power(readings, column, 1 / perKilo);
        if (readings.size() > 3 && 4 * power.size() < readings.size()) {
            throw new BadInputException(
                    table.source() + ": the column " + Spelling.quote(name)
                            + " is not a kWh counter that was read at least every 3 hours; if it counts Wh, add ' (Wh)' to its name");
        }
        return power;
    }

    /** Energy per interval goes up and down; only a counter keeps rising. */
    private void refuseCounter(int column, String name) {
        double[] values = samples.known(column).stream()
                .mapToDouble(row -> row.values[column])
                .toArray();
        long rises = IntStream.range(1, values.length)
                .filter(at -> values[at] > values[at - 1])
                .count();
        long falls = IntStream.range(1, values.length)
                .filter(at -> values[at] < values[at - 1])
                .count();
        if (rises >= RISES_OF_A_COUNTER && rises > 5 * falls) {
            throw new BadInputException(table.source() + ": the column " + Spelling.quote(name)
                    + " keeps rising, like a meter's counter; if it is one, end the file's name with "
                    + Measure.COUNTER.suffix);
        }
    }

    /** Whether a file may have this power. */
    static boolean isPossible(double kw) {
        return kw >= -MAX_NEGATIVE_KW && kw <= MAX_KW;
    }

    private double checked(double kw, String name, int line) {
        if (kw > MAX_KW) {
            throw Row.fault(
                    table.source(),
                    line,
                    Spelling.quote(name) + " would use " + kw
                            + " kW, more than a home can; for watts add ' (W)' to the column's name, and for a meter's counter end the file's name with "
                            + Measure.COUNTER.suffix);
        }
        if (kw < -MAX_NEGATIVE_KW) {
            throw Row.fault(
                    table.source(),
                    line,
                    Spelling.quote(name) + " has " + kw
                            + " kW, but load, PV and hot water are all positive; correct the sign, or leave the cell empty");
        }
        return Math.max(0, kw);
    }
}
