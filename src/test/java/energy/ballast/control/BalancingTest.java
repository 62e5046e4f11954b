package energy.ballast.control;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Decision;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Reason;
import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.WaterHeater;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Plans of two hours, whose second says what the energy of the first is worth. */
class BalancingTest {
    private static final Decision<HeaterCommand> TO_MAXIMUM =
            new Decision<>(new HeaterCommand.Thermostat(70), 2.0, Reason.BALANCING);

    /** A plan for the bench's one device. A tank is to hold {@code reserveC} and, where it heats, reach 60 °C. */
    private static void plan(
            Bench bench,
            boolean battery,
            Series powerKw,
            Series exchangeKwh,
            Series price,
            double fee,
            @Nullable Series committedKwh,
            double reserveC) {
        Market market =
                new Market(Market.Prices.published(price), 100, 100, Series.constant(2, fee), null, committedKwh);
        Plan.Schedule schedule = new Plan.Schedule(powerKw, Series.constant(3, Bench.TANK.storedKwh(60)));
        Series floorKwh = Series.of(Bench.TANK.minKwh(), Bench.TANK.storedKwh(reserveC), Bench.TANK.minKwh());
        PlanningCase.TankStore tank =
                new PlanningCase.TankStore(Bench.TANK, 8, 8, Quantiles.exactly(Series.constant(2, 0)), floorKwh, null);
        PlanningCase problem = new PlanningCase(
                new TimeGrid(Bench.START, 60, 2),
                PlanningCase.Boundary.MEASURED,
                market,
                null,
                null,
                List.of(new PlanningCase.Home("h", null, null, null, battery ? null : tank, false)));
        Plan.Home home = new Plan.Home("h", battery ? schedule : null, battery ? null : schedule);
        bench.plan = new ActivePlan(
                Bench.START,
                problem,
                new Plan(Plan.Status.OPTIMAL, new Plan.Cost(0, 0, 0, 0), 0, 0, exchangeKwh, List.of(home), List.of()));
    }

    private static Bench heater(double nowKw, double nowExchangeKw, double laterPrice, double reserveC) {
        Bench bench = Bench.heater(WaterHeater.Kind.THERMOSTAT);
        plan(
                bench,
                false,
                Series.of(nowKw, 2),
                Series.of(nowExchangeKw, 3),
                Series.of(0.15, laterPrice),
                0.1,
                null,
                reserveC);
        return bench;
    }

    @ParameterizedTest
    @CsvSource({"3, 0.1, 2", "3, 0.01, 0", "-3, 0.3, 2", "-3, 0.06, 0"})
    void anIdleBatteryTakesAnUnexpectedSurplusIfItsPlanValuesEnergyHigher(
            double laterKw, double laterPrice, double expectedKw) {
        Bench bench = Bench.battery(null, 0.1);
        plan(bench, true, Series.of(0, laterKw), Series.of(1, 4), Series.of(0.15, laterPrice), 0.1, null, 45);
        bench.gridKw = -2.0;
        assertThat(bench.tick().batteryDecision().setpointKw()).isEqualTo(expectedKw);
    }

    @Test
    void aSurplusNeverInterruptsARunOfDischarging() {
        Bench bench = Bench.battery(null, 0.1);
        bench.restart(memory -> new HomeMemory(new HomeMemory.Turn(true, 50, Bench.START), null, null, null, null));
        plan(bench, true, Series.of(0, -3), Series.of(1, 4), Series.of(0.05, 0.3), 0.1, null, 45);
        bench.gridKw = -2.0;
        assertThat(bench.tick().batteryDecision().command()).isEqualTo(BatteryCommand.FREEZE);
    }

    @Test
    void aBatteryDoesNotChaseACommittedBid() {
        Bench bench = Bench.battery(null, 0);
        plan(bench, true, Series.of(2, 0), Series.of(3, 1), Series.of(0.1, 0.1), 0, Series.of(3), 45);
        bench.gridKw = 1.5;
        assertThat(bench.tick().batteryDecision())
                .isEqualTo(new Decision<>(BatteryCommand.atPower(2), 2.0, Reason.PLAN));
    }

    @Test
    void aHeaterTakesAnUnexpectedSurplusAndRidesOutACloud() {
        Bench bench = heater(0, 1, 0.1, 45);
        bench.gridKw = -1.8;
        assertThat(bench.tick().heaterDecision()).isEqualTo(TO_MAXIMUM);
        bench.heaterKw = 2.0;
        bench.gridKw = 2.5;
        bench.run(
                Duration.ofSeconds(290),
                () -> assertThat(bench.heaterDecision()).isEqualTo(TO_MAXIMUM));
        assertThat(bench.tick().heaterDecision())
                .isEqualTo(new Decision<>(new HeaterCommand.Thermostat(45), 0.0, Reason.PLAN));
    }

    @Test
    void aNearlyFullTankIsNotShortOfHotWaterWhateverItsFloor() {
        Bench bench = heater(0, 1, 0.1, 70);
        PlanningCase problem = bench.plan.planningCase();
        PlanningCase.TankStore full = new PlanningCase.TankStore(
                Bench.TANK,
                8,
                8,
                Quantiles.exactly(Series.constant(2, 0)),
                Series.constant(3, Bench.TANK.maxKwh()),
                null);
        bench.plan = new ActivePlan(
                Bench.START,
                problem.withHomes(List.of(new PlanningCase.Home("h", null, null, null, full, false))),
                bench.plan.plan());
        bench.temperatureC = 68.0;
        assertThat(bench.tick().heaterDecision())
                .isEqualTo(new Decision<>(new HeaterCommand.Thermostat(70), 0.0, Reason.PLAN));
    }

    @Test
    void aSurplusIsSoldIfTheHeatIsCheaperLater() {
        Bench bench = heater(0, 1, 0.01, 45);
        bench.gridKw = -1.8;
        assertThat(bench.tick().heaterDecision().reason()).isEqualTo(Reason.PLAN);
    }

    @ParameterizedTest
    @CsvSource({"50, 45, BALANCING", "58, 60, PLAN"})
    void heatPlannedFromASurplusThatDidNotComeWaitsUnlessTheReserveNeedsIt(
            double reserveC, double setpointC, Reason reason) {
        Bench bench = heater(2, 0, 0.1, reserveC);
        bench.gridKw = 0.2;
        Decision<HeaterCommand> decision = bench.tick().heaterDecision();
        assertThat(decision.command()).isEqualTo(new HeaterCommand.Thermostat(setpointC));
        assertThat(decision.reason()).isEqualTo(reason);
    }
}
