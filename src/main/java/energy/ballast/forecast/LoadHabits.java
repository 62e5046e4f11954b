package energy.ballast.forecast;

import energy.ballast.model.Series;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What one load has lately done at each local hour of the day, brought up to date hour by hour. It yields the terms
 * of the regression, so training and forecasting cannot compute them differently, and neither can see ahead.
 */
final class LoadHabits {
    private static final int USUAL_TERM = 0;
    private static final int DEVIATION_TERM = 1;
    private static final int OWN_TERMS = 20;
    private static final int TERMS = OWN_TERMS + Hours.TEMPERATURE_TERMS;

    private static final int WEEK_DAYS = 7;
    private static final double LEAST_SCALE_KW = 0.05;
    private static final double LOW_KNOT = 0.7;
    private static final double HIGH_KNOT = 1.5;
    /** The deviation assumed at first, as a share of the load. */
    private static final double FIRST_DEVIATION = 0.5;

    private static final double[] FADING = IntStream.range(0, 64)
            .mapToDouble(hours -> StrictMath.pow(0.6, hours))
            .toArray();
    private static final double[] SLOW_FADING = IntStream.range(0, 64)
            .mapToDouble(hours -> StrictMath.pow(0.9, hours))
            .toArray();

    /** A mean that forgets: each new value shrinks the weight of those before it. */
    private record Mean(double sum, double weight) {
        static final Mean NONE = new Mean(0, 0);

        Mean with(double value, double keep) {
            return new Mean(keep * sum + value, keep * weight + 1);
        }

        double or(double otherwise) {
            return weight > 0 ? sum / weight : otherwise;
        }
    }

    /** One hour of the day. {@code week} holds its last seven values, newest first, and {@code ranked} sorts them. */
    private record Slot(Mean slow, Mean fast, Mean deviation, Mean workday, Mean weekend, Series week, Series ranked) {
        static final Slot EMPTY =
                new Slot(Mean.NONE, Mean.NONE, Mean.NONE, Mean.NONE, Mean.NONE, Series.of(), Series.of());

        Slot with(double kw, boolean isWeekend) {
            Series newWeek =
                    Series.generate(Math.min(WEEK_DAYS, week.size() + 1), age -> age == 0 ? kw : week.get(age - 1));
            double[] sorted = newWeek.toArray();
            Arrays.sort(sorted);
            return new Slot(
                    slow.with(kw, 0.93),
                    fast.with(kw, 0.7),
                    week.size() == 0 ? deviation : deviation.with(Math.abs(kw - usualKw()), 0.9),
                    isWeekend ? workday : workday.with(kw, 0.95),
                    isWeekend ? weekend.with(kw, 0.9) : weekend,
                    newWeek,
                    Series.of(sorted));
        }

        double usualKw() {
            return slow.or(0);
        }

        double deviationKw() {
            return deviation.or(FIRST_DEVIATION * usualKw());
        }

        double latestKw() {
            return week.get(0);
        }

        double medianKw() {
            return (ranked.get(ranked.size() / 2) + ranked.get((ranked.size() - 1) / 2)) / 2;
        }
    }

    private final @Nullable Slot[] slots;
    private double usualDayKwh;
    private double latestDayKwh;
    private int filledSlots;
    private int knownHours;
    private int hoursSinceLatest;
    private double latestKw;
    private double surpriseKw;
    private double driftKw;

    LoadHabits() {
        slots = new Slot[Hours.PER_DAY];
    }

    LoadHabits(LoadHabits other) {
        slots = other.slots.clone();
        usualDayKwh = other.usualDayKwh;
        latestDayKwh = other.latestDayKwh;
        filledSlots = other.filledSlots;
        knownHours = other.knownHours;
        hoursSinceLatest = other.hoursSinceLatest;
        latestKw = other.latestKw;
        surpriseKw = other.surpriseKw;
        driftKw = other.driftKw;
    }

    /** The coefficients of a forecast that has learnt nothing: the usual load, and its usual deviation. */
    static double[][] prior() {
        double[][] prior = new double[Deciles.COUNT][TERMS];
        for (int decile = 0; decile < Deciles.COUNT; decile++) {
            prior[decile][USUAL_TERM] = 1;
            // A bell curve's standard deviation is 1.25 times its mean absolute one.
            prior[decile][DEVIATION_TERM] = 1.25 * Deciles.normal(decile);
        }
        return prior;
    }

