package energy.ballast.format;

/** Input that a user must correct. The message names the file, the place and the cause, and is shown as it is. */
public final class BadInputException extends RuntimeException {
    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
