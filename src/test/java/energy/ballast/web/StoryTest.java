package energy.ballast.web;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.GridLimits;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Plan;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Standing;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StoryTest {
    private final Site site = Day.site(1, true);
    private final ActivePlan plan = Day.plan(site);

    @Test
    void eachSpanSaysWhichPricesDecidedIt() {
        Story story = Story.of(plan, "h1", Day.START, site.zone());

        assertThat(story.battery(null))
                .extracting(Story.Span::why)
                .startsWith(
                        "Charging from the grid at 0.12 for 17:00, when power costs 0.48",
                        "Keeping the battery for 17:00, when power costs 0.48",
                        "Running the home on the battery, instead of buying at 0.47");
        assertThat(story.heater(null))
                .extracting(Story.Span::why)
                .containsExactly(
                        "Heating water at 0.12, before power costs 0.48 at 17:00", "There is enough hot water");
    }

    @Test
    void heatingIsNotExplainedByAPriceAfterTheNextHeating() {
        Plan solved = plan.plan();
        Plan.Home home = solved.homes().get(0);
        Plan.Schedule twice = new Plan.Schedule(
                Series.of(2, 0, 2, 0, 0, 0), home.waterHeater().storedKwh());
        ActivePlan changed = new ActivePlan(
                plan.madeAt(),
                plan.planningCase(),
                new Plan(
                        solved.status(),
                        solved.cost(),
                        0,
                        0,
                        solved.bidKwh(),
                        List.of(new Plan.Home("h1", home.battery(), twice)),
                        List.of()));

        assertThat(Story.of(changed, "h1", Day.START, site.zone())
                        .heater(null)
                        .get(0)
                        .why())
                .isEqualTo("Heating water at 0.12, before power costs 0.30 at 15:00");
    }

    @Test
    void thePresentStepSaysWhatTheHomeDoesRatherThanWhatWasPlanned() {
        Story story = Story.of(plan, "h1", Day.START, site.zone());
        Headline waiting = new Headline(Day.homes(site).get(0), Standing.NONE, story, Day.START, site.zone());

        assertThat(story.battery(waiting.batteryMode()).get(0).why())
                .isEqualTo(waiting.sentences().get(0))
                .startsWith("Keeping the battery");
        assertThat(story.heater(waiting.heaterMode()))
                .extracting(Story.Span::mode)
                .containsExactly(Story.Mode.WAIT);
    }

    @Test
    void theHeadlineIsOfTheDeviceThatSaysMostUnlessTheHomeIsPaused() {
        Instant now = Day.START.plusSeconds(4000);
        Story story = Story.of(plan, "h1", now, site.zone());
        HomeStatus home = Day.homes(site).get(0);
        Standing paused = new Standing(
                Map.of("h1", new Standing.Asked(now.plus(Duration.ofHours(10)), null, null, null)),
                Map.of(),
                false,
                GridLimits.NONE,
                null,
                null,
                null);

        assertThat(new Headline(home, Standing.NONE, story, now, site.zone()).sentences())
                .containsExactly("Keeping the battery for 17:00, when power costs 0.48", "There is enough hot water");
        assertThat(new Headline(home, paused, story, now, site.zone()).sentences())
                .singleElement()
                .asString()
                .startsWith("Paused until 01:06 tomorrow");
    }
}
