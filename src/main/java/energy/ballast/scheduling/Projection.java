package energy.ballast.scheduling;

import energy.ballast.model.Durations;
import energy.ballast.model.PlanStep;
import energy.ballast.model.Site;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** Where the stores go from their measured levels if control carries on with the plans that it has. */
final class Projection {
    private Projection() {}

    /** Every home's state at a time that is not before now. A store without a reading stays without a level. */
    static Map<String, HomeState> at(Instant time, Site site, Situation situation) {
        Map<String, HomeState> states = new HashMap<>();
        for (Site.Home home : site.homes()) {
            HomeState state = situation.home(home.id());
            Instant from = situation.now();
            while (from.isBefore(time)) {
                PlanStep.Home planned = situation
                        .agenda()
                        .stepOf(from, home.id(), states.size())
                        .orElse(null);
                if (planned == null) {
                    break;
                }
                Instant to =
                        planned.step().end().isBefore(time) ? planned.step().end() : time;
                for (DeviceKind kind : DeviceKind.all()) {
                    state = kind.after(state, planned, Durations.hours(from, to), to);
                }
                from = to;
            }
            states.put(home.id(), state);
        }
        return states;
    }
}
