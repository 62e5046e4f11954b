package energy.ballast.scheduling;

import static energy.ballast.scheduling.Sites.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.Budget;
import energy.ballast.model.History;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Layers;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import energy.ballast.model.Timeline;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HotWaterTest {
    private static final String NIGHT = "2026-01-10T23:00";

    /** Twelve weeks in which every fifth day has a draw at one hour. */
    private static History draws(int localHour, double kwh) {
        Timeline each = Sites.daily("2025-10-18", "2026-01-10", hour -> hour == localHour ? kwh : 0);
        Timeline some = Timeline.of(each.intervals().stream()
                .map(one -> new Timeline.Interval(
                        one.start(),
                        one.end(),
                        LocalDate.ofInstant(one.start(), Sites.BERLIN).toEpochDay() % 5 == 0 ? one.value() : 0))
                .toList());
        return new History(Map.of("b", new History.Home(Timeline.EMPTY, Timeline.EMPTY, some)));
    }

    /** A tank that may not be hotter than 55 °C, except for hygiene. */
    private static Desk cool(String dueAt) {
        Tank tank = Tank.ofLitres(200, 2, 45, 55, 568);
        Desk desk = new Desk(Sites.site(tank), Sites.FIXED, Solver.of(Sites.FIXED, 1));
        desk.tankKwh = tank.storedKwh(50);
        desk.tankMemory = new HomeMemory(null, null, at(dueAt), null, null);
        return desk;
    }

    private static List<Integer> hotLevels(ActivePlan plan) {
        assertThat(plan.plan().status()).isEqualTo(Plan.Status.OPTIMAL);
        Series floorKwh = Desk.tank(plan).floorKwh();
        return IntStream.range(0, floorKwh.size())
                .filter(level -> Sites.TANK.temperatureC(floorKwh.get(level)) > 61.9)
                .boxed()
                .toList();
    }

    @Test
    void theReserveCoversTheRareBathThatTheMedianDayLacks() throws Exception {
        Desk bathers = new Desk(Sites.FIXED);
        bathers.history = draws(7, 10);
        Desk away = new Desk(Sites.FIXED);
        away.history = draws(7, 0);
        // At its minimum the tank holds 6.4 kWh for the taps.
        double morningC = Sites.TANK.temperatureC(
                Desk.heater(bathers.plan(Job.NEXT_DAY, NIGHT)).storedKwh().get(7));
        assertThat(Layers.DELIVERED_SHARE * Layers.heatKwh(Sites.TANK, morningC))
                .isGreaterThan(8);
        assertThat(Desk.tank(away.plan(Job.NEXT_DAY, NIGHT)).floorKwh().get(7) - Sites.TANK.minKwh())
                .isLessThan(0.5);
    }

    @Test
    void aReserveThatCannotBeReachedYetDoesNotRelaxThePlan() throws Exception {
        Desk desk = new Desk(Sites.FIXED.withBudget(new Budget(0, 1, 1)));
        desk.history = draws(7, 10);
        desk.tankKwh = Sites.TANK.storedKwh(40);
        ActivePlan plan = desk.plan(Job.REST_OF_TODAY, "2026-01-10T06:00");
        assertThat(plan.plan().status()).isEqualTo(Plan.Status.OPTIMAL);
        assertThat(Desk.heater(plan).powerKw().get(0)).isCloseTo(2, within(0.02));
    }

    @Test
    void twoWeeksWithoutADrawLowerTheForecastAndTheFirstDrawsBringItBack() throws Exception {
        Timeline daily = Sites.daily("2025-10-18", "2026-01-10", hour -> hour == 7 ? 10 : 0);
        Timeline gone = daily.updatedBy(Sites.daily("2025-12-26", "2026-01-10", hour -> 0));
        Timeline back = gone.updatedBy(Sites.daily("2026-01-09", "2026-01-10", hour -> hour == 7 ? 10 : 0));

        PlanningCase.TankStore empty = tankAfter(gone);
        assertThat(empty.drawKw().median().sum()).isLessThan(0.5);
        assertThat(empty.floorKwh().get(7)).isEqualTo(Sites.TANK.minKwh());
        assertThat(tankAfter(back).drawKw().median().sum()).isGreaterThan(8);
    }

    private static PlanningCase.TankStore tankAfter(Timeline hotWaterKw) throws PlanningFailedException {
        Desk desk = new Desk(Sites.FIXED);
        desk.history = new History(Map.of("b", new History.Home(Timeline.EMPTY, Timeline.EMPTY, hotWaterKw)));
        return Desk.tank(desk.plan(Job.NEXT_DAY, NIGHT));
    }

    @Test
    void aTankThatABathHasLeftBelowItsMinimumIsHeatedAtOnceAndRelaxesNothing() throws Exception {
        Desk desk = new Desk(Sites.FIXED);
        desk.tankKwh = Sites.TANK.storedKwh(25);
        ActivePlan plan = desk.plan(Job.REST_OF_TODAY, "2026-01-10T18:00");
        assertThat(plan.plan().status()).isEqualTo(Plan.Status.OPTIMAL);
        assertThat(Desk.heater(plan).powerKw().get(0)).isGreaterThan(1.5);
    }

    @Test
    void theHygieneCycleGoesIntoTheCheapHoursAndAloneExceedsTheMaximum() throws Exception {
        ActivePlan plan = cool("2026-01-12T05:00").plan(Job.NEXT_DAY, NIGHT);
        assertThat(hotLevels(plan)).containsExactly(13, 14);
        Series levelKwh = Desk.heater(plan).storedKwh();
        IntStream.rangeClosed(0, 10)
                .forEach(level ->
                        assertThat(Sites.TANK.temperatureC(levelKwh.get(level))).isLessThan(55.01));
    }

    @Test
    void aCycleThatIsDueBeforeTheCheapHoursIsDoneInTimeWhateverThePrice() throws Exception {
        assertThat(hotLevels(cool("2026-01-11T09:00").plan(Job.NEXT_DAY, NIGHT)))
                .hasSize(2)
                .allMatch(level -> level <= 6);
    }

    @Test
    void anOverdueCycleComesAsSoonAsTheTankCanBeHot() throws Exception {
        assertThat(hotLevels(cool("2026-01-09T09:00").plan(Job.REST_OF_TODAY, "2026-01-10T01:00")))
                .containsExactly(2, 3);
    }

    @Test
    void aCycleThatIsDaysAwayIsLeftToALaterPlan() throws Exception {
        assertThat(hotLevels(cool("2026-01-14T09:00").plan(Job.NEXT_DAY, NIGHT)))
                .isEmpty();
    }

    @Test
    void aHoldThatWasUnderWayAtARestartIsSeenThrough() throws Exception {
        Desk desk = cool("2026-01-10T20:00");
        desk.tankKwh = Sites.TANK.storedKwh(62.2);
        desk.tankMemory =
                new HomeMemory(null, null, at("2026-01-10T20:00"), at("2026-01-10T07:30"), at("2026-01-10T07:58"));
        assertThat(hotLevels(desk.plan(Job.REST_OF_TODAY, "2026-01-10T08:00"))).containsExactly(1);
    }
}
