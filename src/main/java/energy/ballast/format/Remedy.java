package energy.ballast.format;

import energy.ballast.model.Internal;
import java.util.List;

/**
 * One way to settle what a file leaves open.
 *
 * @param condition when it is the right one, in words that can follow "if"; empty if it always is
 * @param options each as {@code --name=value} or {@code --name}
 */
@Internal
public record Remedy(String condition, List<String> options) {
    public static Remedy of(String condition, String option) {
        return new Remedy(condition, List.of(option));
    }
}
