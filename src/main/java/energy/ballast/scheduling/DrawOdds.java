package energy.ballast.scheduling;

import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * How likely each size of hot water draw is at each time. A slot is an hour of the local clock on a weekday (0 to 23) or
 * at a weekend (24 to 47). The large draws that matter are rare, so a slot borrows from the hours beside it, from the
 * other kind of day, and from the site's other homes.
 */
final class DrawOdds {
    static final int SIZES = 12;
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

    /** One class of draw in one slot. */
    record Draw(double odds, double kwh) {}

    private DrawOdds() {}

    /** Learns each home's odds from the heat drawn in each of some hours, which is NaN where it is unknown. */
    static Map<String, DrawOdds> learn(Map<String, double[]> drawnKwh, int[] slots) {
        DrawOdds shared = new DrawOdds();
        for (int slot = 0; slot < SLOTS; slot++) {
            double bath = slot % 24 < WAKING_HOUR ? 0 : BATH_ODDS;
            shared.add(slot, BATH_KWH, bath);
            shared.add(slot, 0, 1 - bath);
        }
        double weight = drawnKwh.size() > 1 ? SITE_WEIGHT / drawnKwh.size() : 0;
        drawnKwh.values().forEach(kwh -> shared.add(slots, kwh, weight));
        Map<String, DrawOdds> byHome = new HashMap<>();
        drawnKwh.forEach((id, kwh) -> {
            DrawOdds home = new DrawOdds();
            Arrays.setAll(home.count, slot -> shared.count[slot].clone());
            Arrays.setAll(home.totalKwh, slot -> shared.totalKwh[slot].clone());
            home.add(slots, kwh, 1);
            byHome.put(id, home);
        });
        return byHome;
    }

    /** The slot of each of a grid's hours. */
    static int[] slots(TimeGrid hours, ZoneId zone) {
        return IntStream.range(0, hours.steps())
                .map(hour -> {
                    LocalDateTime local = LocalDateTime.ofInstant(hours.startOf(hour), zone);
                    return local.getHour() + (local.getDayOfWeek().compareTo(DayOfWeek.SATURDAY) >= 0 ? 24 : 0);
                })
                .toArray();
    }

    /** The draws that can come in a slot. Their odds add up to one. */
    List<Draw> in(int slot) {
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
