package energy.ballast.store;

import energy.ballast.format.Json;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.PlannedHome;
import energy.ballast.model.SiteStatus;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes one minute's rows, each beside what the plan in force expected. A row that exists is never replaced. */
final class SampleWriter {
    private SampleWriter() {}

    static void write(Sql sql, SiteStatus status) throws SQLException {
        Samples.OfSite site = Samples.OfSite.of(status);
        Samples.Expected expected = site.expected();
        if (expected == null) {
            sql.update(
                    "INSERT OR IGNORE INTO site_sample (time, grid_kw, meters) VALUES (?, ?, ?)",
                    site.time(),
                    site.gridKw(),
                    site.meters());
        } else {
            sql.update(
                    "INSERT OR IGNORE INTO site_sample VALUES (?, ?, ?, ?, ?, ?, ?)",
                    site.time(),
                    site.gridKw(),
                    site.meters(),
                    expected.gridKw(),
                    expected.pricePerKwh(),
                    expected.priceEstimated(),
                    expected.planTime());
        }
        Map<String, PlannedHome> planned = PlannedHome.byId(status.plan());
        for (HomeStatus home : status.homes()) {
            writeHome(sql, status.time(), home, planned.get(home.id()));
        }
        Marker.LAST_SAMPLE.set(sql, status.time());
    }

    private static void writeHome(Sql sql, Instant time, HomeStatus home, @Nullable PlannedHome planned)
            throws SQLException {
        HomeStatus.BatteryStatus battery = home.battery();
        if (battery != null) {
            sql.update(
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
            sql.update(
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
            sql.update(
                    "INSERT OR IGNORE INTO pv_sample VALUES (?, ?, ?, ?, ?)",
                    time,
                    home.id(),
                    pv.powerKw(),
                    pv.limitKw(),
                    pv.reason().code());
        }
        HomeStatus.MeterStatus meter = home.meter();
        if (meter != null) {
            sql.update(
                    "INSERT OR IGNORE INTO meter_sample VALUES (?, ?, ?, ?, ?)",
                    time,
                    home.id(),
                    meter.gridKw(),
                    meter.pvKw(),
                    meter.loadKw());
        }
    }
}
