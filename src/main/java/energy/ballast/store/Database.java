package energy.ballast.store;

import energy.ballast.format.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The file and its one writer. Any failure closes the writer and the next write opens it afresh, so it recovers from
 * whatever has been put right meanwhile. Each read has a connection of its own, and waits for no write.
 */
final class Database implements AutoCloseable {
    /** What a commit survives once it has returned. */
    enum Survives {
        CRASH,
        POWER_CUT
    }

    private static final Logger LOG = LoggerFactory.getLogger(Database.class);
    private static final Duration DAEMON_PATIENCE = Duration.ofSeconds(1);
    private static final Duration COMMAND_PATIENCE = Duration.ofSeconds(30);
    private static final Duration TURN = Duration.ofSeconds(20);
    private static final int LOG_LIMIT_BYTES = 8 << 20;

    private final Path file;
    private final boolean daemon;
    // Fair, so that a device waits for one of thinning's transactions and not for all of them.
    private final ReentrantLock turn = new ReentrantLock(true);
    private volatile @Nullable FolderLock claim;
    private @Nullable Sql writer;
    private boolean closed;
    private final AtomicInteger openings = new AtomicInteger();
    private volatile boolean damaged;
    private volatile boolean replaced;
    private volatile @Nullable String fault;

    /** A daemon claims the folder, waits only briefly for other programs, and replaces a damaged file. */
    Database(Path file, boolean daemon) {
        this.file = file;
        this.daemon = daemon;
    }

    Path file() {
        return file;
    }

    /** Why the last write failed, if it did. */
    Optional<String> fault() {
        return Optional.ofNullable(fault);
    }

    /** How often the writer was opened. When this changes, the file may be a different one. */
    int openings() {
        return openings.get();
    }

    /** Whether this is the folder's daemon at present, and so may write the files beside the database. */
    boolean claimed() {
        return claim != null;
    }

    /** Whether a file that was damaged or deleted has been begun again, so that what is absent may have been lost. */
    boolean replaced() {
        return replaced;
    }

    /** Notes that a write takes too long. That stays the fault until one succeeds. */
    private IOException stuck() {
        return failed(Faults.stuck(file));
    }

    /** Waits for a write on another thread, since the system cannot be made to give up on a disk that hangs. */
    void await(CompletableFuture<Optional<IOException>> write, Duration patience) throws IOException {
        Optional<IOException> failure = write.thenApply(Optional::of)
                .completeOnTimeout(Optional.empty(), patience.toMillis(), TimeUnit.MILLISECONDS)
                .join()
                .orElseThrow(this::stuck);
        if (failure.isPresent()) {
            throw failure.get();
        }
    }

    /** Opens the writer, creating or migrating the file. */
    void connect() throws IOException {
        try {
            withWriter(sql -> {});
        } catch (IOException e) {
            if (e.getCause() instanceof BadInputException refusal) {
                throw refusal;
            }
            throw e;
        }
    }

    <T> T read(Sql.Query<T> query) throws IOException {
        try (Sql reader = Sql.open(file, patience())) {
            return query.run(reader);
        } catch (SQLException | IllegalArgumentException | DateTimeException e) {
            if (Faults.isDamage(e)) {
                damaged = true;
                throw failed(Faults.explain(file, e));
            }
            throw Faults.explain(file, e);
        }
    }

    void write(Survives survives, Sql.Change change) throws IOException {
        withWriter(sql -> {
            sql.script(survives == Survives.POWER_CUT ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL");
            sql.transaction(change);
        });
    }

    private void withWriter(Sql.Change work) throws IOException {
        takeTurn();
        try {
            work.run(writer());
            if (fault != null) {
                LOG.info("{} can be written again", file);
            }
            fault = null;
        } catch (SQLException | IOException | RuntimeException e) {
            disconnect();
            if (Faults.isDamage(e)) {
                damaged = true;
            }
            throw failed(Faults.explain(file, e));
        } finally {
            turn.unlock();
        }
    }

    private void takeTurn() throws IOException {
        // An interrupt must not cost the last writes of a shutdown, so it is kept for the caller.
        boolean interrupted = Thread.interrupted();
        try {
            if (!turn.tryLock(TURN.toSeconds(), TimeUnit.SECONDS)) {
                throw stuck();
            }
        } catch (InterruptedException e) {
            interrupted = true;
            throw new IOException(file + ": interrupted while waiting to write", e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private IOException failed(IOException failure) {
        fault = failure.getMessage();
        return failure;
    }

    private Sql writer() throws SQLException, IOException {
        if (closed) {
            throw new IOException("the database is closed");
        }
        if (writer != null && !damaged && Files.exists(file)) {
            return writer;
        }
        disconnect();
        Files.createDirectories(DataFolder.of(file));
        if (daemon && claim == null) {
            boolean deleted = FolderLock.wasTaken(DataFolder.of(file)) && !Files.exists(file);
            claim = FolderLock.take(DataFolder.of(file));
            replaced = deleted;
        }
        try {
            return daemon && damaged && Files.exists(file) ? replace() : open();
        } catch (SQLException e) {
            if (daemon && Faults.isDamage(e)) {
                return replace();
            }
            throw e;
        }
    }

    private Sql open() throws SQLException, IOException {
        damaged = false;
        DataFolder.createFile(file);
        DataFolder.unprotectCompanions(file);
        Sql sql = Sql.open(file, patience());
        writer = sql;
        int version = Schema.check(sql, file);
        sql.script("PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = " + LOG_LIMIT_BYTES);
        if (version < Schema.VERSION) {
            Schema.migrate(sql, file);
        }
        openings.incrementAndGet();
        return sql;
    }

    private Sql replace() throws SQLException, IOException {
        disconnect();
        Path aside = DataFolder.setAside(file);
        replaced = true;
        LOG.error("{} is damaged. It is kept as {}, and a new database takes its place", file, aside);
        Sql fresh = open();
        Salvage.copy(aside, fresh);
        return fresh;
    }

    private Duration patience() {
        return daemon ? DAEMON_PATIENCE : COMMAND_PATIENCE;
    }

    private void disconnect() {
        try (Sql closing = writer) {
            writer = null;
        } catch (SQLException e) {
            LOG.warn("Closing {} failed: {}", file, e.getMessage());
        }
    }

    @Override
    public void close() throws IOException {
        takeTurn();
        try (FolderLock released = claim) {
            closed = true;
            claim = null;
            disconnect();
        } finally {
            turn.unlock();
        }
    }
}
