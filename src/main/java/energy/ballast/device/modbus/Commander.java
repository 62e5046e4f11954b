package energy.ballast.device.modbus;

import energy.ballast.device.Ledger;
import energy.ballast.device.Timing;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.TimeSource;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides when a battery is written to: on a change, after a failure and for renewal. Used only on the link's worker. */
final class Commander {
    private static final Duration LONGEST_LEASE = Duration.ofMinutes(15);
    /** A device that keeps refusing may still store a part of each attempt. */
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(15);

    private final Control control;
    private final TimeSource clock;
    private final Duration renewEvery;
    private final CommandWriter writer;
    private final DriverLimits limits;
    private final Backoff refusals;
    private BatteryCommand sent = BatteryCommand.RELEASE;
    private @Nullable Duration confirmedAt;
    private @Nullable IOException refusal;
    private boolean releaseRefused;

    Commander(Target target, Control control, Battery ratings, boolean invertSign, Ledger ledger, Timing timing) {
        this.control = control;
        clock = timing.clock();
        Duration lease = Collections.min(List.of(timing.lease(), LONGEST_LEASE));
        renewEvery = Collections.min(List.of(control.renewEvery(), lease.dividedBy(2)));
        writer = new CommandWriter(target, control, ratings, invertSign, ledger, lease);
        limits = new DriverLimits(target.profile(), ratings, clock);
        refusals = new Backoff(clock, LONGEST_WAIT);
    }

    boolean supported() throws IOException {
        return writer.supported();
    }

    /** Any thread may ask. */
    boolean supports(BatteryCommand command) {
        return limits.modes().contains(command.intent());
    }

    /** Call when the device was out of reach: it may have restarted, or let its timeout run out. */
    void doubt() {
        if (sent.forced()) {
            confirmedAt = null;
        }
    }

    /** Returns whether the device has the command, which it has not while a change is held back to spare its flash. */
    boolean apply(BatteryCommand command) throws IOException {
        BatteryCommand wanted = limits.nearest(command);
        if (refusal != null && refusals.waiting() && (wanted.forced() || releaseRefused)) {
            // After a failure without an answer the device may still be forced, which must not wait.
            if (confirmedAt == null && !releaseRefused) {
                write(BatteryCommand.RELEASE);
            }
            throw refusal;
        }
        BatteryCommand admitted = limits.admit(sent, wanted);
        if (!admitted.equals(sent) || due()) {
            try {
                write(admitted);
            } catch (IOException e) {
                if (Unfit.answered(e)) {
                    refused(e);
                }
                throw e;
            }
            if (admitted.forced()) {
                refusals.succeeded();
            }
        }
        return limits.closeEnough(admitted, wanted);
    }

    /** Whether the command would cause no traffic. */
    boolean settled(BatteryCommand command) {
        return command.equals(sent) && !due();
    }

    private boolean due() {
        return confirmedAt == null
                || (sent.forced()
                        && (clock.uptime().minus(confirmedAt).compareTo(renewEvery) >= 0
                                || control.writesOf(sent.intent()).stream()
                                        .anyMatch(write -> write.source().live())));
    }

    private void write(BatteryCommand command) throws IOException {
        Duration started = clock.uptime();
        sent = command;
        confirmedAt = null;
        if (command.forced()) {
            writer.force(command);
        } else {
            writer.release();
        }
        confirmedAt = started;
        releaseRefused = false;
    }

    /** Half a command is worse than none, so the battery is let go. */
    private void refused(IOException failure) {
        refusal = failure;
        refusals.failed();
        releaseRefused = !sent.forced();
        if (sent.forced()) {
            try {
                write(BatteryCommand.RELEASE);
            } catch (IOException e) {
                releaseRefused = Unfit.answered(e);
                failure.addSuppressed(e);
            }
        }
    }
}
