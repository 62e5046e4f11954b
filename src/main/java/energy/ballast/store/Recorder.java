package energy.ballast.store;

import energy.ballast.format.Json;
import energy.ballast.model.Alarm;
import energy.ballast.model.Cycle;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Internal;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.TimeSource;
import energy.ballast.model.Timeline;
import energy.ballast.model.Usage;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Collects what each tick produces and commits it on its own thread, in one transaction, at most once a minute. No
 * method but {@link #flush} and {@link #awaitIdle} waits for the disk. What cannot be written waits, within bounds,
 * for the next minute.
 */
public final class Recorder {
    static final int HOME_MINUTES = 20_000;
    private static final int ROWS = 20_000;
    private static final int COMMANDS = 1_000;
    private static final int COMMAND_CHARS = 2_000;
    private static final Duration COMMIT_EVERY = Duration.ofMinutes(1);
    private static final Duration STUCK_AFTER = Duration.ofMinutes(3);
    private static final Logger LOG = LoggerFactory.getLogger(Recorder.class);

    private final Database database;
    private final Ledgers ledgers;
    private final TimeSource time;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(work -> {
        Thread created = new Thread(work, "recorder");
        created.setDaemon(true);
        return created;
    });

    // Each kind has its own bound, so that a flood of one never costs another.
    private final Backlog samples = new Backlog(HOME_MINUTES);
    private final Backlog cycles = new Backlog(ROWS);
    private final Backlog usage = new Backlog(ROWS);
    private final Backlog alarms = new Backlog(ROWS);
    private final Backlog commands = new Backlog(COMMANDS);
    private final Backlog pauses = new Backlog(ROWS);
    private final List<Backlog> backlogs = List.of(samples, cycles, usage, alarms, commands, pauses);
    private final Map<String, HomeMemory> memories = new HashMap<>();
    private final AlarmLog alarmLog = new AlarmLog();
    private long sampledMinute = Long.MIN_VALUE;
    private @Nullable Duration lastAttempt;
    private CompletableFuture<Optional<IOException>> attempt = CompletableFuture.completedFuture(Optional.empty());
    private long commits;
    private volatile @Nullable Path damagedFile;

    Recorder(Database database, Ledgers ledgers, TimeSource time) {
        this.database = database;
        this.ledgers = ledgers;
        this.time = time;
    }

    /**
     * Takes one tick. The first status of each minute becomes its samples, unless it has an alarm that doubts the clock: samples at
     * a wrong time would stand in the place of the right ones.
     *
     * @param memory by home id, as it is after counting {@code newCycles}; a home that is left out keeps what it had
     */
    public synchronized void record(
            SiteStatus status, List<Cycle> newCycles, List<Usage> finished, Map<String, HomeMemory> memory) {
        long minute = Math.floorDiv(status.time().getEpochSecond(), 60);
        if (minute != sampledMinute
                && status.alarms().stream().noneMatch(alarm -> alarm.kind() == Alarm.Kind.CLOCK_UNTRUSTED)) {
            sampledMinute = minute;
            samples.add(Math.max(1, status.homes().size()), new SampleWriter(status));
        }
        newCycles.forEach(cycle -> cycles.add(
                1,
                sql -> sql.update(
                        "INSERT OR IGNORE INTO battery_cycle VALUES (?, ?, ?, ?, ?)",
                        cycle.time(),
                        cycle.home(),
                        cycle.depth(),
                        cycle.cost(),
                        cycle.swing())));
        finished.forEach(row -> usage.add(1, sql -> Histories.insert(sql, row)));
        alarmLog.changes(status).forEach(change -> alarms.add(1, change));
        memories.putAll(memory);
        if (attempt.isDone()
                && !thread.isShutdown()
                && (lastAttempt == null || sinceAttempt().compareTo(COMMIT_EVERY) >= 0)) {
            startCommit();
        }
    }

    /** Takes an operator's command as it arrived, and the answer that it got. */
    public synchronized void recordCommand(String request, boolean accepted, String answer) {
        Object[] row = {time.now(), shortened(request), accepted, shortened(answer)};
        commands.add(1, sql -> sql.insert("command", row));
    }

    /** Takes values of an aggregator's series. */
    @Internal
    public synchronized void recordSeries(Store.FleetSeries series, Timeline newer) {
        usage.add(1, sql -> Timelines.update(sql, Json.name(series), Timelines.SITE, newer));
    }

    synchronized void recordPause(Sql.Change change) {
        pauses.add(1, change);
    }

    /** Commits what waits, now. */
    public void flush() throws IOException {
        CompletableFuture<Optional<IOException>> started;
        synchronized (this) {
            startCommit();
            started = attempt;
        }
        database.await(started, COMMIT_EVERY);
    }

    /** Waits for a commit that is under way, so that a simulation on a fast clock does not outrun the disk. */
    public void awaitIdle() {
        CompletableFuture<?> running;
        synchronized (this) {
            running = attempt;
        }
        running.join();
    }

    /** What an operator must know about the database, for the alarm. */
    public synchronized Optional<String> fault() {
        if (!attempt.isDone() && sinceAttempt().compareTo(STUCK_AFTER) > 0) {
            return Optional.ofNullable(Faults.stuck(database.file()).getMessage());
        }
        return database.fault()
                .or(() -> Optional.ofNullable(damagedFile)
                        .map(file -> "The database was damaged, and recording goes on in a new one. Move or delete "
                                + file + " to clear this alarm."));
    }

    /** How many commits succeeded since the start. */
    public synchronized long commits() {
        return commits;
    }

    /** How many records gave way since the start because the database could not take them in time. */
    public synchronized long dropped() {
        return backlogs.stream().mapToLong(Backlog::dropped).sum();
    }

    void close() throws IOException {
        if (!thread.isShutdown()) {
            try {
                flush();
            } finally {
                synchronized (this) {
                    thread.shutdown();
                }
            }
        }
    }

    private Duration sinceAttempt() {
        return lastAttempt == null ? Duration.ZERO : time.uptime().minus(lastAttempt);
    }

    private void startCommit() {
        lastAttempt = time.uptime();
        attempt = CompletableFuture.supplyAsync(this::tryCommit, thread);
    }

    private Optional<IOException> tryCommit() {
        Optional<String> known = database.fault();
        try {
            commit();
            damagedFile = DataFolder.damagedFile(DataFolder.of(database.file())).orElse(null);
            return Optional.empty();
        } catch (IOException e) {
            if (!known.equals(database.fault())) {
                LOG.warn("Recording waits: {}", e.getMessage());
            }
            return Optional.of(e);
        }
    }

    private void commit() throws IOException {
        List<Backlog.Batch> batches;
        Map<String, HomeMemory> memory;
        boolean first;
        synchronized (this) {
            batches = backlogs.stream().map(Backlog::batch).toList();
            memory = Map.copyOf(memories);
            first = commits == 0;
        }
        ledgers.commitWith(sql -> {
            if (first) {
                AlarmLog.closeLeftovers(sql);
            }
            for (Backlog.Batch batch : batches) {
                for (Sql.Change change : batch.changes()) {
                    change.run(sql);
                }
            }
            Memories.write(sql, memory);
        });
        synchronized (this) {
            batches.forEach(Backlog.Batch::committed);
            commits++;
        }
    }

    private static String shortened(String text) {
        return text.length() <= COMMAND_CHARS ? text : text.substring(0, COMMAND_CHARS) + "…";
    }
}
