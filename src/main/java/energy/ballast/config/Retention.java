package energy.ballast.config;

import java.time.Duration;

/** Samples older than {@code full} are thinned to one in {@code thinnedStep}. Cycles are kept. */
public record Retention(Duration full, Duration thinnedStep) {
    public static final Retention DEFAULT = new Retention(Duration.ofDays(30), Duration.ofMinutes(15));
}
