package energy.ballast.store;

import energy.ballast.format.Json;
import energy.ballast.format.Node;
import energy.ballast.model.Alarm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The ledgers once more, in a file of their own, for when the database is locked, damaged, deleted or an old backup. */
final class LedgerCopy {
    static final String FILE_NAME = "ledger.json";
    private static final Logger LOG = LoggerFactory.getLogger(LedgerCopy.class);

    private final SideFile file;
    private final Map<Ledgers.Key, LedgerState> states;
    private final Executor thread;
    private volatile boolean hanging;
    // Only the thread touches these two.
    private @Nullable Map<Ledgers.Key, LedgerState> written;
    private boolean failing;

    /** It follows {@code states}, and writes on {@code thread}, which must do nothing else. */
    LedgerCopy(Path folder, Map<Ledgers.Key, LedgerState> states, Executor thread) {
        file = new SideFile(folder.resolve(FILE_NAME));
        this.states = states;
        this.thread = thread;
    }

    /** What an earlier run left, without the counts of flash writes. */
    Optional<Map<Ledgers.Key, LedgerState>> read() {
        return file.read(root -> {
            Map<Ledgers.Key, LedgerState> found = new HashMap<>();
            for (Node entry : root.get("devices").items()) {
                LedgerState state =
                        LedgerState.EMPTY.withForced(entry.get("forced").flag(true));
                Node settings = entry.get("settings");
                for (String name : settings.keys()) {
                    state = state.withSetting(
                            name, Double.valueOf(settings.get(name).text()));
                }
                found.put(
                        new Ledgers.Key(
                                entry.get("home").text(), entry.get("device").choice(Alarm.Device.class)),
                        state);
            }
            return found;
        });
    }

    /** Brings the file up to date. Once a write has outlasted {@code patience}, nobody waits until it has ended. */
    void update(Duration patience) {
        if (!hanging) {
            CompletableFuture<Boolean> write = CompletableFuture.supplyAsync(this::write, thread);
            if (write.copy()
                            .completeOnTimeout(null, patience.toMillis(), TimeUnit.MILLISECONDS)
                            .join()
                    == null) {
                hanging = true;
                thread.execute(() -> {
                    hanging = false;
                    write();
                });
            }
        }
    }

    private boolean write() {
        Map<Ledgers.Key, LedgerState> wanted = new HashMap<>();
        states.forEach((key, state) -> {
            if (state.forced() || !state.settings().isEmpty()) {
                wanted.put(key, new LedgerState(state.forced(), 0, state.settings()));
            }
        });
        if (wanted.equals(written) && Files.exists(file.path())) {
            return true;
        }
        try {
            file.write(Json.text(json -> json.objects("devices", wanted.entrySet(), LedgerCopy::put)));
            written = wanted;
            failing = false;
        } catch (IOException e) {
            // An outdated copy would be believed before the database.
            boolean removed = file.path().toFile().delete();
            if (!failing) {
                LOG.warn("{} cannot be written{}: {}", file.path(), removed ? ", and was removed" : "", e.toString());
            }
            written = null;
            failing = true;
        }
        return !failing;
    }

    /** Values are text, because they must come back to the last bit. */
    private static void put(Json json, Map.Entry<Ledgers.Key, LedgerState> entry) {
        json.put("home", entry.getKey().home())
                .put("device", entry.getKey().device())
                .put("forced", entry.getValue().forced())
                .object(
                        "settings",
                        settings -> entry.getValue()
                                .settings()
                                .forEach((name, value) -> settings.put(name, value.toString())));
    }
}
