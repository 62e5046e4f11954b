package energy.ballast.gateway;

import energy.ballast.control.HygieneCycle;
import energy.ballast.fleet.Dispatch;
import energy.ballast.format.Spelling;
import energy.ballast.model.Battery;
import energy.ballast.model.Plan;
import energy.ballast.model.Site;
import energy.ballast.model.Tank;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.WaterHeater;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Holds a dispatch against a site's own ratings, bands and comfort rules. */
final class DispatchCheck {
    private static final double TOLERANCE = 0.01;

    /** A hygiene cycle may overshoot, and a reading may be a little off. */
    private static final double TANK_TOLERANCE_C = 3;

    private static final Duration LONGEST = Duration.ofHours(60);

    private DispatchCheck() {}

    /** Why it cannot be taken, if so. */
    static Optional<String> fault(Dispatch dispatch, Site site, Instant now) {
        if (!dispatch.grid().end().isAfter(now)) {
            return Optional.of("it ended at " + dispatch.grid().end());
        }
        if (dispatch.grid().end().isAfter(now.plus(LONGEST))
                || dispatch.validUntil().isAfter(now.plus(LONGEST))) {
            return Optional.of("it reaches more than " + LONGEST.toHours() + " hours ahead");
        }
        int steps = Math.min(
                dispatch.grid().steps(),
                TimeGrid.between(
                                dispatch.grid().start(),
                                dispatch.validUntil(),
                                dispatch.grid().stepMinutes())
                        .steps());
        Map<String, Site.Home> homes = site.homes().stream().collect(Collectors.toMap(Site.Home::id, home -> home));
        return dispatch.homes().stream()
                .flatMap(schedules -> {
                    Site.Home home = homes.remove(schedules.id());
                    return home == null
                            ? Stream.of(
                                    "the site has no home " + Spelling.quote(schedules.id()) + ", or it is given twice")
                            : IntStream.range(0, steps)
                                    .boxed()
                                    .flatMap(step -> Stream.of(
                                                    battery(home.battery(), schedules.battery(), step),
                                                    heater(home.waterHeater(), schedules.waterHeater(), step))
                                            .flatMap(Optional::stream)
                                            .map(fault -> home.id() + ": " + fault + " at step " + step));
                })
                .findFirst();
    }

    private static Optional<String> battery(@Nullable Battery battery, Plan.@Nullable Schedule schedule, int step) {
        if (schedule == null || battery == null) {
            return Optional.ofNullable(schedule).map(any -> "it has no battery");
        }
        double powerKw = schedule.powerKw().get(step);
        double levelKwh = schedule.storedKwh().get(step + 1);
        if (powerKw > battery.chargeKw() + TOLERANCE || powerKw < -battery.dischargeKw() - TOLERANCE) {
            return Optional.of("the battery's power is beyond its rating");
        }
        // One that is outside its band may stay there, but go no further.
        boolean outside = (levelKwh < battery.minKwh() - TOLERANCE && powerKw < -TOLERANCE)
                || (levelKwh > battery.maxKwh() + TOLERANCE && powerKw > TOLERANCE);
        return outside ? Optional.of("the battery leaves its band") : Optional.empty();
    }

    /** A layered tank's mean may be below its minimum while the top is hot, so the tick guards the minimum, and this the cold. */
    private static Optional<String> heater(@Nullable WaterHeater heater, Plan.@Nullable Schedule schedule, int step) {
        if (schedule == null || heater == null) {
            return Optional.ofNullable(schedule).map(any -> "it has no water heater");
        }
        Tank tank = heater.tank();
        double powerKw = schedule.powerKw().get(step);
        double meanC = tank.temperatureC(schedule.storedKwh().get(step + 1));
        double hottestC = Math.max(tank.maxC(), heater.hygiene() == null ? 0 : HygieneCycle.targetC(heater.hygiene()));
        if (powerKw < -TOLERANCE || powerKw > tank.powerKw() + TOLERANCE) {
            return Optional.of("the heater's power is beyond its rating");
        }
        if (powerKw > TOLERANCE && meanC > hottestC + TANK_TOLERANCE_C) {
            return Optional.of("the tank is heated beyond its maximum");
        }
        boolean cold = meanC
                < Math.min(Tank.ROOM_C, tank.temperatureC(schedule.storedKwh().get(step))) - TANK_TOLERANCE_C;
        return cold ? Optional.of("the tank is left to run cold") : Optional.empty();
    }
}
