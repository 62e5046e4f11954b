package energy.ballast.store;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.Alarm;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.TimeGrid;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes one minute's rows, each beside what the plan in force expected. A row that exists is never replaced. */
final class SampleWriter {
    private final Sql sql;
    private final SiteStatus status;
    private final @Nullable ActivePlan plan;
    private final Map<String, Integer> plannedHomes = new HashMap<>();

    SampleWriter(Sql sql, SiteStatus status) {
        this.sql = sql;
        this.status = status;
        ActivePlan given = status.plan();
        plan = given != null && given.time().contains(status.time()) ? given : null;
        if (plan != null) {
            List<Plan.Home> homes = plan.plan().homes();
            for (int index = 0; index < homes.size(); index++) {
                plannedHomes.put(homes.get(index).id(), index);
            }
        }
    }

    void write() throws SQLException {
        writeSite();
        for (HomeStatus home : status.homes()) {
            writeHome(home);
        }
        if (status.alarms().stream().noneMatch(alarm -> alarm.kind() == Alarm.Kind.CLOCK_UNTRUSTED)) {
            Marker.LAST_SAMPLE.set(sql, status.time());
        }
    }

    private void writeSite() throws SQLException {
        int meters = 0;
        double sumKw = 0;
        for (HomeStatus home : status.homes()) {
            if (home.meter() != null && home.meter().gridKw() != null) {
                meters++;
                sumKw += home.meter().gridKw();
            }
        }
        Double gridKw = meters == 0 ? null : sumKw;
        String insert = "INSERT OR IGNORE INTO site_sample VALUES (?, ?, ?, ?, ?, ?, ?)";
        if (plan == null) {
            sql.update(insert, status.time(), gridKw, meters, null, null, null, null);
            return;
        }
        int step = plan.time().stepAt(status.time());
        Market.Prices price = plan.planningCase().market().price();
        sql.update(
                insert,
                status.time(),
                gridKw,
                meters,
                plan.plan().bidKwh().get(step) / plan.time().stepHours(),
                price.central().get(step),
                price.estimated().contains(step),
                plan.madeAt());
    }

    private void writeHome(HomeStatus home) throws SQLException {
        HomeStatus.BatteryStatus battery = home.battery();
        if (battery != null) {
            sql.update(
                    "INSERT OR IGNORE INTO battery_sample VALUES (?, ?, ?, ?, ?, ?, ?)",
                    status.time(),
                    home.id(),
                    battery.socPercent(),
                    battery.powerKw(),
                    battery.setpointKw(),
                    battery.reason().code(),
                    plannedSocPercent(home.id()));
        }
        HomeStatus.HeaterStatus heater = home.waterHeater();
        if (heater != null) {
            sql.update(
                    "INSERT OR IGNORE INTO heater_sample VALUES (?, ?, ?, ?, ?, ?, ?)",
                    status.time(),
                    home.id(),
                    heater.temperatureC(),
                    heater.powerKw(),
                    heater.setpointKw(),
                    heater.reason().code(),
                    plannedTemperatureC(home.id()));
        }
        HomeStatus.MeterStatus meter = home.meter();
        if (meter != null) {
            sql.update(
                    "INSERT OR IGNORE INTO meter_sample VALUES (?, ?, ?, ?, ?)",
                    status.time(),
                    home.id(),
                    meter.gridKw(),
                    meter.pvKw(),
                    meter.loadKw());
        }
    }

    private @Nullable Double plannedSocPercent(String home) {
        Integer index = plannedHomes.get(home);
        if (plan == null || index == null) {
            return null;
        }
        PlanningCase.BatteryStore store = plan.planningCase().homes().get(index).battery();
        Plan.Schedule schedule = plan.plan().homes().get(index).battery();
        return store == null || schedule == null ? null : store.battery().socPercent(storedKwh(plan.time(), schedule));
    }

    private @Nullable Double plannedTemperatureC(String home) {
        Integer index = plannedHomes.get(home);
        if (plan == null || index == null) {
            return null;
        }
        PlanningCase.TankStore store = plan.planningCase().homes().get(index).waterHeater();
        Plan.Schedule schedule = plan.plan().homes().get(index).waterHeater();
        return store == null || schedule == null ? null : store.tank().temperatureC(storedKwh(plan.time(), schedule));
    }

    private double storedKwh(TimeGrid grid, Plan.Schedule schedule) {
        int step = grid.stepAt(status.time());
        double share = Duration.between(grid.startOf(step), status.time()).toSeconds() / (60.0 * grid.stepMinutes());
        return (1 - share) * schedule.storedKwh().get(step)
                + share * schedule.storedKwh().get(step + 1);
    }
}
