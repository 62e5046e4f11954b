package energy.ballast.model;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The whole site at one tick, as operators see it. */
public record SiteStatus(
        Instant time, @Nullable ActivePlan plan, List<HomeStatus> homes, List<Alarm> alarms, Standing standing) {
    public SiteStatus {
        homes = List.copyOf(homes);
        alarms = List.copyOf(alarms);
    }

    public SiteStatus(Instant time, @Nullable ActivePlan plan, List<HomeStatus> homes, List<Alarm> alarms) {
        this(time, plan, homes, alarms, Standing.NONE);
    }
}