    /** Takes in the next hour; {@code kw} is NaN in a gap. */
    void observe(Hours hours, int hour, double kw) {
        if (Double.isNaN(kw)) {
            hoursSinceLatest++;
            return;
        }
        int hourOfDay = hours.hourOfDay(hour);
        Slot before = slots[hourOfDay];
        if (before == null) {
            filledSlots++;
            before = Slot.EMPTY;
            surpriseKw = 0;
        } else {
            surpriseKw = kw - before.usualKw();
            usualDayKwh -= before.usualKw();
            latestDayKwh -= before.latestKw();
        }
        Slot after = before.with(kw, hours.isWeekend(hour));
        slots[hourOfDay] = after;
        usualDayKwh += after.usualKw();
        latestDayKwh += kw;
        driftKw += 0.25 * (surpriseKw - driftKw);
        latestKw = kw;
        hoursSinceLatest = 0;
        knownHours++;
    }

    int knownHours() {
        return knownHours;
    }

    /** How many hours lie between the latest measurement and the hour that is {@code ahead} of the next one. */
    int age(int ahead) {
        return hoursSinceLatest + ahead;
    }

    /** The unit of the terms and of the forecast. It lets large and small homes share one regression. */
    double scaleKw() {
        return usualDayKwh / filledSlots + LEAST_SCALE_KW;
    }

    double usualKw(int hourOfDay) {
        return slot(hourOfDay).usualKw();
    }

    /** The regression's terms for an hour, when {@code age} hours lie between it and the latest measurement. */
    double[] terms(Hours hours, int hour, int age) {
        int hourOfDay = hours.hourOfDay(hour);
        boolean weekend = hours.isWeekend(hour);
        double scale = scaleKw();
        double usual = smoothed(hourOfDay, 0.15, Slot::usualKw);
        Slot own = slot(hourOfDay);
        double dayBefore = own.latestKw();
        double weekMedian = own.medianKw();
        double fading = FADING[Math.min(age, FADING.length - 1)];
        double[] termsKw = {
            own.usualKw(),
            own.deviationKw(),
            usual,
            smoothed(hourOfDay, 0.25, Slot::deviationKw),
            scale,
            dayBefore,
            Math.max(0, dayBefore - LOW_KNOT * scale),
            Math.max(0, dayBefore - HIGH_KNOT * scale),
            weekMedian,
            Math.max(0, weekMedian - LOW_KNOT * scale),
            Math.max(0, weekMedian - HIGH_KNOT * scale),
            smoothed(hourOfDay, 0.25, slot -> slot.fast().or(0)),
            smoothed(hourOfDay, 0.2, slot -> (weekend ? slot.weekend() : slot.workday()).or(slot.usualKw())),
            smoothed(hourOfDay, 0.2, slot -> slot.ranked().get(0)),
            smoothed(hourOfDay, 0.2, slot -> slot.ranked().last()),
            usual * (latestDayKwh / filledSlots + LEAST_SCALE_KW) / scale,
            fading * latestKw,
            fading * surpriseKw,
            fading * Math.max(0, surpriseKw),
            SLOW_FADING[Math.min(age, SLOW_FADING.length - 1)] * driftKw
        };
        double[] terms = new double[TERMS];
        double[] temperature = hours.temperatureTerms(hour);
        Arrays.setAll(terms, term -> term < OWN_TERMS ? termsKw[term] / scale : temperature[term - OWN_TERMS]);
        return terms;
    }

    /** Habits are not kept to the minute, so each neighbouring hour gets the weight {@code side}. */
    private double smoothed(int hourOfDay, double side, ToDoubleFunction<Slot> value) {
        return (1 - 2 * side) * value.applyAsDouble(slot(hourOfDay))
                + side * (value.applyAsDouble(slot(hourOfDay - 1)) + value.applyAsDouble(slot(hourOfDay + 1)));
    }

    /** The given hour of the day, or the nearest before it that has ever been measured. */
    private Slot slot(int hourOfDay) {
        for (int back = 0; back < Hours.PER_DAY; back++) {
            Slot slot = slots[Math.floorMod(hourOfDay - back, Hours.PER_DAY)];
            if (slot != null) {
                return slot;
            }
        }
        throw new IllegalStateException("No load has been measured");
    }
}
