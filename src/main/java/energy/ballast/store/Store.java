package energy.ballast.store;

import energy.ballast.config.Retention;
import energy.ballast.format.BadInputException;
import energy.ballast.format.Json;
import energy.ballast.model.Cycle;
import energy.ballast.model.History;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Internal;
import energy.ballast.model.Quotes;
import energy.ballast.model.Site;
import energy.ballast.model.Tariff;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.TimeSource;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The database of one data folder. It is safe for any thread. Apart from the {@link Recorder} and the reads of the
 * {@link Ledgers}, its methods wait for the disk, so the tick must not call them. A time range includes its start and
 * not its end; {@link Instant#MIN} and {@link Instant#MAX} leave it open.
 */
public final class Store implements AutoCloseable {
    public static final String FILE_NAME = "ballast.db";

    private static final String PRICE = "price_per_kwh";

    private static final String SUPPLIER = "supplier:";
    private static final String TEMPERATURE = "temperature_c";
    private static final String IRRADIANCE = "irradiance_w_per_m2";
    private static final Duration DEVICE_PATIENCE = Duration.ofSeconds(10);
    private static final Logger LOG = LoggerFactory.getLogger(Store.class);

    private final Database database;
    private final Ledgers ledgers;
    private final @Nullable Recorder recorder;

    private Store(Path folder, @Nullable TimeSource daemonTime) {
        database = new Database(folder.resolve(FILE_NAME), daemonTime != null);
        ledgers = new Ledgers(database, DEVICE_PATIENCE);
        recorder = daemonTime == null ? null : new Recorder(database, ledgers, daemonTime);
    }

    /**
     * Opens the folder for its one daemon. A database that cannot be used is no reason to fail: see {@link Recorder#fault}.
     *
     * @throws IOException if another daemon has the folder
     * @throws BadInputException if the file is a newer release's or another program's
     */
    public static Store forDaemon(Path folder, TimeSource time) throws IOException {
        return claim(folder, time, false);
    }

    /** Opens the folder as a daemon does, for its {@link #ledgers} alone: not even a foreign file is a reason to fail. */
    @Internal
    public static Store forRelease(Path folder, TimeSource time) throws IOException {
        return claim(folder, time, true);
    }

    private static Store claim(Path folder, TimeSource time, boolean anyFile) throws IOException {
        Store store = new Store(folder, time);
        try {
            store.database.connect();
        } catch (IOException | BadInputException e) {
            if (e instanceof FolderLock.TakenException || (e instanceof BadInputException && !anyFile)) {
                store.database.close();
                throw e;
            }
            LOG.warn("Starting without recording: {}", e.getMessage());
        }
        try {
            store.ledgers.load();
        } catch (IOException e) {
            LOG.warn("The ledgers in the database cannot be read: {}", e.getMessage());
        }
        return store;
    }

    /** Opens the folder for a command, beside any daemon, and creates the database if there is none. */
    public static Store open(Path folder) throws IOException {
        Store store = new Store(folder, null);
        store.database.connect();
        return store;
    }

    /** Opens the folder for a command that only reads, beside any daemon. */
    public static Store openExisting(Path folder) throws IOException {
        Store store = new Store(folder, null);
        if (store.existingVersion(folder) < Schema.VERSION) {
            store.database.connect();
        }
        return store;
    }

    /**
     * Opens the folder without migrating it, so that an older release can go on with the file or its copy. Only {@link
     * #quotes} and {@link #backup} work on every version.
     */
    @Internal
    public static Store openUnchanged(Path folder) throws IOException {
        Store store = new Store(folder, null);
        store.existingVersion(folder);
        return store;
    }

    private int existingVersion(Path folder) throws IOException {
        Path file = file();
        if (Files.isRegularFile(folder)) {
            throw new BadInputException(folder + ": is a file; name the folder that holds " + FILE_NAME);
        }
        if (!Files.isRegularFile(file)) {
            throw new BadInputException(file + ": there is no database here, or no permission to see it");
        }
        int version = database.read(sql -> Schema.check(sql, file));
        if (version == 0) {
            throw new BadInputException(file + ": the database is empty; if it had data, restore a backup");
        }
        return version;
    }

    public Path file() {
        return database.file();
    }

    public Recorder recorder() {
        return Objects.requireNonNull(recorder, "only a daemon records");
    }

    public Plans plans() {
        return new Plans(database);
    }

    public Samples samples() {
        return new Samples(database);
    }

    @Internal
    public Savings savings() {
        return new Savings(database);
    }

    /** The series that only an aggregator keeps. */
    @Internal
    public enum FleetSeries {
        BID_KW,
        NET_LOAD_ERROR
    }

    @Internal
    public Timeline read(FleetSeries series, Instant from) throws IOException {
        return database.read(sql -> Timelines.read(sql, Json.name(series), Timelines.SITE, from, Instant.MAX));
    }

    @Internal
    public void write(FleetSeries series, Timeline newer) throws IOException {
        database.write(
                Database.Survives.POWER_CUT, sql -> Timelines.update(sql, Json.name(series), Timelines.SITE, newer));
    }

    public Ledgers ledgers() {
        return ledgers;
    }

    /** The time of the last sample that was taken while no alarm doubted the clock. */
    public Optional<Instant> lastSampleTime() throws IOException {
        return database.read(Marker.LAST_SAMPLE::get);
    }

    /** What control remembered at the last commit, by home id. */
    public Map<String, HomeMemory> memories() throws IOException {
        return database.read(Memories::read);
    }

    /** When each paused home's pause ends, by home id. */
    public Map<String, Instant> pauses() throws IOException {
        Map<String, Instant> pauses = new TreeMap<>();
        database.read(sql -> sql.list("SELECT * FROM pause", row -> Map.entry(row.text(), row.time())))
                .forEach(pause -> pauses.put(pause.getKey(), pause.getValue()));
        return pauses;
    }

    /** Stores when a home's pause ends, or with null that it has none. If that fails, a daemon's recorder does it later. */
    public void savePause(String home, @Nullable Instant until) throws IOException {
        Sql.Change change = sql -> {
            sql.update("DELETE FROM pause WHERE home = ?", home);
            if (until != null) {
                sql.insert("pause", home, until);
            }
        };
        if (recorder != null) {
            // Even if it succeeds, or an earlier one that still waits would undo it.
            recorder.recordPause(change);
        }
        database.write(Database.Survives.POWER_CUT, change);
    }

    /** Whether a simulation has written here, so that its data are not taken for a real site's. */
    public boolean simulated() throws IOException {
        return database.read(Marker.SIMULATED::get).isPresent();
    }

    public void markSimulated() throws IOException {
        database.write(Database.Survives.POWER_CUT, sql -> Marker.SIMULATED.set(sql, Instant.EPOCH));
    }

    /** The means of the whole hours counted from {@code from} that have ended by {@code to}, for the forecaster. */
    public History hourlyHistory(Instant from, Instant to) throws IOException {
        TimeGrid hours = new TimeGrid(
                from, 60, Math.toIntExact(Math.max(0, Duration.between(from, to).toHours())));
        return database.read(sql -> Histories.read(sql, from, hours.end(), () -> new Histories.Means(hours)));
    }

    /** History at the resolution that it was measured or imported in. Where there are both, the measurement counts. */
    public History history(Instant from, Instant to) throws IOException {
        return database.read(sql -> Histories.read(sql, from, to, Histories.AsStored::new));
    }

    /** The published prices per kWh that overlap the range. */
    public Timeline prices(Instant from, Instant to) throws IOException {
        return database.read(sql -> Timelines.read(sql, PRICE, Timelines.SITE, from, to));
    }

    /** The same of the day-ahead price and of every supplier's series. */
    @Internal
    public Quotes quotes(Instant from, Instant to) throws IOException {
        return database.read(sql -> {
            Map<String, Timeline> suppliers = new TreeMap<>();
            for (String name : Timelines.names(sql, SUPPLIER)) {
                suppliers.put(name.substring(SUPPLIER.length()), Timelines.read(sql, name, Timelines.SITE, from, to));
            }
            return new Quotes(Timelines.read(sql, PRICE, Timelines.SITE, from, to), suppliers);
        });
    }

    public Weather weather(Instant from, Instant to) throws IOException {
        return database.read(sql -> new Weather(
                Timelines.read(sql, TEMPERATURE, Timelines.SITE, from, to),
                Timelines.read(sql, IRRADIANCE, Timelines.SITE, from, to)));
    }

    public void updatePrices(Timeline prices) throws IOException {
        importAll(History.EMPTY, prices, Weather.NONE);
    }

    public void updateWeather(Weather weather) throws IOException {
        importAll(History.EMPTY, Timeline.EMPTY, weather);
    }

    /** Stores all of it or nothing. What is stored already stays wherever these have no value. */
    public void importAll(History history, Timeline prices, Weather weather) throws IOException {
        importWithSuppliers(history, Quotes.of(prices), weather);
    }

    /** Likewise for what the feeds bring. */
    @Internal
    public void updateOutlook(Quotes quotes, Weather weather) throws IOException {
        importWithSuppliers(History.EMPTY, quotes, weather);
    }

    /** Likewise, with the suppliers' series. */
    @Internal
    public void importWithSuppliers(History history, Quotes quotes, Weather weather) throws IOException {
        database.write(Database.Survives.POWER_CUT, sql -> {
            Histories.importAll(sql, history);
            if (history.size() > 0) {
                Marker.IMPORTS.set(
                        sql, Marker.IMPORTS.get(sql).orElse(Instant.EPOCH).plusSeconds(1));
            }
            Timelines.update(sql, PRICE, Timelines.SITE, quotes.spot());
            for (Map.Entry<String, Timeline> supplier : quotes.bySupplier().entrySet()) {
                Timelines.update(sql, SUPPLIER + supplier.getKey(), Timelines.SITE, supplier.getValue());
            }
            Timelines.update(sql, TEMPERATURE, Timelines.SITE, weather.temperatureC());
            Timelines.update(sql, IRRADIANCE, Timelines.SITE, weather.irradianceWPerM2());
        });
    }

    /** How often history has been imported, by this process or another. */
    @Internal
    public long imports() throws IOException {
        return database.read(Marker.IMPORTS::get).map(Instant::getEpochSecond).orElse(0L);
    }

    public List<Cycle> cycles(Instant from, Instant to) throws IOException {
        return database.read(sql -> sql.list(
                "SELECT time, home, depth, cost, swing FROM battery_cycle WHERE time >= ? AND time < ? ORDER BY time, home",
                row -> new Cycle(row.time(), row.text(), row.real(), row.real(), row.realOrNull()),
                from,
                to));
    }

    /** With a site that pays for all its homes together netted by the quarter-hour. */
    public Totals totals(Site site, Instant from, Instant to) throws IOException {
        return totals(site, Tariff.QUARTER_MINUTES, from, to);
    }

    /** With such a site netted in each of its plans' steps. */
    @Internal
    public Totals totals(Site site, int stepMinutes, Instant from, Instant to) throws IOException {
        // The last quarter-hour may end after the range does.
        Quotes quotes = quotes(from, Instant.MAX);
        return database.read(sql -> Totals.read(sql, site, stepMinutes, quotes, from, to));
    }

    /** Applies the retention rule. It can be interrupted, and goes on from there the next time. */
    public void thin(Instant now, Retention retention) throws IOException {
        // Age counts from the last sample at most, so that a clock far in the future cannot thin the present.
        Instant present = lastSampleTime().filter(now::isAfter).orElse(now);
        plans().expire(present, retention);
        Thinning.thin(database, present.minus(retention.full()), retention.thinnedStep());
    }

    /** Writes a compact copy to a file that does not exist yet. */
    public void backup(Path target) throws IOException {
        Backup.write(file(), target);
    }

    /** Commits what waits, if it can, and frees the folder. */
    @Override
    public void close() {
        try (database) {
            if (recorder != null) {
                recorder.close();
            }
        } catch (IOException e) {
            LOG.warn("The last records were not stored: {}", e.getMessage());
        }
    }
}
