package energy.ballast;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import energy.ballast.format.BadInputException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Spoils sound documents from a seed, and holds a parser to its promise: a value or one clear refusal, for bounded work. */
public final class Damage {
    private static final Pattern TOKEN = Pattern.compile("\\d+|\\p{L}+|.|\n");
    private static final List<String> SPLINTERS = List.of(
            "",
            "",
            "\"",
            "'",
            ",",
            ";",
            "\n",
            "\t",
            " ",
            "-",
            ".",
            ":",
            ": ",
            "0",
            "1",
            "9",
            "99999999999999999999",
            "1e999",
            "e99",
            "NaN",
            "null",
            "<",
            ">",
            "&",
            "[",
            "]",
            "{",
            "}",
            "(",
            ")",
            "*",
            "#",
            " - ",
            "+99",
            "Z",
            "May",
            "start",
            "end",
            "Total",
            "€",
            " kW",
            "\\",
            "\\u",
            "&a ",
            "*a",
            "<<: ",
            "!!",
            "---\n",
            "? ",
            "|",
            "\u0663",
            "\u00b2",
            "\ud83d",
            "\u0130",
            "\ufeff",
            "<![CDATA[",
            "<?x",
            "<!--");

    /** Loading a reader's classes and locale data counts against the first input. */
    private static final long BASE_BYTES = 48L << 20;

    /** Allocation stands in for time too: whatever grows with the square of the input passes this. */
    private static final long BYTES_PER_CHAR = 20_000;

    private static final int MAX_MESSAGE_CHARS = 1_500;

    private Damage() {}

    /** Seeds that lie close together would give the same first choices. */
    public static Random random(long seed) {
        return new Random(new SplittableRandom(seed).nextLong());
    }

    /** One of the documents with a few tokens replaced, added, repeated many times or cut off. */
    public static String text(long seed, List<String> documents) {
        Random random = random(seed);
        List<String> tokens = new ArrayList<>(TOKEN.matcher(documents.get(random.nextInt(documents.size())))
                .results()
                .map(MatchResult::group)
                .toList());
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(tokens.size());
            String splinter = random.nextInt(4) == 0
                    ? tokens.get(random.nextInt(tokens.size()))
                    : SPLINTERS.get(random.nextInt(SPLINTERS.size()));
            String added = random.nextInt(60) == 0 ? splinter.repeat(5_000 / Math.max(1, splinter.length())) : splinter;
            tokens.set(at, random.nextBoolean() ? added : tokens.get(at) + added);
        }
        return String.join("", random.nextInt(10) == 0 ? tokens.subList(0, random.nextInt(tokens.size())) : tokens);
    }

    /** Likewise, at times with a byte that is not text. */
    public static byte[] bytes(long seed, List<String> documents) {
        Random random = random(~seed);
        byte[] bytes = text(seed, documents).getBytes(UTF_8);
        if (bytes.length > 0 && random.nextInt(5) == 0) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        }
        return bytes;
    }

    /** Each line of a refusal must begin with {@code source}. Any other exception fails the test. */
    public static void readOrRefused(String source, int inputChars, Runnable reader) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        try {
            reader.run();
        } catch (BadInputException refusal) {
            assertThat(refusal.getMessage().lines())
                    .isNotEmpty()
                    .allSatisfy(line -> assertThat(line)
                            .startsWith(source)
                            .hasSizeLessThan(MAX_MESSAGE_CHARS)
                            .doesNotContain("Exception", "java."));
        }
        assertThat(threads.getCurrentThreadAllocatedBytes() - before)
                .as("bytes allocated for %d characters", inputChars)
                .isLessThan(BASE_BYTES + BYTES_PER_CHAR * inputChars);
    }
}
