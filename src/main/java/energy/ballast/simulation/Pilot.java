package energy.ballast.simulation;

import energy.ballast.replay.ReplayedSite;
import java.time.Instant;
import java.time.LocalDate;

/** Runs the simulated homes in the way of one {@link Strategy}. */
interface Pilot {
    /** Called at each local midnight, before that tick. */
    void beginDay(LocalDate day, ReplayedSite site);

    /** Sets the devices for the tick from {@code now}. */
    void steer(Instant now, ReplayedSite site);

    /** The day-ahead bid for the step that starts at {@code start}, which has begun. */
    double bidKwh(Instant start);

    Score.Plans plans();
}
