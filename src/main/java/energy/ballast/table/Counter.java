package energy.ballast.table;

import energy.ballast.model.Timeline;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/** Turns the readings of a cumulative energy counter into mean power. */
final class Counter {
    /** Energy spread over longer than this would flatten the daily shape that a forecast learns. */
    private static final Duration LONGEST_INTERVAL = Duration.ofHours(3);

    /** A jump from zero is more often a source that woke up than a new meter. */
    private static final double MAX_KW_FROM_ZERO = 20;

    /** A counter that is noted only when it changes is silent all night, or all weekend, and then moves by its last digit. */
    private static final Duration LONGEST_REST = Duration.ofDays(31);

    private static final double MAX_KWH_AFTER_REST = 0.11;
    private static final int RISES_OF_A_COUNTER = 12;

    private record Reading(Instant time, double kwh) {}

    private Counter() {}

    /**
     * A fall that comes back is a faulty reading and is left out, so 1000.0, 0, 1000.2 is 0.2 kWh. A fall that lasts is a
     * reset: the interval in which it happened is a gap, and counting goes on from the new level.
     */
    static Timeline power(TableSamples samples, int column, double kwhPerUnit) {
        List<Reading> readings = withoutFalseZeros(samples.known(column).stream()
                .map(row -> new Reading(row.start, row.values[column] * kwhPerUnit))
                .toList());
        Timeline.Builder power = new Timeline.Builder();
        int at = 0;
        while (at + 1 < readings.size()) {
            int next = nextTrusted(readings, at);
            Reading from = readings.get(at);
            Reading to = readings.get(next);
            if (follows(from, to) && !isSpike(readings, at, next) && isSoon(from, to, samples.areChanges())) {
                power.add(
                        from.time(),
                        to.time(),
                        BigDecimal.valueOf(kw(from, to))
                                .setScale(6, RoundingMode.HALF_EVEN)
                                .doubleValue());
            }
            at = next;
        }
        return power.build();
    }

    /** Whether so few readings gave a power that the column can hardly be such a counter. */
    static boolean isMostlyLost(TableSamples samples, int column, Timeline power) {
        int readings = samples.known(column).size();
        return readings > 3 && 4 * power.size() < readings;
    }

    private static boolean isSoon(Reading from, Reading to, boolean changes) {
        boolean rested = changes && to.kwh() - from.kwh() <= MAX_KWH_AFTER_REST;
        return !to.time().isAfter(from.time().plus(rested ? LONGEST_REST : LONGEST_INTERVAL));
    }

    /** Energy per interval goes up and down; only a counter keeps rising. */
    static boolean keepsRising(double[] values) {
        long rises = moves(values, 1);
        return rises >= RISES_OF_A_COUNTER && rises > 5 * moves(values, -1);
    }

    /** How often the values rise, for a direction of 1, or fall, for -1. */
    static long moves(double[] values, int direction) {
        return IntStream.range(1, values.length)
                .filter(at -> direction * (values[at] - values[at - 1]) > 0)
                .count();
    }

    /** Zeros are readings only if the counter then counts on from zero, or never has another value. */
    private static List<Reading> withoutFalseZeros(List<Reading> readings) {
        Deque<Reading> kept = new ArrayDeque<>();
        for (int at = readings.size() - 1; at >= 0; at--) {
            Reading reading = readings.get(at);
            boolean nextIsKept = !kept.isEmpty() && kept.getFirst().equals(readings.get(at + 1));
            if (reading.kwh() != 0 || (nextIsKept && follows(reading, kept.getFirst()))) {
                kept.addFirst(reading);
            }
        }
        return kept.isEmpty() ? readings : List.copyOf(kept);
    }

    /** The next reading, or the one at which the counter comes back if those before it are faulty. */
    private static int nextTrusted(List<Reading> readings, int at) {
        Reading from = readings.get(at);
        if (follows(from, readings.get(at + 1))) {
            return isSpike(readings, at, at + 1) ? at + 2 : at + 1;
        }
        int next = at + 2;
        // A faulty source repeats one value, while a counter that was reset moves on.
        while (next < readings.size()
                && readings.get(next).kwh() == readings.get(at + 1).kwh()) {
            next++;
        }
        boolean back = next < readings.size() && follows(from, readings.get(next));
        return back ? next : at + 1;
    }

    /** Whether the reading after {@code next} carries on from {@code at}, and not from {@code next}. */
    private static boolean isSpike(List<Reading> readings, int at, int next) {
        if (next + 1 >= readings.size()) {
            return false;
        }
        Reading after = readings.get(next + 1);
        return after.kwh() < readings.get(next).kwh() && after.kwh() > 0 && follows(readings.get(at), after);
    }

    private static boolean follows(Reading from, Reading to) {
        return to.time().isAfter(from.time())
                && to.kwh() >= from.kwh()
                && kw(from, to) <= (from.kwh() == 0 ? MAX_KW_FROM_ZERO : HomeTable.MAX_KW);
    }

    private static double kw(Reading from, Reading to) {
        return (to.kwh() - from.kwh())
                * 3600
                / Duration.between(from.time(), to.time()).toSeconds();
    }
}
