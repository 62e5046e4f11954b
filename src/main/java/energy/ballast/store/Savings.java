package energy.ballast.store;

import energy.ballast.model.Internal;
import energy.ballast.model.Saving;
import energy.ballast.model.Timeline;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Each bill's cost and saving by day, and the samples that they are worked out from. */
@Internal
public final class Savings {
    private static final String SUMS =
            "total(hours), sum(cost), sum(battery_saving), sum(tank_saving), sum(alone_battery_saving), sum(alone_tank_saving), "
                    + "total(import_kwh), total(export_kwh), total(pv_kwh), total(charged_kwh), total(discharged_kwh), total(heated_kwh)";

    /** One home's readings at one time; NaN for what it lacks or did not report. */
    @Internal
    public record Sample(
            Instant time,
            double gridKw,
            double pvKw,
            double batteryKw,
            double socPercent,
            double heaterKw,
            double tankC) {}

    /** The first day of a bill that may still change, and what its replay needs of the days before. */
    @Internal
    public record Checkpoint(LocalDate day, String stateJson) {}

    private final Database database;

    Savings(Database database) {
        this.database = database;
    }

    public List<Sample> samples(String home, Instant from, Instant to) throws IOException {
        return database.read(sql -> sql.list(
                """
                SELECT site.time, meter.grid_kw, meter.pv_kw, battery.power_kw, soc_percent, heater.power_kw, mean_c
                FROM site_sample AS site CROSS JOIN meter_sample AS meter ON meter.time = site.time AND meter.home = ?1
                LEFT JOIN battery_sample AS battery ON battery.time = site.time AND battery.home = ?1
                LEFT JOIN heater_sample AS heater ON heater.time = site.time AND heater.home = ?1
                WHERE site.time >= ?2 AND site.time < ?3 ORDER BY site.time""",
                row -> new Sample(
                        row.time(), number(row), number(row), number(row), number(row), number(row), number(row)),
                home,
                from,
                to));
    }

    /** The heat that was found to have been drawn from a home's tank. */
    public Timeline drawsKw(String home, Instant from, Instant to) throws IOException {
        Histories.AsStored draws = new Histories.AsStored();
        database.read(sql -> {
            sql.each(
                    "SELECT time, time + seconds, hot_water_kw FROM usage WHERE time >= ? AND time < ? AND home = ? AND hot_water_kw IS NOT NULL ORDER BY time",
                    row -> draws.add(row.whole(), row.whole(), row.real()),
                    from,
                    to,
                    home);
            return draws;
        });
        return draws.over(Timeline.EMPTY);
    }

    public Optional<Checkpoint> checkpoint(String home) throws IOException {
        return database.read(sql -> sql.first(
                "SELECT day, state_json FROM saving_replay WHERE home = ?",
                row -> new Checkpoint(LocalDate.parse(row.text()), row.text()),
                home));
    }

    /** Stores what was measured on some days of each bill, and where its replay goes on. */
    public void save(Map<String, Map<LocalDate, Saving>> days, Map<String, Checkpoint> checkpoints) throws IOException {
        database.write(Database.Survives.CRASH, sql -> {
            for (Map.Entry<String, Map<LocalDate, Saving>> home : days.entrySet()) {
                for (Map.Entry<LocalDate, Saving> day : home.getValue().entrySet()) {
                    save(sql, home.getKey(), day.getKey(), day.getValue());
                }
            }
            for (Map.Entry<String, Checkpoint> home : checkpoints.entrySet()) {
                sql.update(
                        "REPLACE INTO saving_replay VALUES (?, ?, ?)",
                        home.getKey(),
                        home.getValue().day().toString(),
                        home.getValue().stateJson());
            }
        });
    }

