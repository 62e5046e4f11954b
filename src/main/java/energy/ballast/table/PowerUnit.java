package energy.ballast.table;

import energy.ballast.format.Spelling;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the numbers in a column of history are. */
enum PowerUnit {
    W("W"),
    KW("kW"),
    WH("Wh in each interval"),
    KWH("kWh in each interval"),
    COUNTER_WH("a counter's Wh"),
    COUNTER_KWH("a counter's kWh");

    private static final Pattern WORD = Pattern.compile("\\b(k|kilo ?)?(?:w|watts?)(h| ?hours?)?\\b");
    private static final Pattern AFTER_NUMBER = Pattern.compile("(?i)(?<=\\d) ?k?wh?$");

    final String words;

    PowerUnit(String words) {
        this.words = words;
    }

    /** The last unit that a label names, as in {@code Energy (Wh)} or {@code load_kw}. */
    static Optional<PowerUnit> in(String label) {
        return WORD.matcher(Spelling.words(label))
                .results()
                .reduce((first, second) -> second)
                .map(word ->
                        word.group(2) == null ? (word.group(1) == null ? W : KW) : (word.group(1) == null ? WH : KWH));
    }

    /** The unit in a cell such as {@code 0.42 kW}. */
    static Optional<PowerUnit> after(String cell) {
        if (cell.isEmpty() || !Character.isLetter(cell.charAt(cell.length() - 1))) {
            return Optional.empty();
        }
        Matcher unit = AFTER_NUMBER.matcher(cell);
        return unit.find() ? in(unit.group()) : Optional.empty();
    }

    /** The cell without this unit after its number. Any other stays, and is refused. */
    String strip(String cell) {
        return after(cell)
                        .filter(unit -> unit == this || (isCounter() && unit.isEnergy() && unit.counter() == this))
                        .isPresent()
                ? AFTER_NUMBER.matcher(cell).replaceFirst("")
                : cell;
    }

    boolean isEnergy() {
        return this == WH || this == KWH;
    }

    boolean isCounter() {
        return this == COUNTER_WH || this == COUNTER_KWH;
    }

    PowerUnit counter() {
        return perKilo() == 1 ? COUNTER_KWH : COUNTER_WH;
    }

    double perKilo() {
        return this == W || this == WH || this == COUNTER_WH ? 1000 : 1;
    }

    /** Not for a counter, whose power takes two readings. */
    double kw(double value, Duration length) {
        return value / perKilo() * (isEnergy() ? 3600.0 / length.toSeconds() : 1);
    }
}
