package energy.ballast.scheduling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.History;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Plan;
import energy.ballast.model.Site;
import energy.ballast.model.Weather;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Plans keep what each home's own connection and inverter allow. */
class HomeLimitsTest {
    private static final Instant NIGHT = Sites.at("2026-01-10T23:00");

    private static ActivePlan nightly(@Nullable Double fuseKw, HomeState.Reach reach) throws PlanningFailedException {
        Site two = Sites.site(Sites.TANK);
        Site site = new Site(
                two.id(),
                two.zone(),
                two.latitude(),
                two.longitude(),
                two.grid(),
                List.of(
                        new Site.Home("a", 0, fuseKw, false, Sites.BATTERY, null),
                        two.homes().get(1)));
        Situation situation = new Situation(
                NIGHT,
                History.EMPTY,
                Sites.daily("2026-01-01", "2026-01-13", Sites::price),
                Weather.NONE,
                Map.of("a", new HomeState(5.0, null, HomeMemory.EMPTY, reach)),
                Agenda.EMPTY);
        return new Scheduler(site, Sites.FIXED).run(Job.NEXT_DAY, situation).orElseThrow();
    }

    private static double highestKw(ActivePlan plan) {
        return IntStream.range(0, plan.time().steps())
                .mapToDouble(step -> Math.abs(plan.planningCase().homes().get(0).protectedKw(Sites.FIXED.budget(), step)
                        + plan.plan().homes().get(0).drawnKw(step)))
                .max()
                .orElseThrow();
    }

    @Test
    void thePlanOfSeveralHomesKeepsEachFuse() throws Exception {
        assertThat(highestKw(nightly(null, HomeState.Reach.FULL))).isGreaterThan(5);

        ActivePlan fused = nightly(3.45, HomeState.Reach.FULL);
        assertThat(fused.plan().status()).isEqualTo(Plan.Status.OPTIMAL);
        assertThat(highestKw(fused)).isCloseTo(3.45, within(1e-6));
    }

    @Test
    void theInvertersOwnReserveIsKept() throws Exception {
        ActivePlan plan = nightly(
                null,
                new HomeState.Reach(HomeState.Role.STEERED, HomeState.Role.STEERED, Sites.BATTERY.withReserve(40.0)));

        assertThat(Arrays.stream(Desk.battery(plan).storedKwh().toArray()).min().orElseThrow())
                .isCloseTo(4, within(1e-6));
    }
}
