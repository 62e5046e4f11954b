package energy.ballast.forecast;

import energy.ballast.model.Draw;
import energy.ballast.model.DrawOutlook;
import energy.ballast.model.History;
import energy.ballast.model.Internal;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/**
 * How likely each size of hot water draw is at each time. A slot is an hour of the local clock on a weekday (0 to 23) or
 * at a weekend (24 to 47). The large draws that matter are rare, so a slot borrows from the hours beside it, from the
 * other kind of day, and from the site's other homes.
 */
@Internal
public final class DrawOdds implements DrawOutlook {
    /** Twelve weeks hold a few dozen large draws, and still follow the seasons. */
    public static final int DAYS_LEARNT = 84;

    private static final double KNOWN_SHARE = 0.75;
    private static final int SIZES = 12;
    private static final int SLOTS = 48;

    /** The upper edge of each class of size but the last. */
    private static final double[] EDGES_KWH = {0.05, 0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8};

    private static final double[] WEIGHT_BY_HOURS_APART = {1, 0.5, 0.1};
    private static final double OTHER_DAYS_WEIGHT = 0.3;

    /** The site's mean home counts this many times as much as the home itself. */
    private static final double SITE_WEIGHT = 2;

    /** Before anything is known, any waking hour might bring a bath. That belief weighs as much as one day. */
    private static final double BATH_KWH = 4;

    private static final double BATH_ODDS = 0.1;
    private static final int WAKING_HOUR = 6;

    private final double[][] count = new double[SLOTS][SIZES];
    private final double[][] totalKwh = new double[SLOTS][SIZES];

    private final ZoneId zone;
    private final AtomicReferenceArray<List<Draw>> bySlot = new AtomicReferenceArray<>(SLOTS);

    private DrawOdds(ZoneId zone) {
        this.zone = zone;
    }

    /** The odds of a household of which nothing is known. */
    public static DrawOdds unknown(ZoneId zone) {
        return Objects.requireNonNull(
                learn(Map.of("", new double[0]), new int[0], zone).get(""));
    }

    /** The odds of each home that has a tank, from the whole hours before {@code now}. */
    public static Map<String, DrawOdds> learn(Site site, History history, Instant now) {
        Instant until = TimeGrid.stepStart(now, site.zone(), 60);
        TimeGrid past = TimeGrid.between(until.minus(Duration.ofDays(DAYS_LEARNT)), until, 60);
        Map<String, double[]> drawnKwh = new LinkedHashMap<>();
        site.homes().stream()
                .filter(home -> home.waterHeater() != null)
                .forEach(home -> drawnKwh.put(
                        home.id(),
                        DrawModel.current(history.home(home.id()).hotWaterKw().resample(past, KNOWN_SHARE))));
        return learn(
                drawnKwh,
                IntStream.range(0, past.steps())
                        .map(hour -> slot(past.startOf(hour), site.zone()))
                        .toArray(),
                site.zone());
    }

    /** The heat drawn in each hour is NaN where it is unknown. */
    private static Map<String, DrawOdds> learn(Map<String, double[]> drawnKwh, int[] slots, ZoneId zone) {
        DrawOdds shared = assumed(zone);
        double weight = drawnKwh.size() > 1 ? SITE_WEIGHT / drawnKwh.size() : 0;
        drawnKwh.values().forEach(kwh -> shared.add(slots, kwh, weight));
        DrawOdds alone = assumed(zone);
        Map<String, DrawOdds> byHome = new HashMap<>();
        drawnKwh.forEach((id, kwh) -> {
            DrawOdds home = new DrawOdds(zone);
            DrawOdds prior = DrawModel.isUnused(kwh) ? alone : shared;
            Arrays.setAll(home.count, slot -> prior.count[slot].clone());
            Arrays.setAll(home.totalKwh, slot -> prior.totalKwh[slot].clone());
            home.add(slots, kwh, 1);
            byHome.put(id, home);
        });
        return byHome;
    }

    private static DrawOdds assumed(ZoneId zone) {
        DrawOdds odds = new DrawOdds(zone);
        for (int slot = 0; slot < SLOTS; slot++) {
            double bath = slot % 24 < WAKING_HOUR ? 0 : BATH_ODDS;
            odds.add(slot, BATH_KWH, bath);
            odds.add(slot, 0, 1 - bath);
        }
        return odds;
    }

    private static int slot(Instant time, ZoneId zone) {
        LocalDateTime local = LocalDateTime.ofInstant(time, zone);
        return local.getHour() + (local.getDayOfWeek().compareTo(DayOfWeek.SATURDAY) >= 0 ? 24 : 0);
    }

    @Override
    public List<Draw> in(Instant start, int minutes) {
        int slot = slot(start, zone);
        List<Draw> hourly = bySlot.updateAndGet(slot, known -> known == null ? in(slot) : known);
        return minutes == 60 ? hourly : Draw.inShare(hourly, minutes / 60.0);
    }

    private List<Draw> in(int slot) {
        double[] weights = new double[SIZES];
        double[] weightedKwh = new double[SIZES];
        int reach = WEIGHT_BY_HOURS_APART.length - 1;
        for (int kind = 0; kind < SLOTS; kind += 24) {
            for (int apart = -reach; apart <= reach; apart++) {
                int other = kind + Math.floorMod(slot + apart, 24);
                double weight =
                        WEIGHT_BY_HOURS_APART[Math.abs(apart)] * (other / 24 == slot / 24 ? 1 : OTHER_DAYS_WEIGHT);
                for (int size = 0; size < SIZES; size++) {
                    weights[size] += weight * count[other][size];
                    weightedKwh[size] += weight * totalKwh[other][size];
                }
            }
        }
        double all = Series.of(weights).sum();
        List<Draw> draws = new ArrayList<>(SIZES);
        for (int size = 0; size < SIZES; size++) {
            if (weights[size] > 0) {
                draws.add(new Draw(weights[size] / all, weightedKwh[size] / weights[size]));
            }
        }
        return draws;
    }

    private void add(int[] slots, double[] drawnKwh, double weight) {
        for (int hour = 0; hour < slots.length; hour++) {
            if (drawnKwh[hour] >= 0) {
                add(slots[hour], drawnKwh[hour], weight);
            }
        }
    }

    private void add(int slot, double kwh, double weight) {
        int size = 0;
        while (size < EDGES_KWH.length && kwh > EDGES_KWH[size]) {
            size++;
        }
        count[slot][size] += weight;
        totalKwh[slot][size] += weight * kwh;
    }
}
