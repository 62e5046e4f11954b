package energy.ballast.device;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Why an exchange with a water heater failed. The kind decides when to try again. */
public final class HeaterFault extends RuntimeException {
    /** The request never left; it got no answer; or the answer was no. */
    public enum Kind {
        UNREACHABLE,
        SILENT,
        REFUSED
    }

    private final Kind kind;

    private HeaterFault(Kind kind, String message) {
        super(message, null, false, false);
        this.kind = kind;
    }

    public static HeaterFault unreachable(String message) {
        return new HeaterFault(Kind.UNREACHABLE, message);
    }

    public static HeaterFault silent(String message) {
        return new HeaterFault(Kind.SILENT, message);
    }

    public static HeaterFault refused(String message) {
        return new HeaterFault(Kind.REFUSED, message);
    }

    /** The fault behind a failed future. */
    public static HeaterFault of(Throwable failure) {
        Throwable cause =
                failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
        return cause instanceof HeaterFault fault ? fault : refused(cause.toString());
    }

    /** Fails {@code reply} as silent, with {@code message}, unless it completes in time. */
    public static <T> CompletableFuture<T> within(Duration timeout, CompletableFuture<T> reply, String message) {
        return reply.orTimeout(timeout.toNanos(), TimeUnit.NANOSECONDS)
                .exceptionallyCompose(failure -> CompletableFuture.failedFuture(
                        failure instanceof TimeoutException ? silent(message) : failure));
    }

    public Kind kind() {
        return kind;
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
