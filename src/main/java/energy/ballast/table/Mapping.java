package energy.ballast.table;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Json;
import energy.ballast.format.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a user says of one column, as {@code NAME=HOME:QUANTITY:UNIT}.
 *
 * @param reversed whether the file has the other sign
 * @param unit null leaves it to the file
 */
record Mapping(
        String name,
        String home,
        Flow flow,
        boolean reversed,
        @Nullable PowerUnit unit) {
    static final String FORM = "'NAME=HOME:QUANTITY'";
    static final String QUANTITIES = String.join(", ", words(Flow.values()));

    static Mapping parse(String text, List<String> homes) {
        int equals = text.lastIndexOf('=');
        List<String> parts = Stream.of(text.substring(equals + 1).split(":", -1))
                .map(String::strip)
                .toList();
        if (equals < 1 || parts.size() < 2 || parts.size() > 3) {
            throw mistake(
                    text,
                    "write it as " + FORM + " or 'NAME=HOME:QUANTITY:UNIT', such as 'Consumption=" + homes.get(0)
                            + ":load:kwh'");
        }
        String home = homes.stream()
                .filter(parts.get(0)::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> mistake(
                        text,
                        "the site has no home " + Spelling.quote(parts.get(0)) + Spelling.hint(parts.get(0), homes)));
        boolean reversed = parts.get(1).startsWith("-");
        return new Mapping(
                text.substring(0, equals).strip(),
                home,
                choice(text, parts.get(1).substring(reversed ? 1 : 0), Flow.values(), "quantity"),
                reversed,
                parts.size() == 2 ? null : choice(text, parts.get(2), PowerUnit.values(), "unit"));
    }

    private static <E extends Enum<E>> E choice(String text, String typed, E[] constants, String kind) {
        List<String> words = words(constants);
        int found = words.indexOf(typed.toLowerCase(Locale.ROOT).replace('-', '_'));
        if (found < 0) {
            throw mistake(text, Spelling.quote(typed) + " is not a " + kind + Spelling.hint(typed, words));
        }
        return constants[found];
    }

    private static List<String> words(Enum<?>[] constants) {
        return Stream.of(constants).map(Json::name).toList();
    }

    private static BadInputException mistake(String text, String cause) {
        return new BadInputException("--column " + Spelling.quote(text) + ": " + cause);
    }

    Mapping in(PowerUnit other) {
        return new Mapping(name, home, flow, reversed, other);
    }

    Mapping as(Flow other, boolean otherSign) {
        return new Mapping(name, home, other, otherSign, unit);
    }

    String option() {
        return "--column=" + name + "=" + home + ":" + (reversed ? "-" : "") + Json.name(flow)
                + (unit == null ? "" : ":" + Json.name(unit));
    }
}
