package energy.ballast.scheduling;

import static energy.ballast.scheduling.Sites.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.Budget;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchedulerTest {
    private static PlanningPolicy policy(String at, int stepMinutes) {
        return new PlanningPolicy(
                LocalTime.parse(at),
                stepMinutes,
                new Budget(0, 0, 0),
                1,
                PlanningPolicy.Settlement.SPOT,
                Duration.ofHours(1),
                Duration.ofMinutes(5));
    }

    @Test
    void aStartPlansTheRestOfTodayAndTheNightlyPlanTakesOverAtMidnight() throws Exception {
        Desk desk = new Desk(Sites.FIXED);
        assertThat(desk.overdue(at("2026-01-10T09:40"))).contains(Job.REST_OF_TODAY);
        ActivePlan today = desk.plan(Job.REST_OF_TODAY, "2026-01-10T09:40");
        assertThat(today.time()).isEqualTo(new TimeGrid(at("2026-01-10T09:00"), 60, 15));
        assertThat(today.planningCase().homes()).allMatch(PlanningCase.Home::defaultProfile);
        assertThat(desk.overdue(at("2026-01-10T22:59"))).isEmpty();

        assertThat(desk.overdue(at("2026-01-10T23:20"))).contains(Job.NEXT_DAY);
        ActivePlan tomorrow = desk.plan(Job.NEXT_DAY, "2026-01-10T23:20");
        assertThat(desk.overdue(at("2026-01-10T23:21"))).isEmpty();
        assertThat(desk.agenda.inForce(at("2026-01-10T23:59"))).containsSame(today);
        assertThat(desk.agenda.inForce(at("2026-01-11T00:00"))).containsSame(tomorrow);
        assertThat(desk.agenda.inForce(at("2026-01-12T00:00"))).isEmpty();
    }

    @Test
    void theNightlyPlanStartsFromTheReadingMovedOnByThePlanInForce() throws Exception {
        Desk desk = new Desk(policy("13:00", 60));
        desk.batteryKwh = 1.0;
        ActivePlan today = desk.plan(Job.REST_OF_TODAY, "2026-01-10T13:00");
        Series plannedKwh = Desk.battery(today).storedKwh();
        assertThat(plannedKwh.get(6)).isGreaterThan(plannedKwh.last() + 3);

        desk.batteryKwh = plannedKwh.get(6) + 0.5;
        ActivePlan tomorrow = desk.plan(Job.NEXT_DAY, "2026-01-10T19:00");
        assertThat(Desk.battery(tomorrow).storedKwh().get(0)).isCloseTo(plannedKwh.last() + 0.5, within(1e-6));
        assertThat(tomorrow.planningCase().homes().get(0).battery().discharging())
                .isTrue();
    }

    @Test
    void aBatteryEndsTheDayAtTheLevelThatSuitsTheNext() throws Exception {
        Desk dearEvenings = new Desk(Sites.FIXED);
        dearEvenings.batteryKwh = 9.0;
        assertThat(Desk.battery(dearEvenings.plan(Job.NEXT_DAY, "2026-01-10T23:00"))
                        .storedKwh()
                        .last())
                .isCloseTo(1, within(1e-3));

        Desk dearMornings = new Desk(Sites.FIXED);
        dearMornings.batteryKwh = 1.0;
        dearMornings.prices = Sites.daily("2026-01-01", "2026-01-13", hour -> hour < 6 ? 0.3 : 0.02);
        assertThat(Desk.battery(dearMornings.plan(Job.NEXT_DAY, "2026-01-10T23:00"))
                        .storedKwh()
                        .last())
                .isCloseTo(10, within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"2026-03-29, 92", "2026-10-25, 100"})
    void aClockChangeGivesItsOwnStepsAndPricesAndOneRunADate(LocalDate day, int steps) throws Exception {
        Desk desk = new Desk(policy("02:30", 15));
        TimeGrid grid = TimeGrid.day(day, Sites.BERLIN, 15);
        Series prices = Series.generate(steps, step -> 0.1 + 0.0001 * step);
        desk.prices = Timeline.of(grid, prices);
        List<ActivePlan> nightly = new ArrayList<>();
        for (Instant now = grid.start().minus(Duration.ofDays(1));
                now.isBefore(grid.end());
                now = now.plusSeconds(300)) {
            Optional<Job> job = desk.overdue(now);
            if (job.isPresent()) {
                desk.run(job.get(), now)
                        .filter(plan -> job.get() == Job.NEXT_DAY)
                        .ifPresent(nightly::add);
            }
        }
        assertThat(nightly)
                .extracting(plan -> LocalDate.ofInstant(plan.madeAt(), Sites.BERLIN))
                .containsExactly(day.minusDays(1), day);
        assertThat(nightly.get(0).time()).isEqualTo(new TimeGrid(grid.start(), 15, steps));
        assertThat(nightly.get(0).planningCase().market().price()).isEqualTo(Market.Prices.published(prices));
        assertThat(desk.run(Job.NEXT_DAY, nightly.get(1).madeAt().plusSeconds(3600)))
                .isEmpty();
    }

    @Test
    void theSameSituationGivesTheSamePlanAndARePlanThatGainsNothingIsDropped() throws Exception {
        Desk desk = new Desk(Sites.FIXED);
        desk.prices = Sites.daily("2026-01-01", "2026-01-12", Sites::price);
        Desk twin = new Desk(Sites.FIXED);
        twin.prices = desk.prices;
        ActivePlan plan = desk.plan(Job.NEXT_DAY, "2026-01-10T23:00");
        assertThat(twin.plan(Job.NEXT_DAY, "2026-01-10T23:00").plan().homes())
                .isEqualTo(plan.plan().homes());

        for (String time : List.of("2026-01-11T00:00", "2026-01-11T05:00", "2026-01-11T12:00", "2026-01-11T19:00")) {
            desk.followUntil(time);
            assertThat(desk.run(Job.REPLAN, at(time))).as(time).isEmpty();
        }
    }

    @Test
    void aBatteryThatMissedItsChargeIsPlannedAgain() throws Exception {
        Desk desk = new Desk(Sites.FIXED);
        desk.prices = Sites.daily("2026-01-01", "2026-01-12", Sites::price);
        ActivePlan nightly = desk.plan(Job.NEXT_DAY, "2026-01-10T23:00");
        assertThat(Desk.battery(nightly).powerKw().get(14)).isZero();

        desk.followUntil("2026-01-11T14:00");
        desk.batteryKwh = 6.0;
        ActivePlan fresh = desk.plan(Job.REPLAN, "2026-01-11T14:00:05");
        assertThat(fresh.time()).isEqualTo(new TimeGrid(at("2026-01-11T14:00"), 60, 10));
        assertThat(Desk.battery(fresh).powerKw().get(0)).isCloseTo(4 / 0.95, within(1e-3));
    }

    @Test
    void aRePlanInMidStepBeginsWithTheNextAndReachesAsFarAsPricesAreKnown() throws Exception {
        Desk desk = new Desk(Sites.FIXED);
        desk.prices = Sites.daily("2026-01-01", "2026-01-20", Sites::price);
        ActivePlan today = desk.plan(Job.REST_OF_TODAY, "2026-01-10T09:00");
        ActivePlan fresh = desk.plan(Job.REPLAN, "2026-01-10T13:25");
        assertThat(fresh.time()).isEqualTo(new TimeGrid(at("2026-01-10T14:00"), 60, 34));
        assertThat(desk.agenda.inForce(at("2026-01-10T13:59"))).containsSame(today);
        assertThat(desk.agenda.inForce(at("2026-01-10T14:00"))).containsSame(fresh);
        assertThat(desk.overdue(at("2026-01-10T23:00"))).contains(Job.NEXT_DAY);
        assertThat(desk.run(Job.REPLAN, at("2026-01-10T23:30"))).isEmpty();
    }

    @Test
    void aCommittedBidStaysFixedThroughRePlansAndARestart() throws Exception {
        Desk desk = new Desk(policy("13:00", 60).withSettlement(PlanningPolicy.Settlement.COMMITTED));
        ActivePlan today = desk.plan(Job.REST_OF_TODAY, "2026-01-10T12:00");
        ActivePlan tomorrow = desk.plan(Job.NEXT_DAY, "2026-01-10T13:00");
        assertThat(tomorrow.planningCase().market().committedKwh())
                .isEqualTo(tomorrow.plan().bidKwh());

        desk.batteryKwh = 1.0;
        ActivePlan fresh = desk.plan(Job.REPLAN, "2026-01-10T14:00");
        Series committedKwh = fresh.planningCase().market().committedKwh();
        assertThat(committedKwh.slice(0, 10)).isEqualTo(today.plan().bidKwh().slice(2, 12));
        assertThat(committedKwh.slice(10, 34)).isEqualTo(tomorrow.plan().bidKwh());
        assertThat(fresh.plan().cost().imbalance()).isPositive();

        desk.agenda = Agenda.EMPTY.with(tomorrow).with(fresh);
        assertThat(desk.overdue(at("2026-01-10T15:00"))).isEmpty();
        ActivePlan next = desk.plan(Job.REPLAN, "2026-01-11T09:00");
        assertThat(next.time().steps()).isEqualTo(39);
        assertThat(next.planningCase().market().committedKwh())
                .isEqualTo(tomorrow.plan().bidKwh().slice(9, 24));
    }

    @Test
    void aSilentHeaterIsPlannedAroundAsLoadAndJoinsWhenItWakes() throws Exception {
        Desk desk = new Desk(Sites.FIXED);
        ActivePlan whole = new Desk(Sites.FIXED).plan(Job.REST_OF_TODAY, "2026-01-10T09:00");
        desk.tankKwh = null;
        ActivePlan partial = desk.plan(Job.REST_OF_TODAY, "2026-01-10T09:00");
        assertThat(Desk.heater(partial)).isNull();
        assertThat(Desk.battery(partial).storedKwh().get(6)).isCloseTo(10, within(1e-6));
        assertThat(partial.planningCase().netLoadKw().median().sum()
                        - whole.planningCase().netLoadKw().median().sum())
                .isCloseTo(Desk.tank(whole).drawKw().median().sum() + 15 * 50 / 568.0, within(1e-6));
        assertThat(desk.overdue(at("2026-01-10T10:30"))).isEmpty();

        desk.tankKwh = Sites.TANK.storedKwh(68);
        assertThat(desk.overdue(at("2026-01-10T10:30"))).contains(Job.REPLAN);
        assertThat(Desk.heater(desk.plan(Job.REPLAN, "2026-01-10T10:30"))).isNotNull();
        assertThat(desk.overdue(at("2026-01-10T10:31"))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0.98, 1.0, OPTIMAL", "0.9, 0.9, RELAXED"})
    void roundingAtTheEdgeOfTheBandIsNoViolation(double measuredKwh, double startKwh, Plan.Status status)
            throws Exception {
        Desk desk = new Desk(Sites.FIXED);
        desk.batteryKwh = measuredKwh;
        ActivePlan plan = desk.plan(Job.REST_OF_TODAY, "2026-01-10T09:00");
        assertThat(Desk.battery(plan).storedKwh().get(0)).isEqualTo(startKwh);
        assertThat(plan.plan().status()).isEqualTo(status);
    }

    @Test
    void aPlanThatDrainsABatteryOrASolverThatThrowsFailsAndTheNextRunIsUnaffected() throws Exception {
        Deque<UnaryOperator<Plan>> faults = new ArrayDeque<>(List.of(
                SchedulerTest::drained,
                plan -> {
                    throw new ArithmeticException("singular");
                },
                plan -> plan));
        Solver real = Solver.of(Sites.FIXED, 1);
        Desk desk = new Desk(Sites.site(Sites.TANK), Sites.FIXED, new Solver() {
            @Override
            public Plan solve(PlanningCase problem) {
                return faults.remove().apply(real.solve(problem));
            }

            @Override
            public Budget budget(PlanningCase problem) {
                throw new AssertionError("A start must not wait for a sweep");
            }
        });
        assertThatThrownBy(() -> desk.plan(Job.REST_OF_TODAY, "2026-01-10T09:00"))
                .isInstanceOf(PlanningFailedException.class)
                .hasMessageContaining("a: battery is moved out of its band");
        assertThatThrownBy(() -> desk.plan(Job.REST_OF_TODAY, "2026-01-10T09:00"))
                .isInstanceOf(PlanningFailedException.class)
                .hasMessageContaining("singular");
        assertThat(desk.plan(Job.REST_OF_TODAY, "2026-01-10T09:00").plan().status())
                .isEqualTo(Plan.Status.OPTIMAL);
    }

    @Test
    void rePlansAreCountedFromMidnightInWholeSteps() {
        Scheduler everyTwoHours = new Desk(Sites.FIXED.withReplanEvery(Duration.ofMinutes(90))).scheduler;
        assertThat(everyTwoHours.replanIsDue(at("2026-01-10T10:00:05"), at("2026-01-10T11:59")))
                .isFalse();
        assertThat(everyTwoHours.replanIsDue(at("2026-01-10T10:00:05"), at("2026-01-10T12:00")))
                .isTrue();
        assertThat(new Desk(Sites.FIXED.withReplanEvery(null))
                        .scheduler.replanIsDue(Instant.EPOCH, at("2026-01-10T12:00")))
                .isFalse();
    }

    private static Plan drained(Plan plan) {
        Plan.Schedule battery = plan.homes().get(0).battery();
        Plan.Home home =
                new Plan.Home("a", new Plan.Schedule(battery.powerKw().map(kw -> -5), battery.storedKwh()), null);
        return new Plan(
                plan.status(),
                plan.cost(),
                plan.lowerBound(),
                0,
                plan.bidKwh(),
                List.of(home, plan.homes().get(1)),
                List.of());
    }
}
