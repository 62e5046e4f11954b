package energy.ballast.store;

import energy.ballast.device.Ledger;
import energy.ballast.model.Alarm;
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
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Every device's {@link Ledger}, held in memory. Forcing a device and saving or forgetting a setting reach the disk
 * before they return. A release and the flash count wait for the recorder's next commit: losing a release costs only a
 * second one at the next start.
 */
public final class Ledgers {
    /** One device of one home. */
    public record Key(String home, Alarm.Device device) {}

    private record State(boolean forced, long flashWrites, Map<String, Double> settings) {
        static final State EMPTY = new State(false, 0, Map.of());

        State withForced(boolean value) {
            return new State(value, flashWrites, settings);
        }

        State withFlashWrites(long more) {
            return new State(forced, flashWrites + more, settings);
        }

        State withSetting(String name, @Nullable Double value) {
            Map<String, Double> changed = new HashMap<>(settings);
            changed.compute(name, (same, old) -> value);
            return new State(forced, flashWrites, Map.copyOf(changed));
        }
    }

    private static final Logger LOG = LoggerFactory.getLogger(Ledgers.class);

    private final Database database;
    private final Duration patience;
    // The thread ends when idle. Its queue is as long as there are devices waiting.
    private final Executor thread =
            new ThreadPoolExecutor(0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), work -> {
                Thread created = new Thread(work, "ledger");
                created.setDaemon(true);
                return created;
            });
    private final Map<Key, State> states = new ConcurrentHashMap<>();
    private volatile boolean loaded;
    // What the file holds. Guarded by this, which is held for the length of a commit.
    private Map<Key, State> stored = Map.of();
    private boolean synced;
    private int storedInOpening = -1;

    /** A device waits for the disk no longer than {@code patience}. */
    Ledgers(Database database, Duration patience) {
        this.patience = patience;
        this.database = database;
    }

    public Ledger of(String home, Alarm.Device device) {
        return new Entry(new Key(home, device));
    }

    /** The devices that are forced or have a setting to restore, whether or not the site file still names them. */
    public List<Key> forced() {
        return states.entrySet().stream()
                .filter(entry -> entry.getValue().forced()
                        || !entry.getValue().settings().isEmpty())
                .map(Map.Entry::getKey)
                .sorted(Comparator.comparing(Key::home).thenComparing(Key::device))
                .toList();
    }

    synchronized void load() throws IOException {
        database.read(sql -> {
            load(sql);
            return true;
        });
    }

    /** Reads what an earlier run left, once, and adds it to whatever happened while it could not be read. */
    private void load(Sql sql) throws SQLException {
        if (!loaded) {
            read(sql)
                    .forEach((key, earlier) -> states.merge(
                            key,
                            earlier,
                            (since, same) -> earlier.withForced(earlier.forced() || since.forced())
                                    .withFlashWrites(since.flashWrites())));
            loaded = true;
        }
    }

    /** Commits a change together with whatever the ledgers have not stored yet. */
    void commitWith(Sql.Change change) throws IOException {
        commit(Database.Survives.CRASH, change);
    }

    private synchronized void commit(Database.Survives survives, Sql.Change change) throws IOException {
        Map<Key, State> written = new HashMap<>();
        database.write(survives, sql -> {
            load(sql);
            if (storedInOpening != database.openings()) {
                stored = read(sql);
                storedInOpening = database.openings();
            }
            written.putAll(states);
            for (Map.Entry<Key, State> entry : written.entrySet()) {
                if (!entry.getValue().equals(stored.get(entry.getKey()))) {
                    write(sql, entry.getKey(), entry.getValue());
                }
            }
            change.run(sql);
        });
        stored = written;
        synced = survives == Database.Survives.POWER_CUT;
    }

    private static Map<Key, State> read(Sql sql) throws SQLException {
        Map<Key, State> found = new HashMap<>();
        sql.each("SELECT * FROM ledger", row -> found.put(key(row), new State(row.flag(), row.whole(), Map.of())));
        sql.each("SELECT * FROM saved_setting", row -> {
            Key key = key(row);
            found.put(key, found.getOrDefault(key, State.EMPTY).withSetting(row.text(), row.real()));
        });
        return found;
    }

    private static Key key(Row row) throws SQLException {
        return new Key(row.text(), Alarm.Device.valueOf(row.text().toUpperCase(Locale.ROOT)));
    }

    private static void write(Sql sql, Key key, State state) throws SQLException {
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

        /** If its entry cannot be read or may be lost, a device counts as forced until it has been released. */
        @Override
        public boolean forced() {
            State state = states.get(key);
            return state == null ? !loaded || database.replaced() : state.forced();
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
            Double before = state().settings().get(name);
            change(state -> state.withSetting(name, value));
            try {
                store();
            } catch (IOException e) {
                change(state -> state.withSetting(name, before));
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

        private State state() {
            return states.getOrDefault(key, State.EMPTY);
        }

        private void change(UnaryOperator<State> change) {
            states.compute(key, (same, state) -> change.apply(state == null ? State.EMPTY : state));
        }

        private void storeIfPossible() {
            try {
                store();
            } catch (IOException e) {
                LOG.debug("The ledger of {} waits for the next commit: {}", key, e.getMessage());
            }
        }

        /** A database that is known to fail is left to the recorder, or each device would wait for it in turn. */
        private void store() throws IOException {
            Optional<String> fault = database.fault();
            if (fault.isPresent()) {
                throw new IOException(fault.get());
            }
            database.await(CompletableFuture.supplyAsync(this::sync, thread), patience);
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
