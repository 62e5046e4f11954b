package energy.ballast.table;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Spelling;
import energy.ballast.model.Internal;
import energy.ballast.model.Timeline;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** One quantity of many homes: a table with a column for each. */
@Internal
public final class HomeTable {
    /** More than any home's connection carries, so a larger number is in another unit or a counter's. */
    static final double MAX_KW = 200;

    /** An inverter at night draws a little, and a difference of two meters can dip below zero. */
    private static final double MAX_NEGATIVE_KW = 0.1;

    /** What a file's numbers are, by the end of its name. */
    public enum Measure {
        POWER("_kw.csv", PowerUnit.KW),
        ENERGY("_kwh.csv", PowerUnit.KWH),
        COUNTER("_counter_kwh.csv", PowerUnit.COUNTER_KWH);

        public final String suffix;
        private final PowerUnit unit;

        Measure(String suffix, PowerUnit unit) {
            this.suffix = suffix;
            this.unit = unit;
        }
    }

    private final TextTable table;
    private final TableSamples samples;

    private HomeTable(TextTable table, TableSamples samples) {
        this.table = table;
        this.samples = samples;
    }

    /** Mean power in kW, by home. A column that is not {@code wanted} is listed without values. */
    public static Map<String, Timeline> read(
            TextTable table, Measure measure, Predicate<String> wanted, TableOptions options) {
        Map<String, Timeline> homes = new LinkedHashMap<>();
        Map<Integer, PowerUnit> units = new LinkedHashMap<>();
        for (int column : homeColumns(table, options)) {
            String name = table.header().name(column);
            boolean isWanted = wanted.test(idIn(name));
            if (homes.put(idIn(name), Timeline.EMPTY) != null && isWanted) {
                throw new BadInputException(table.source() + ": two columns are named " + Spelling.quote(idIn(name))
                        + "; keep one of them");
            }
            if (isWanted) {
                units.put(column, unit(table, name, measure));
            }
        }
        List<Integer> columns = List.copyOf(units.keySet());
        if (columns.isEmpty()) {
            return homes;
        }
        TextTable bare = table.map(row -> withoutUnits(row, units));
        HomeTable reader = new HomeTable(table, TableSamples.read(bare, columns, options));
        units.forEach((column, unit) -> {
            String name = table.header().name(column);
            homes.put(idIn(name), reader.power(columns.indexOf(column), name, unit));
        });
        return homes;
    }

    /** An export puts an apostrophe before a name that a spreadsheet would take for a formula. */
    static String idIn(String name) {
        return Header.bare(name).replaceFirst("^'", "");
    }

    private static PowerUnit unit(TextTable table, String name, Measure measure) {
        String words = Spelling.words(name.substring(Header.bare(name).length()));
        if (!words.matches("|k?wh?") || (measure == Measure.COUNTER && words.endsWith("w"))) {
            throw new BadInputException(
                    table.source() + ": the column " + Spelling.quote(name) + " has a unit that does not fit; use "
                            + (measure == Measure.COUNTER ? "kWh or Wh" : "kW, W, kWh or Wh"));
        }
        PowerUnit unit = PowerUnit.in(words).orElse(measure.unit);
        return measure == Measure.COUNTER ? unit.counter() : unit;
    }

    private static TextRow withoutUnits(TextRow row, Map<Integer, PowerUnit> units) {
        TextRow bare = row;
        for (Map.Entry<Integer, PowerUnit> unit : units.entrySet()) {
            bare = bare.with(unit.getKey(), unit.getValue().strip(row.cell(unit.getKey())));
        }
        return bare;
    }

    /** Leaves out the columns that have no digit at all: remarks, or homes with no values. */
    private static List<Integer> homeColumns(TextTable table, TableOptions options) {
        List<Integer> columns = table.header().valueColumns();
        Set<Integer> withoutDigits = new LinkedHashSet<>(columns);
        Iterator<TextRow> rows = table.rows().iterator();
        while (!withoutDigits.isEmpty() && rows.hasNext()) {
            TextRow row = rows.next();
            withoutDigits.removeIf(column -> row.cell(column).chars().anyMatch(Character::isDigit));
        }
        if (!withoutDigits.isEmpty() && table.rows().iterator().hasNext()) {
            options.notes()
                    .accept(table.source() + ": no numbers under "
                            + Spelling.list(withoutDigits.stream()
                                    .map(table.header()::name)
                                    .toList()));
        }
        return columns.stream()
                .filter(column -> !withoutDigits.contains(column))
                .toList();
    }

    private Timeline power(int column, String name, PowerUnit unit) {
        if (unit.isCounter()) {
            Timeline power = Counter.power(samples, column, 1 / unit.perKilo());
            if (Counter.isMostlyLost(samples, column, power)) {
                throw new BadInputException(
                        table.source() + ": the column " + Spelling.quote(name)
                                + " is not a kWh counter that was read at least every 3 hours; if it counts Wh, add ' (Wh)' to its name");
            }
            return power;
        }
        if (unit.isEnergy() && Counter.keepsRising(samples.values(column))) {
            throw new BadInputException(table.source() + ": the column " + Spelling.quote(name)
                    + " keeps rising, like a meter's counter; if it is one, end the file's name with "
                    + Measure.COUNTER.suffix);
        }
        return samples.timeline(column, (value, length, line) -> checked(unit.kw(value, length), name, line));
    }

    /** Whether a file may have this power. */
    public static boolean isPossible(double kw) {
        return kw >= -MAX_NEGATIVE_KW && kw <= MAX_KW;
    }

    private double checked(double kw, String name, int line) {
        if (kw > MAX_KW) {
            throw BadInputException.at(
                    table.source(),
                    line,
                    Spelling.quote(name) + " would use " + kw
                            + " kW, more than a home can; for watts add ' (W)' to the column's name, and for a meter's counter end the file's name with "
                            + Measure.COUNTER.suffix);
        }
        if (kw < -MAX_NEGATIVE_KW) {
            throw BadInputException.at(
                    table.source(),
                    line,
                    Spelling.quote(name) + " has " + kw
                            + " kW, but load, PV and hot water are all positive; correct the sign, or leave the cell empty");
        }
        return Math.max(0, kw);
    }
}
