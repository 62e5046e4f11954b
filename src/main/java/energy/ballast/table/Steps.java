package energy.ballast.table;

import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How long rows last that state only their start. A missing row leaves a gap: it does not stretch the row before it. */
final class Steps {
    private static final long HOUR_SECONDS = 3600;

    private Steps() {}

    /** The end for each start, given in order; empty if no two starts are within an hour of each other. */
    static Map<Instant, Instant> ends(List<Instant> sortedStarts) {
        List<Instant> starts = sortedStarts.stream().distinct().toList();
        long[] gaps = new long[Math.max(0, starts.size() - 1)];
        Arrays.setAll(
                gaps, at -> starts.get(at + 1).getEpochSecond() - starts.get(at).getEpochSecond());
        long[] steps = steadySteps(gaps);
        long step =
                Arrays.stream(steps).filter(steady -> steady > 0).findFirst().orElseGet(() -> usual(gaps));
        Map<Instant, Instant> ends = new HashMap<>();
        for (int at = 0; at < starts.size() && step > 0; at++) {
            step = at < steps.length && steps[at] > 0 ? steps[at] : step;
            // A logger's times wobble, so a gap a little longer than a step is still one step.
            ends.put(
                    starts.get(at),
                    starts.get(at).plusSeconds(at < gaps.length && 5 * gaps[at] <= 6 * step ? gaps[at] : step));
        }
        return ends;
    }

    /** Likewise the start for each end. */
    static Map<Instant, Instant> starts(List<Instant> sortedEnds) {
        Map<Instant, Instant> starts = new HashMap<>();
        ends(sortedEnds.stream().map(Steps::mirrored).sorted().toList())
                .forEach((end, start) -> starts.put(mirrored(end), mirrored(start)));
        return starts;
    }

    private static Instant mirrored(Instant time) {
        return Instant.ofEpochSecond(-time.getEpochSecond());
    }

    /** Each gap that repeats often enough to be a step rather than the trace of missing rows; 0 for the others. */
    private static long[] steadySteps(long[] gaps) {
        long[] steps = new long[gaps.length];
        int from = 0;
        for (int at = 1; at <= gaps.length; at++) {
            if (at == gaps.length || gaps[at] != gaps[from]) {
                if (gaps[from] <= HOUR_SECONDS && at - from >= (gaps[from] == HOUR_SECONDS ? 2 : 3)) {
                    Arrays.fill(steps, from, at, gaps[from]);
                }
                from = at;
            }
        }
        return steps;
    }

    /** The lower quartile of the gaps that could be a step, which neither missing rows nor a stray one can move far. */
    private static long usual(long[] gaps) {
        long[] possible =
                Arrays.stream(gaps).filter(gap -> gap <= HOUR_SECONDS).sorted().toArray();
        return possible.length == 0 ? 0 : possible[possible.length / 4];
    }
}
