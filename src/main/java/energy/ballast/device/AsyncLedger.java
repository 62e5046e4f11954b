package energy.ballast.device;

import energy.ballast.model.Internal;
import java.io.IOException;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.DoubleFunction;

/** A {@link Ledger} whose writes to the disk run on a worker, so that they hold up neither the tick nor the network. */
public final class AsyncLedger {
    private final Ledger ledger;
    private final Executor worker;

    public AsyncLedger(Ledger ledger, Executor worker) {
        this.ledger = ledger;
        this.worker = worker;
    }

    public boolean forced() {
        return ledger.forced();
    }

    public CompletableFuture<?> setForced(boolean forced) {
        return ledger.forced() == forced ? done() : CompletableFuture.runAsync(() -> ledger.setForced(forced), worker);
    }

    public boolean isSaved(String name) {
        return ledger.savedSetting(name).isPresent();
    }

    @Internal
    public OptionalDouble saved(String name) {
        return ledger.savedSetting(name);
    }

    @Internal
    public CompletableFuture<?> forget(String name) {
        return CompletableFuture.runAsync(() -> ledger.forgetSetting(name), worker);
    }

    /** Saves the user's value, unless one is saved already: the device's present value may then be ours. */
    public CompletableFuture<?> save(String name, double value) {
        if (isSaved(name)) {
            return done();
        }
        return CompletableFuture.runAsync(
                () -> {
                    try {
                        ledger.saveSetting(name, value);
                    } catch (IOException e) {
                        throw HeaterFault.unreachable(
                                "its own " + name + " could not be saved, so it is left alone: " + e.getMessage());
                    }
                },
                worker);
    }

    /** Writes the saved value back, if there is one, and only then forgets it. */
    public CompletableFuture<?> restore(String name, DoubleFunction<CompletableFuture<?>> write) {
        OptionalDouble saved = ledger.savedSetting(name);
        return saved.isEmpty() ? done() : write.apply(saved.getAsDouble()).thenCompose(written -> forget(name));
    }

    /** Counts a write to the device's flash once it is confirmed. */
    public CompletableFuture<Void> counted(CompletableFuture<?> write) {
        return write.thenRun(ledger::countFlashWrite);
    }

    private static CompletableFuture<Void> done() {
        return CompletableFuture.completedFuture(null);
    }
}
