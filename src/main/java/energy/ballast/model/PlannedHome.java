package energy.ballast.model;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a plan expects of one home at any time, in the units that devices report. Null where it expects nothing. */
public record PlannedHome(TimeGrid grid, PlanningCase.Home devices, Plan.Home schedules) {
    public static Map<String, PlannedHome> byId(@Nullable ActivePlan plan) {
        Map<String, PlannedHome> homes = new HashMap<>();
        if (plan != null) {
            Iterator<PlanningCase.Home> devices = plan.planningCase().homes().iterator();
            plan.plan()
                    .homes()
                    .forEach(home -> homes.put(home.id(), new PlannedHome(plan.time(), devices.next(), home)));
        }
        return homes;
    }

    public @Nullable Double socPercent(Instant time) {
        Double kwh = storedKwh(schedules.battery(), time);
        return kwh == null || devices.battery() == null
                ? null
                : devices.battery().battery().socPercent(kwh);
    }

    public @Nullable Double temperatureC(Instant time) {
        Double kwh = storedKwh(schedules.waterHeater(), time);
        return kwh == null || devices.waterHeater() == null
                ? null
                : devices.waterHeater().tank().temperatureC(kwh);
    }

    public @Nullable Double batteryKw(Instant time) {
        return powerKw(schedules.battery(), time);
    }

    public @Nullable Double heaterKw(Instant time) {
        return powerKw(schedules.waterHeater(), time);
    }

    /** The prices at the home's own meter. */
    @Internal
    public @Nullable Price price(Instant time) {
        Rates tariff = devices.connection().tariff();
        return tariff == null || !grid.contains(time) ? null : tariff.at(grid.stepAt(time));
    }

    private @Nullable Double powerKw(Plan.@Nullable Schedule schedule, Instant time) {
        return schedule == null || !grid.contains(time)
                ? null
                : schedule.powerKw().get(grid.stepAt(time));
    }

    @Nullable
    Double storedKwh(Plan.@Nullable Schedule schedule, Instant time) {
        if (schedule == null || !grid.contains(time)) {
            return null;
        }
        int step = grid.stepAt(time);
        double share = Duration.between(grid.startOf(step), time).toSeconds() / (60.0 * grid.stepMinutes());
        return (1 - share) * schedule.storedKwh().get(step)
                + share * schedule.storedKwh().get(step + 1);
    }
}
