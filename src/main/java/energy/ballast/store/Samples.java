package energy.ballast.store;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Market;
import energy.ballast.model.SiteStatus;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the samples back, in the order of time. */
public final class Samples {
    /** The whole site: {@code gridKw} is the sum over the {@code meters} that had a reading. */
    public record OfSite(
            Instant time,
            @Nullable Double gridKw,
            int meters,
            @Nullable Expected expected) {
        public static OfSite of(SiteStatus status) {
            int meters = 0;
            double sumKw = 0;
            for (HomeStatus home : status.homes()) {
                if (home.meter() != null && home.meter().gridKw() != null) {
                    meters++;
                    sumKw += home.meter().gridKw();
                }
            }
            return new OfSite(
                    status.time(), meters == 0 ? null : sumKw, meters, Expected.by(status.plan(), status.time()));
        }
    }

    /** What the plan that was made at {@code planTime} expects of the site in one step. */
    public record Expected(double gridKw, double pricePerKwh, boolean priceEstimated, Instant planTime) {
        /** Null if there is no plan for that time. */
        public static @Nullable Expected by(@Nullable ActivePlan plan, Instant time) {
            if (plan == null || !plan.time().contains(time)) {
                return null;
            }
            int step = plan.time().stepAt(time);
            Market.Prices price = plan.planningCase().market().price();
            return new Expected(
                    plan.plan().bidKwh().get(step) / plan.time().stepHours(),
                    price.central().get(step),
                    price.estimated().contains(step),
                    plan.madeAt());
        }
    }

    /** A battery, whose level is in percent, or a tank, whose level is in °C. */
    public record OfStore(
            Instant time,
            @Nullable Double level,
            @Nullable Double powerKw,
            @Nullable Double setpointKw,
            @Nullable String reason,
            @Nullable Double plannedLevel) {}

    /** One home's meter. */
    public record OfMeter(Instant time, HomeStatus.MeterStatus meter) {}

    /** The cycles whose depth is in one tenth of the range; {@code tenth} is from 0 to 9. */
    public record Depths(int tenth, long cycles, double cost) {}

    // The site's row of each minute leads straight to the home's row, however many homes there are.
    private static final String OF_HOME =
            " USING (time) WHERE site_sample.time >= ? AND site_sample.time < ? AND home = ? ORDER BY site_sample.time";

    private final Database database;

    Samples(Database database) {
        this.database = database;
    }

    public List<OfSite> site(Instant from, Instant to) throws IOException {
        return database.read(sql -> sql.list(
                "SELECT * FROM site_sample WHERE time >= ? AND time < ? ORDER BY time",
                row -> new OfSite(row.time(), row.realOrNull(), (int) row.whole(), expected(row)),
                from,
                to));
    }

    public List<OfStore> battery(String home, Instant from, Instant to) throws IOException {
        return store("battery_sample", home, from, to);
    }

    public List<OfStore> heater(String home, Instant from, Instant to) throws IOException {
        return store("heater_sample", home, from, to);
    }

    public List<OfMeter> meter(String home, Instant from, Instant to) throws IOException {
        return database.read(sql -> sql.list(
                "SELECT time, meter.grid_kw, pv_kw, load_kw FROM site_sample CROSS JOIN meter_sample AS meter"
                        + OF_HOME,
                row -> new OfMeter(
                        row.time(), new HomeStatus.MeterStatus(row.realOrNull(), row.realOrNull(), row.realOrNull())),
                from,
                to,
                home));
    }

    /** The cycles of all batteries by depth. A tenth without any is left out. */
    public List<Depths> depths(Instant from, Instant to) throws IOException {
        return database.read(sql -> sql.list(
                "SELECT min(9, CAST(depth * 10 AS INTEGER)) AS tenth, count(*), total(cost) FROM battery_cycle WHERE time >= ? AND time < ? GROUP BY tenth ORDER BY tenth",
                row -> new Depths((int) row.whole(), row.whole(), row.real()),
                from,
                to));
    }

    private List<OfStore> store(String table, String home, Instant from, Instant to) throws IOException {
        return database.read(sql -> sql.list(
                "SELECT device.* FROM site_sample CROSS JOIN " + table + " AS device" + OF_HOME,
                Samples::ofStore,
                from,
                to,
                home));
    }

    private static OfStore ofStore(Row row) throws SQLException {
        Instant time = row.time();
        row.skip();
        return new OfStore(
                time, row.realOrNull(), row.realOrNull(), row.realOrNull(), row.textOrNull(), row.realOrNull());
    }

    private static @Nullable Expected expected(Row row) throws SQLException {
        double gridKw = row.real();
        double price = row.real();
        boolean estimated = row.flag();
        Instant planTime = row.timeOrNull();
        return planTime == null ? null : new Expected(gridKw, price, estimated, planTime);
    }
}
