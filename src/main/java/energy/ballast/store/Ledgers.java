package energy.ballast.store;

import energy.ballast.device.Ledger;
import energy.ballast.model.Alarm;
import energy.ballast.model.Internal;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Every device's {@link Ledger}, held in memory. Forcing a device and saving or forgetting a setting reach the disk
 * before they return. A release and the flash count wait for the recorder's next commit: losing a release costs only a
 * second one at the next start. All but that count is on the disk twice, in the database and in a {@link LedgerCopy}.
 */
public final class Ledgers {
    /** One device of one home. */
    public record Key(String home, Alarm.Device device) {}

    private static final Logger LOG = LoggerFactory.getLogger(Ledgers.class);

    private final Database database;
    private final Duration patience;
    private final Executor thread = thread("ledger");
    private final Map<Key, LedgerState> states = new ConcurrentHashMap<>();
    private final LedgerCopy copy;
    /** The devices of which the copy had an entry. It is written first, so for them it is the newer. */
    private volatile Set<Key> copied = Set.of();
    /** Whether there was an earlier run, or may have been, and nothing says what it left. */
    private volatile boolean unknown;

    private volatile boolean loaded;
    // What the file holds. Guarded by this, which is held for the length of a commit.
    private Map<Key, LedgerState> stored = Map.of();
    private boolean synced;
    private int storedInOpening = -1;

    /** A device waits for the disk no longer than {@code patience}. */
    Ledgers(Database database, Duration patience) {
        this.patience = patience;
        this.database = database;
        copy = new LedgerCopy(DataFolder.of(database.file()), states, thread("ledger-copy"));
    }

