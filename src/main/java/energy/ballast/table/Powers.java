package energy.ballast.table;

import energy.ballast.format.BadInputException;
import energy.ballast.model.Durations;
import energy.ballast.model.Timeline;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Arithmetic on timelines of mean power. A result is known only where all its terms are. */
final class Powers {
    private Powers() {}

    /** Rounds to a milliwatt, so that a sum leaves no trace of binary fractions. */
    static Timeline map(Timeline kw, DoubleUnaryOperator change) {
        Timeline.Builder changed = new Timeline.Builder();
        kw.intervals()
                .forEach(one -> changed.add(
                        one.start(), one.end(), Math.rint(1e6 * change.applyAsDouble(one.value())) / 1e6 + 0.0));
        return changed.build();
    }

    static Timeline negated(Timeline kw) {
        return map(kw, value -> -value);
    }

    /** In the steps of the coarsest term, since the others' detail is not known of it. */
    static Timeline sum(List<Timeline> terms) {
        Timeline.Builder sum = new Timeline.Builder();
        for (Timeline.Interval step : Collections.max(terms, Comparator.comparingLong(Powers::usualSeconds))
                .intervals()) {
            double kw = terms.stream()
                    .mapToDouble(term -> term.mean(step.start(), step.end()).orElse(Double.NaN))
                    .sum();
            if (!Double.isNaN(kw)) {
                sum.add(step.start(), step.end(), kw);
            }
        }
        return map(sum.build(), value -> value);
    }

    /** The parts of one quantity. Registers that take turns, as day and night do, are joined; the others add up. */
    static Timeline total(List<Timeline> parts) {
        List<Timeline> terms = new ArrayList<>();
        for (Timeline part : parts) {
            IntStream.range(0, terms.size())
                    .filter(at -> !overlap(terms.get(at), part))
                    .findFirst()
                    .ifPresentOrElse(at -> terms.set(at, terms.get(at).updatedBy(part)), () -> terms.add(part));
        }
        return sum(terms);
    }

    private static boolean overlap(Timeline one, Timeline other) {
        return one.intervals().stream()
                .anyMatch(step -> other.since(step.start())
                        .start()
                        .filter(step.end()::isAfter)
                        .isPresent());
    }

    private static long usualSeconds(Timeline kw) {
        return kw.intervals().stream()
                .mapToLong(step -> Duration.between(step.start(), step.end()).toSeconds())
                .sorted()
                .skip(kw.size() / 2)
                .findFirst()
                .orElse(0);
    }

    /** Means over the quarter-hours of the clock, or over the parts of them that are known. The energy stays the same. */
    static Timeline byQuarterHour(String source, Timeline kw) {
        Timeline.Builder means = new Timeline.Builder();
        int count = 0;
        int at = 0;
        while (at < kw.size()) {
            Instant from = kw.get(at).start();
            do {
                at++;
            } while (at < kw.size() && kw.get(at).start().equals(kw.get(at - 1).end()));
            Instant limit = kw.get(at - 1).end();
            while (from.isBefore(limit)) {
                if (++count > TextRow.MAX_ROWS) {
                    throw new BadInputException(
                            source + ": past the limit of " + TextRow.MAX_ROWS + " quarter-hours; split the file");
                }
                Instant next = Durations.quarterEnd(from);
                Instant to = next.isBefore(limit) ? next : limit;
                means.add(from, to, kw.mean(from, to).orElseThrow());
                from = to;
            }
        }
        return means.build();
    }
}
