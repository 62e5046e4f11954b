package energy.ballast.format;

import energy.ballast.model.Internal;
import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds the word that a user meant, and makes what they typed fit to show. */
public final class Spelling {
    private static final int MAX_WORD_CHARS = 64;
    private static final int LISTED_NAMES = 20;
    private static final Pattern ACCENTS = Pattern.compile("\\p{M}+");
    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}\\p{Sc}]+");

    private Spelling() {}

    /** "; did you mean 'x'?" for a near miss, and otherwise the choices if they are few. */
    public static String hint(String typed, Collection<String> known) {
        return closest(typed, known)
                .map(word -> "; did you mean '" + word + "'?")
                .orElse(known.isEmpty() || known.size() > 30 ? "" : "; use one of " + String.join(", ", known));
    }

    /** The known word that is a slip of the fingers away, or that lacks only its unit or a prefix. */
    public static Optional<String> closest(String typed, Collection<String> known) {
        if (typed.length() > MAX_WORD_CHARS) {
            return Optional.empty();
        }
        String word = fold(typed);
        Optional<String> nearest = known.stream().min(Comparator.comparingInt(one -> distance(word, fold(one))));
        return nearest.filter(one -> distance(word, fold(one)) <= Math.min(3, Math.max(1, word.length() / 3)))
                .or(() -> known.stream()
                        .filter(one -> isPart(word, fold(one)) || isPart(fold(one), word))
                        .findFirst());
    }

    /** A user's text in quotes, short and on one line. */
    public static String quote(String text) {
        return "'" + printable(text, MAX_WORD_CHARS) + "'";
    }

    /** The first of some names, each in quotes. */
    @Internal
    public static String list(Collection<String> names) {
        String listed = names.stream().limit(LISTED_NAMES).map(Spelling::quote).collect(Collectors.joining(", "));
        return names.size() > LISTED_NAMES ? listed + " and " + (names.size() - LISTED_NAMES) + " more" : listed;
    }

    /** Lower case without accents, with one space between words: {@code Preço_(EUR)} is {@code preco eur}. */
    @Internal
    public static String words(String label) {
        String plain = ACCENTS.matcher(Normalizer.normalize(label, Normalizer.Form.NFKD))
                .replaceAll("");
        return PUNCTUATION
                .matcher(plain.toLowerCase(Locale.ROOT))
                .replaceAll(" ")
                .strip();
    }

    public static String printable(String text, int maxChars) {
        String shown = text.length() > maxChars ? text.substring(0, maxChars) + "..." : text;
        return shown.replaceAll("[\\p{Cc}\\p{Cf}]", "?");
    }

    private static boolean isPart(String part, String whole) {
        return whole.startsWith(part + "_") || whole.endsWith("_" + part) || whole.endsWith("/" + part);
    }

    private static String fold(String word) {
        return word.toLowerCase(Locale.ROOT).replace('-', '_').replace(' ', '_');
    }

    /** Edits between two words, where swapping neighbours is one. */
    private static int distance(String a, String b) {
        int[][] edits = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int change = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(change, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length()][b.length()];
    }
}
