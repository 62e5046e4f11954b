package energy.ballast.aggregator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.fleet.Offer;
import energy.ballast.format.BadInputException;
import energy.ballast.model.Budget;
import energy.ballast.model.ImportFee;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Timeline;
import energy.ballast.planning.PlanCheck;
import energy.ballast.planning.Planner;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OfferCheckTest {
    private static final Instant NOW = Instant.parse("2026-03-01T10:00:00Z");
    private static final Site.Grid FLEET = new Site.Grid(20, 20, ImportFee.flat(0));
    private static final String SOUND = """
            {"version":1,"time":"2026-03-01T10:00:00Z","start":"2026-03-01T10:00:00Z","step_minutes":60,"import_limit_kw":9,"export_limit_kw":9,
             "homes":[{"id":"h","load_kw":{"q10":[0,0],"q50":[1,1],"q90":[2,2]},"pv_kw":{"q10":[0,0],"q50":[0,0],"q90":[1,1]},
              "battery":{"capacity_kwh":5,"min_kwh":1,"max_kwh":5,"charge_kw":3,"discharge_kw":3,"charge_efficiency":0.95,"discharge_efficiency":0.95,
               "replacement_cost":1000,"cycles_at_full_depth":5000,"ageing_exponent":1.5,"ageing_segments":3,"start_kwh":1,"end_kwh":1,"inverter_kw":5},
              "water_heater":{"power_kw":2,"min_kwh":3,"max_kwh":6,"resistance_c_per_kw":500,"capacitance_kwh_per_c":0.1,"start_kwh":3.5,"end_kwh":3.5,
               "draw_kw":{"q10":[0,0],"q50":[0,1],"q90":[1,1]}}}]}""";

    private static Offer read(String text) {
        return Offer.read(text.getBytes(UTF_8));
    }

    @Test
    void oneLowStepDoesNotExcuseALoadAboveTheFleetsLimit() {
        Offer offer = read(SOUND.replace("\"q50\":[1,1],\"q90\":[2,2]", "\"q50\":[1,100],\"q90\":[2,100]"));

        assertThat(OfferCheck.fault(offer, false, FLEET, NOW)).get().asString().contains("above the fleet's limit");
    }

    /** Each number of an offer in turn is made absurd. Its neighbour must still charge in the cheap hour, under a plan that passes the check. */
    @Test
    void whatIsNotSetAsideCannotSpoilANeighboursPlan() {
        List<String> spoilt = new ArrayList<>();
        int planned = 0;
        for (MatchResult number : Pattern.compile("(?<=[:,\\[])[0-9.]+(?=[,}\\]])")
                .matcher(SOUND)
                .results()
                .toList()) {
            for (String absurd : List.of("0", "1e-300", "1e-6", "-400", "400", "1e9", "1e300")) {
                String text = SOUND.substring(0, number.start()) + absurd + SOUND.substring(number.end());
                if (isTaken(text)) {
                    planned++;
                    if (!leavesItsNeighbourAlone(read(text))) {
                        spoilt.add(text.substring(Math.max(0, number.start() - 25), number.start()) + absurd);
                    }
                }
            }
        }
        assertThat(spoilt).isEmpty();
        assertThat(planned).isGreaterThan(50);
    }

    private static boolean isTaken(String text) {
        try {
            return OfferCheck.fault(read(text), false, FLEET, NOW).isEmpty();
        } catch (BadInputException e) {
            return false;
        }
    }

    private static boolean leavesItsNeighbourAlone(Offer odd) {
        Offer sound = read(SOUND);
        List<PlanningCase.Home> homes = Stream.concat(
                        Joined.homes("sound", sound, true, sound.grid(), NOW),
                        Joined.homes("odd", odd, true, sound.grid(), NOW))
                .toList();
        PlanningCase problem = new PlanningCase(
                sound.grid(),
                PlanningCase.Boundary.MEASURED,
                new Market(Market.Prices.published(Series.of(0.05, 0.9)), 20, 20, Series.of(0, 0), null, null),
                new Budget(0, 0.5, 0.5),
                new FleetLoad(Timeline.EMPTY).of(homes, 2),
                homes);
        try {
            Plan plan = Planner.solve(problem, Planner.Options.DEFAULT.withThreads(1));
            return PlanCheck.faults(problem, plan).isEmpty()
                    && plan.homes().get(0).battery().powerKw().get(0) > 2
                    && plan.violations().stream().allMatch(broken -> "odd/h".equals(broken.home()));
        } catch (RuntimeException e) {
            return false;
        }
    }
}
