package energy.ballast.config;

import java.time.Duration;

/**
 * How the database is kept small. Cycles, usage, alarms, commands and each plan's row are kept for ever.
 *
 * @param full samples older than this are thinned
 * @param thinnedStep thinning leaves one sample in this time
 * @param replans how long a re-plan keeps its case and schedules
 * @param plans how long any plan keeps them
 */
public record Retention(Duration full, Duration thinnedStep, Duration replans, Duration plans) {
    public static final Retention DEFAULT =
            new Retention(Duration.ofDays(30), Duration.ofMinutes(15), Duration.ofDays(3), Duration.ofDays(365));
}
