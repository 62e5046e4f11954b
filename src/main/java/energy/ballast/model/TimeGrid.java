package energy.ballast.model;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;

/** Equal steps of elapsed time, so a local day has 23, 24 or 25 hours of them. */
public record TimeGrid(Instant start, int stepMinutes, int steps) {
    public static TimeGrid day(LocalDate day, ZoneId zone, int stepMinutes) {
        return between(
                day.atStartOfDay(zone).toInstant(),
                day.plusDays(1).atStartOfDay(zone).toInstant(),
                stepMinutes);
    }

    /** The fewest steps from {@code start} that reach {@code end}. */
    public static TimeGrid between(Instant start, Instant end, int stepMinutes) {
        long seconds = Duration.between(start, end).toSeconds();
        return new TimeGrid(start, stepMinutes, Math.toIntExact(-Math.floorDiv(-seconds, stepMinutes * 60L)));
    }

    /** The start of the step that holds {@code time}, counting steps from local midnight. */
    public static Instant stepStart(Instant time, ZoneId zone, int stepMinutes) {
        TimeGrid day = day(LocalDate.ofInstant(time, zone), zone, stepMinutes);
        return day.startOf(day.stepAt(time));
    }

    public double stepHours() {
        return stepMinutes / 60.0;
    }

    public Instant startOf(int step) {
        return start.plusSeconds(60L * stepMinutes * step);
    }

    public Instant end() {
        return startOf(steps);
    }

    public boolean contains(Instant time) {
        return !time.isBefore(start) && time.isBefore(end());
    }

    /** The index of the step that holds {@code time}; outside 0 to {@code steps - 1} if the grid does not. */
    public int stepAt(Instant time) {
        return Math.toIntExact(Math.floorDiv(time.getEpochSecond() - start.getEpochSecond(), 60L * stepMinutes));
    }
}
