package energy.ballast.feed;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Spelling;
import java.text.Normalizer;
import java.util.Collection;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Labels made comparable, and users' text made fit for a message. */
final class Words {
    private static final Pattern ACCENTS = Pattern.compile("\\p{M}+");
    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}\\p{Sc}]+");
    private static final int LISTED_NAMES = 20;

    private Words() {}

    /** Lower case without accents, with one space between words: {@code Preço_(EUR)} is {@code preco eur}. */
    static String of(String label) {
        String plain = ACCENTS.matcher(Normalizer.normalize(label, Normalizer.Form.NFKD))
                .replaceAll("");
        return PUNCTUATION
                .matcher(plain.toLowerCase(Locale.ROOT))
                .replaceAll(" ")
                .strip();
    }

    /** A document with many mistakes gives a line for each, and an alarm has room for one. */
    static String firstLine(BadInputException bad) {
        return String.valueOf(bad.getMessage()).lines().findFirst().orElse("");
    }

    static String list(Collection<String> names) {
        String listed = names.stream().limit(LISTED_NAMES).map(Spelling::quote).collect(Collectors.joining(", "));
        return names.size() > LISTED_NAMES ? listed + " and " + (names.size() - LISTED_NAMES) + " more" : listed;
    }
}