    /** The thread ends when idle. Its queue is as long as there are devices waiting. */
    private static Executor thread(String name) {
        return new ThreadPoolExecutor(0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), work -> {
            Thread created = new Thread(work, name);
            created.setDaemon(true);
            return created;
        });
    }

    /** If what an earlier run left is unknown, the device counts as forced until it has been released. */
    public Ledger of(String home, Alarm.Device device) {
        return new Entry(new Key(home, device));
    }

    private LedgerState state(Key key) {
        return unknown
                ? states.computeIfAbsent(key, same -> LedgerState.EMPTY.withForced(true))
                : states.getOrDefault(key, LedgerState.EMPTY);
    }

    /** The devices that are forced or have a setting to restore, whether or not the site file still names them. */
    public List<Key> forced() {
        return states.keySet().stream()
                .filter(this::owed)
                .sorted(Comparator.comparing(Key::home).thenComparing(Key::device))
                .toList();
    }

    /** Whether a device is among {@link #forced()}. */
    @Internal
    public boolean owed(Key key) {
        return state(key).owed();
    }

    /** Gives each of two keys the other's entry. */
    @Internal
    public void exchange(Key one, Key other) {
        LedgerState first = states.getOrDefault(one, LedgerState.EMPTY);
        states.put(one, states.getOrDefault(other, LedgerState.EMPTY));
        states.put(other, first);
        new Entry(one).storeIfPossible();
    }

    /** Gives up on a device: nothing on it will be undone. */
    @Internal
    public void forget(Key key) {
        states.put(key, LedgerState.EMPTY);
        new Entry(key).storeIfPossible();
    }

    /** Reads the copy, and then the database. If that fails, each commit tries again. */
    synchronized void load() throws IOException {
        Optional<Map<Key, LedgerState>> kept = copy.read();
        kept.ifPresent(states::putAll);
        copied = Set.copyOf(states.keySet());
        unknown = kept.isEmpty();
        database.read(sql -> {
            load(sql);
            return true;
        });
        unknown &= database.replaced();
        if (!unknown) {
            updateCopy();
        }
    }

    /** Reads what an earlier run left, once, and adds it to whatever happened while it could not be read. */
    private void load(Sql sql) throws SQLException {
        if (!loaded) {
            read(sql)
                    .forEach((key, earlier) -> states.merge(
                            key,
                            earlier,
                            (since, same) -> copied.contains(key)
                                    ? since.withFlashWrites(earlier.flashWrites())
                                    : earlier.withForced(earlier.forced() || since.forced())
                                            .withFlashWrites(since.flashWrites())));
            loaded = true;
        }
    }

    /** Commits a change together with whatever the ledgers have not stored yet. */
    void commitWith(Sql.Change change) throws IOException {
        updateCopy();
        commit(Database.Survives.CRASH, change);
    }

    /** A copy that was begun without knowing of the database's settings would hide them from the next start. */
    private void updateCopy() {
        if (database.claimed() && (loaded || !unknown)) {
            copy.update(patience);
        }
    }

    private synchronized void commit(Database.Survives survives, Sql.Change change) throws IOException {
        Map<Key, LedgerState> written = new HashMap<>();
        database.write(survives, sql -> {
            load(sql);
            if (storedInOpening != database.openings()) {
                stored = read(sql);
                storedInOpening = database.openings();
            }
            written.putAll(states);
            for (Map.Entry<Key, LedgerState> entry : written.entrySet()) {
                if (!entry.getValue().equals(stored.get(entry.getKey()))) {
                    write(sql, entry.getKey(), entry.getValue());
                }
            }
            change.run(sql);
        });
        stored = written;
        synced = survives == Database.Survives.POWER_CUT;
    }

    private static Map<Key, LedgerState> read(Sql sql) throws SQLException {
        Map<Key, LedgerState> found = new HashMap<>();
        sql.each(
                "SELECT * FROM ledger", row -> found.put(key(row), new LedgerState(row.flag(), row.whole(), Map.of())));
        sql.each("SELECT * FROM saved_setting", row -> {
            Key key = key(row);
            found.put(key, found.getOrDefault(key, LedgerState.EMPTY).withSetting(row.text(), row.real()));
        });
        return found;
    }

    private static Key key(Row row) throws SQLException {
        return new Key(row.text(), Alarm.Device.valueOf(row.text().toUpperCase(Locale.ROOT)));
    }

    private static void write(Sql sql, Key key, LedgerState state) throws SQLException {
        String device = key.device().code();
        sql.update("DELETE FROM ledger WHERE home = ? AND device = ?", key.home(), device);
        sql.insert("ledger", key.home(), device, state.forced(), state.flashWrites());
        sql.update("DELETE FROM saved_setting WHERE home = ? AND device = ?", key.home(), device);
        for (Map.Entry<String, Double> setting : state.settings().entrySet()) {
            sql.insert("saved_setting", key.home(), device, setting.getKey(), setting.getValue());
        }
    }

    private final class Entry implements Ledger {
        private final Key key;

        Entry(Key key) {
            this.key = key;
        }

        @Override
        public boolean forced() {
            return state().forced();
        }

        @Override
        public void setForced(boolean forced) {
            boolean before = state().forced();
            change(state -> state.withForced(forced));
            if (forced && !before) {
                storeIfPossible();
            }
        }

        @Override
        public OptionalDouble savedSetting(String name) {
            Double value = state().settings().get(name);
            return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
        }

        @Override
        public void saveSetting(String name, double value) throws IOException {
            if (!loaded) {
                // The file may hold the user's true value, and the device one that an earlier run wrote.
                throw new IOException(database.file() + ": the settings saved earlier cannot be read");
            }
            if (!Double.isFinite(value)) {
                throw new IOException("The setting " + name + " has no value to save");
            }
            requireSound();
            Double before = state().settings().get(name);
            change(state -> state.withSetting(name, value));
            try {
                store();
            } catch (IOException e) {
                change(state -> state.withSetting(name, before));
                updateCopy();
                throw e;
            }
        }

        @Override
        public void forgetSetting(String name) {
            if (savedSetting(name).isPresent()) {
                change(state -> state.withSetting(name, null));
                storeIfPossible();
            }
        }

        @Override
        public void countFlashWrite() {
            change(state -> state.withFlashWrites(1));
        }

        @Override
        public long flashWrites() {
            return state().flashWrites();
        }

        private LedgerState state() {
            return Ledgers.this.state(key);
        }

        private void change(UnaryOperator<LedgerState> change) {
            states.compute(
                    key, (same, state) -> change.apply(state == null ? LedgerState.EMPTY.withForced(unknown) : state));
        }

        private void storeIfPossible() {
            try {
                store();
            } catch (IOException e) {
                LOG.debug("The ledger of {} waits for the next commit: {}", key, e.getMessage());
            }
        }

        private void store() throws IOException {
            updateCopy();
            requireSound();
            database.await(CompletableFuture.supplyAsync(this::sync, thread), patience);
        }

        /** A database that is known to fail is left to the recorder, or each device would wait for it in turn. */
        private void requireSound() throws IOException {
            Optional<String> fault = database.fault();
            if (fault.isPresent()) {
                throw new IOException(fault.get());
            }
        }

        private Optional<IOException> sync() {
            synchronized (Ledgers.this) {
                try {
                    // Devices that waited were carried by the commit before, and share its one sync or its fault.
                    if (!synced || !state().equals(stored.get(key))) {
                        Optional<IOException> fault = database.fault().map(IOException::new);
                        if (fault.isPresent()) {
                            return fault;
                        }
                        // Written again, because SQLite syncs nothing for a transaction that changes nothing.
                        commit(Database.Survives.POWER_CUT, sql -> write(sql, key, state()));
                    }
                    return Optional.empty();
                } catch (IOException e) {
                    return Optional.of(e);
                }
            }
        }
    }
}
