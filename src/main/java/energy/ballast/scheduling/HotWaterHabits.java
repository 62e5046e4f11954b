package energy.ballast.scheduling;

import energy.ballast.forecast.DrawOdds;
import energy.ballast.model.DrawOutlook;
import energy.ballast.model.History;
import energy.ballast.model.Layers;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Tank;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.WaterHeater;
import energy.ballast.policy.TankPolicy;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a site's households draw from their tanks, as learnt on one day, and the reserves that this calls for. Thread-safe. */
final class HotWaterHabits {
    /** A day's plans end with the next day, and a reserve looks half a day further. */
    private static final int HOURS = 62;

    private record Key(String home, @Nullable Instant awayUntil) {}

    private final TimeGrid hours;
    private final Map<String, DrawOdds> draws;
    private final Map<Key, Series> reservesKwh = new ConcurrentHashMap<>();

    HotWaterHabits(Site site, History history, Instant now) {
        LocalDate day = LocalDate.ofInstant(now, site.zone());
        hours = new TimeGrid(day.atStartOfDay(site.zone()).toInstant(), 60, HOURS);
        draws = Map.copyOf(DrawOdds.learn(site, history, now));
    }

    Map<String, DrawOdds> draws() {
        return draws;
    }

    /**
     * What a plan's mixed tank should hold at each of its steps + 1 levels against bursts, which a plan on expected draws does not
     * see. It is what a policy would keep if every hour cost the same: high before the morning's showers, and blind to prices.
     */
    double[] reserveKwh(String home, WaterHeater heater, @Nullable Instant awayUntil, TimeGrid plan) {
        Series byHour = reservesKwh.computeIfAbsent(
                new Key(home, awayUntil),
                unused ->
                        reserve(heater, Objects.requireNonNull(draws.get(home)).awayUntil(awayUntil)));
        return Series.generate(plan.steps() + 1, level -> byHour.get(hours.stepAt(plan.startOf(level))))
                .toArray();
    }

    private Series reserve(WaterHeater heater, DrawOutlook taps) {
        TankPolicy policy = TankPolicy.of(
                heater,
                IntStream.range(0, HOURS)
                        .mapToObj(hour -> new TankPolicy.Step(
                                hours.startOf(hour), 60, Series.of(1), taps.in(hours.startOf(hour), 60)))
                        .toList(),
                1);
        Tank tank = heater.tank();
        double kwhPerC = Layers.heatKwh(tank, Layers.COLD_C + 1);
        return Series.generate(HOURS, hour -> tank.storedKwh(Layers.COLD_C + policy.reserveKwh(hour) / kwhPerC));
    }
}
