package energy.ballast.device.modbus;

import energy.ballast.device.Backoff;
import energy.ballast.device.Timing;
import energy.ballast.model.TimeSource;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a device is written to: on a change, after a failure and for renewal. What a command means is left to each
 * kind of device. Used only on the link's worker.
 */
abstract class Commander<C> {
    private static final Duration LONGEST_LEASE = Duration.ofMinutes(15);

    private final C release;
    private final TimeSource clock;
    private final Duration renewEvery;
    private final Backoff refusals;
    private C sent;
    private @Nullable Duration confirmedAt;
    private @Nullable IOException refusal;
    private boolean releaseRefused;

    Commander(C release, Duration renewEvery, Timing timing) {
        this.release = release;
        sent = release;
        clock = timing.clock();
        this.renewEvery = Collections.min(List.of(renewEvery, lease(timing).dividedBy(2)));
        refusals = new Backoff(Backoff.AFTER_REFUSAL, clock);
    }

    static Duration lease(Timing timing) {
        return Collections.min(List.of(timing.lease(), LONGEST_LEASE));
    }

    /** Whether the device has the SunSpec models that its control needs, if any. */
    abstract boolean supported() throws IOException;

    /** What the device can do of a command. */
    abstract C nearest(C command);

    /** What the ration of writes allows now, on the way from one command to another. */
    abstract C admit(C present, C wanted);

    abstract boolean closeEnough(C present, C wanted);

    /** Whether a command that the device has needs another write at once. */
    abstract boolean unfinished(C command);

    /** Returns false if the device has yet to show the command. */
    abstract boolean force(C command) throws IOException;

    abstract void release() throws IOException;

    /** Call when the device was out of reach: it may have restarted, or let its timeout run out. */
    final void doubt() {
        if (forced(sent)) {
            confirmedAt = null;
        }
    }

    /** Any thread may say that the next release is the last, which is then tried whatever was refused before. */
    void end() {
        refusals.clear();
    }

    /** Returns whether the device has the command, which it has not while a change is held back to spare its flash. */
    final boolean apply(C command) throws IOException {
        C wanted = nearest(command);
        if (refusal != null && refusals.waiting() && (forced(wanted) || releaseRefused)) {
            // After a failure without an answer the device may still be forced, which must not wait.
            if (confirmedAt == null && !releaseRefused) {
                write(release);
            }
            throw refusal;
        }
        C admitted = admit(sent, wanted);
        if (!admitted.equals(sent) || due()) {
            try {
                write(admitted);
            } catch (IOException e) {
                if (Unfit.answered(e)) {
                    refused(e);
                }
                throw e;
            }
            if (forced(admitted) && confirmedAt != null) {
                refusals.clear();
            }
        }
        return confirmedAt != null && closeEnough(admitted, wanted);
    }

    /** Whether the command would cause no traffic. */
    final boolean settled(C command) {
        return command.equals(sent) && !due();
    }

    private boolean forced(C command) {
        return !command.equals(release);
    }

    private boolean due() {
        return confirmedAt == null
                || unfinished(sent)
                || (forced(sent) && clock.uptime().minus(confirmedAt).compareTo(renewEvery) >= 0);
    }

    private void write(C command) throws IOException {
        Duration started = clock.uptime();
        sent = command;
        confirmedAt = null;
        boolean shown = true;
        if (forced(command)) {
            shown = force(command);
        } else {
            release();
        }
        confirmedAt = shown ? started : null;
        releaseRefused = false;
    }

    /** Half a command is worse than none, so the device is let go. */
    private void refused(IOException failure) {
        refusal = failure;
        refusals.failed();
        releaseRefused = !forced(sent);
        if (forced(sent)) {
            try {
                write(release);
            } catch (IOException e) {
                releaseRefused = Unfit.answered(e);
                failure.addSuppressed(e);
            }
        }
    }
}
