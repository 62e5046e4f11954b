package energy.ballast.gateway;

import energy.ballast.control.Tick;
import energy.ballast.device.Actuator;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** One device's way for commands. It writes nothing to a device that is only monitored, except to undo an earlier run. */
final class Commanded<C> {
    private static final CompletableFuture<Boolean> NOTHING_TO_DO = CompletableFuture.completedFuture(true);

    private final Actuator<?, C> actuator;
    private final C release;
    private final boolean monitorOnly;
    private final BooleanSupplier owed;
    private volatile boolean leftForced;
    private volatile boolean arrived = true;
    private volatile boolean everForced;
    private boolean ended;

    /** {@code owed} says whether the ledger has something to undo. */
    Commanded(Actuator<?, C> actuator, C release, boolean monitorOnly, BooleanSupplier owed) {
        this.actuator = actuator;
        this.release = release;
        this.monitorOnly = monitorOnly;
        this.owed = owed;
        leftForced = owed.getAsBoolean();
    }

    Tick.Access access() {
        if (monitorOnly || !actuator.controllable()) {
            return Tick.Access.READ;
        }
        return arrived ? Tick.Access.CONTROL : Tick.Access.CONTROL_PENDING;
    }

    /** Until the device has confirmed the release of what an earlier run left, that is the only command it gets. */
    synchronized CompletableFuture<Boolean> apply(C command) {
        if (leftForced) {
            return releaseLeftover();
        }
        if (!access().controls()) {
            // It may have ceased to be controllable while it was forced, or the ledger may have been read late.
            return owed.getAsBoolean() ? actuator.apply(release) : NOTHING_TO_DO;
        }
        if (!command.equals(release)) {
            everForced = true;
        }
        return actuator.apply(ended ? release : command).thenApply(confirmed -> arrived = confirmed);
    }

    CompletableFuture<Boolean> release() {
        return apply(release);
    }

    /** Releases the device for good, even if a tick that was stuck should yet command it. */
    synchronized CompletableFuture<Boolean> end() {
        ended = true;
        actuator.endBackOff();
        return apply(release).thenApply(confirmed -> confirmed || !(leftForced || everForced));
    }

    CompletableFuture<Boolean> releaseLeftover() {
        if (!leftForced) {
            return NOTHING_TO_DO;
        }
        arrived = false;
        return actuator.apply(release).thenApply(released -> {
            if (released) {
                leftForced = false;
            }
            return released;
        });
    }
}
