package energy.ballast.store;

import energy.ballast.format.Json;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.PlannedHome;
import energy.ballast.model.SiteStatus;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One minute's rows, each beside what the plan in force expected. A row that exists is never replaced. They may wait for
 * days, so they keep only their values: a status holds its plan, and an aggregator's holds every gateway.
 */
final class SampleWriter implements Sql.Change {
    private final Instant time;
    private final List<Sql.Change> rows = new ArrayList<>();

    SampleWriter(SiteStatus status) {
        time = status.time();
        Samples.OfSite site = Samples.OfSite.of(status);
        Samples.Expected expected = site.expected();
        if (expected == null) {
            add(
                    "INSERT OR IGNORE INTO site_sample (time, grid_kw, meters) VALUES (?, ?, ?)",
                    time,
                    site.gridKw(),
                    site.meters());
        } else {
            add(
                    "INSERT OR IGNORE INTO site_sample VALUES (?, ?, ?, ?, ?, ?, ?)",
                    time,
                    site.gridKw(),
                    site.meters(),
                    expected.gridKw(),
                    expected.pricePerKwh(),
                    expected.priceEstimated(),
                    expected.planTime());
        }
        Map<String, PlannedHome> planned = PlannedHome.byId(status.plan());
        for (HomeStatus home : status.homes()) {
            addHome(home, planned.get(home.id()));
        }
    }

    @Override
    public void run(Sql sql) throws SQLException {
        for (Sql.Change row : rows) {
            row.run(sql);
        }
        Marker.LAST_SAMPLE.set(sql, time);
    }

    private void add(String statement, @Nullable Object... values) {
        rows.add(sql -> sql.update(statement, values));
    }

    private void addHome(HomeStatus home, @Nullable PlannedHome planned) {
        HomeStatus.BatteryStatus battery = home.battery();
        if (battery != null) {
            add(
                    "INSERT OR IGNORE INTO battery_sample VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                    time,
                    home.id(),
                    battery.socPercent(),
                    battery.powerKw(),
                    battery.setpointKw(),
                    battery.reason().code(),
                    planned == null ? null : planned.socPercent(time),
                    Json.name(battery.mode()));
        }
        HomeStatus.HeaterStatus heater = home.waterHeater();
        if (heater != null) {
            add(
                    "INSERT OR IGNORE INTO heater_sample VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                    time,
                    home.id(),
                    heater.temperatureC(),
                    heater.powerKw(),
                    heater.setpointKw(),
                    heater.reason().code(),
                    planned == null ? null : planned.temperatureC(time),
                    heater.meanC());
        }
        HomeStatus.PvStatus pv = home.pv();
        if (pv != null) {
            add(
                    "INSERT OR IGNORE INTO pv_sample VALUES (?, ?, ?, ?, ?)",
                    time,
                    home.id(),
                    pv.powerKw(),
                    pv.limitKw(),
                    pv.reason().code());
        }
        HomeStatus.MeterStatus meter = home.meter();
        if (meter != null) {
            add(
                    "INSERT OR IGNORE INTO meter_sample VALUES (?, ?, ?, ?, ?)",
                    time,
                    home.id(),
                    meter.gridKw(),
                    meter.pvKw(),
                    meter.loadKw());
        }
    }
}
