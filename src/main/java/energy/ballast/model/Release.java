package energy.ballast.model;

import java.util.Arrays;
import java.util.Objects;

/** Which release of Ballast is running. */
@Internal
public final class Release {
    private Release() {}

    /** The version in the jar's manifest, or {@code unpackaged} for classes that are not in a jar. */
    public static String version() {
        return Objects.requireNonNullElse(Release.class.getPackage().getImplementationVersion(), "unpackaged");
    }

    /** Compares the leading numbers of two versions, such as 0.2.0. One that has none is older than nothing. */
    public static boolean isOlder(String version, String other) {
        int[] numbers = numbers(version);
        return numbers.length > 0 && Arrays.compare(numbers, numbers(other)) < 0;
    }

    private static int[] numbers(String version) {
        return Arrays.stream(version.split("[.-]", -1))
                .takeWhile(part -> part.matches("[0-9]{1,6}"))
                .mapToInt(Integer::parseInt)
                .toArray();
    }
}
