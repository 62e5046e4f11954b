package energy.ballast.table;

import energy.ballast.model.Internal;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads numbers with one decimal mark. The other mark, a space or an apostrophe may group thousands. */
@Internal
public enum Numerals {
    POINT('.', ','),
    COMMA(',', '.');

    private static final Set<String> NO_VALUE =
            Set.of("", "-", "--", "n/a", "#n/a", "na", "n/e", "nan", "null", "none", "unknown", "unavailable");

    private final char mark;
    private final Pattern plain;
    private final Pattern grouped;

    Numerals(char mark, char group) {
        this.mark = mark;
        plain = Pattern.compile("[-+]?(?:\\d+(?:[" + mark + "]\\d*)?|[" + mark + "]\\d+)(?:[eE][-+]?\\d{1,2})?");
        grouped = Pattern.compile(
                "[-+]?[1-9]\\d{0,2}([" + group + " '’])\\d{3}(?:\\1\\d{3}){0,3}(?:[" + mark + "]\\d*)?");
    }

    public static boolean isNoValue(String cell) {
        return NO_VALUE.contains(cell.toLowerCase(Locale.ROOT));
    }

    static boolean isNumber(String cell) {
        return !Double.isNaN(POINT.parse(cell)) || !Double.isNaN(COMMA.parse(cell));
    }

    /** The number, or NaN if the text is not one in this spelling. */
    public double parse(String cell) {
        String digits;
        if (plain.matcher(cell).matches()) {
            digits = cell;
        } else if (grouped.matcher(cell).matches()) {
            digits = cell.replaceAll("[^-\\d" + mark + "]", "");
        } else {
            return Double.NaN;
        }
        // Adding zero turns -0.0 into 0.0.
        double number = Double.parseDouble(digits.replace(mark, '.')) + 0.0;
        return Double.isFinite(number) ? number : Double.NaN;
    }
}
