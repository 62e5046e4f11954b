package energy.ballast.format;

import energy.ballast.model.Internal;
import java.util.List;
import java.util.stream.Stream;

/** Input that a user must correct. The message names the file, the place and the cause, and is shown as it is. */
public final class BadInputException extends RuntimeException {
    private final transient List<Remedy> remedies;

    public BadInputException(String message) {
        super(message);
        remedies = List.of();
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
        remedies = List.of();
    }

    private BadInputException(BadInputException plain, List<Remedy> remedies) {
        super(plain.getMessage(), plain);
        this.remedies = remedies;
    }

    @Internal
    public static BadInputException at(String source, int line, String cause) {
        return new BadInputException(source + ":" + line + ": " + cause);
    }

    /** A document with many mistakes gives a line for each, and an alarm has room for one. */
    @Internal
    public String firstLine() {
        return String.valueOf(getMessage()).lines().findFirst().orElse("");
    }

    /** This refusal, with more options that may get past it. */
    @Internal
    public BadInputException with(List<Remedy> more) {
        return new BadInputException(
                this, Stream.concat(remedies.stream(), more.stream()).toList());
    }

    /** The likeliest first. */
    @Internal
    public List<Remedy> remedies() {
        return remedies;
    }
}