    private static void save(Sql sql, String home, LocalDate day, Saving saving) throws SQLException {
        Saving.Energy kwh = saving.energy();
        sql.update(
                """
                INSERT INTO saving VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, NULL, NULL) ON CONFLICT DO UPDATE SET
                (hours, cost, battery_saving, tank_saving, import_kwh, export_kwh, pv_kwh, charged_kwh, discharged_kwh, heated_kwh)
                = (?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12)""",
                day.toString(),
                home,
                saving.hours(),
                saving.cost(),
                saving.measured().battery(),
                saving.measured().tank(),
                kwh.imported(),
                kwh.exported(),
                kwh.pv(),
                kwh.charged(),
                kwh.discharged(),
                kwh.heated());
    }

    /** Adds what a gateway alone would have saved to a day, if that has at least so many measured hours. */
    public void saveAlone(String home, LocalDate day, Saving.Parts saving, double leastHours) throws IOException {
        database.write(
                Database.Survives.CRASH,
                sql -> sql.update(
                        "UPDATE saving SET alone_battery_saving = ?, alone_tank_saving = ? WHERE home = ? AND day = ? AND hours >= ?",
                        saving.battery(),
                        saving.tank(),
                        home,
                        day.toString(),
                        leastHours));
    }

    /** One bill's days from a date on. */
    public SortedMap<LocalDate, Saving> days(String home, LocalDate from) throws IOException {
        SortedMap<LocalDate, Saving> days = new TreeMap<>();
        database.read(sql -> sql.list(
                        "SELECT day, " + SUMS + " FROM saving WHERE home = ? AND day >= ? GROUP BY day",
                        row -> Map.entry(LocalDate.parse(row.text()), saving(row)),
                        home,
                        from.toString()))
                .forEach(day -> days.put(day.getKey(), day.getValue()));
        return days;
    }

    /** Each bill's sums up to a day. */
    public Map<String, Saving.SoFar> soFar(LocalDate today) throws IOException {
        Map<String, Saving> day = sums(today, today);
        Map<String, Saving> month = sums(today.withDayOfMonth(1), today);
        Map<String, Saving> year = sums(today.withDayOfYear(1), today);
        Map<String, Double> fleet = new HashMap<>();
        database.read(sql -> sql.list(
                        """
                SELECT home, total(battery_saving) + total(tank_saving) - total(alone_battery_saving) - total(alone_tank_saving) FROM saving
                WHERE day >= ? AND coalesce(battery_saving, tank_saving) NOT NULL AND coalesce(alone_battery_saving, alone_tank_saving) NOT NULL
                GROUP BY home""",
                        row -> Map.entry(row.text(), row.real()),
                        today.withDayOfMonth(1).toString()))
                .forEach(home -> fleet.put(home.getKey(), home.getValue()));
        Map<String, Saving.SoFar> all = new TreeMap<>();
        sums(LocalDate.EPOCH, today)
                .forEach((home, ever) -> all.put(
                        home,
                        new Saving.SoFar(
                                day.getOrDefault(home, Saving.NONE),
                                month.getOrDefault(home, Saving.NONE),
                                year.getOrDefault(home, Saving.NONE),
                                ever,
                                fleet.getOrDefault(home, Double.NaN))));
        return all;
    }

    /** Each bill's sum from one day to another, both included. */
    public Map<String, Saving> sums(LocalDate first, LocalDate last) throws IOException {
        return database
                .read(sql -> sql.list(
                        "SELECT home, " + SUMS + " FROM saving WHERE day BETWEEN ? AND ? GROUP BY home",
                        row -> Map.entry(row.text(), saving(row)),
                        first.toString(),
                        last.toString()))
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    private static Saving saving(Row row) throws SQLException {
        return new Saving(
                row.real(),
                number(row),
                new Saving.Parts(number(row), number(row)),
                new Saving.Parts(number(row), number(row)),
                new Saving.Energy(row.real(), row.real(), row.real(), row.real(), row.real(), row.real()));
    }

    private static double number(Row row) throws SQLException {
        return Objects.requireNonNullElse(row.realOrNull(), Double.NaN);
    }
}
