package energy.ballast.scheduling;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import energy.ballast.model.TimeGrid;
import energy.ballast.planning.PlanCheck;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Weighs a re-plan against keeping the plans that there are, from the same levels and under the same forecast. */
final class CarryingOn {
    /** Under this, in money, a change of command is not worth the wear on relays and flash memory. */
    private static final double LEAST_GAIN = 0.01;

    private static final double DUST_KWH = 1e-3;

    private final PlanningCase problem;
    private final Agenda agenda;
    private final double hours;
    private final double[] movedKw;
    private double shortKwh;
    private boolean comparable = true;

    private CarryingOn(ActivePlan fresh, Agenda agenda) {
        problem = fresh.planningCase();
        this.agenda = agenda;
        hours = problem.time().stepHours();
        movedKw = new double[problem.time().steps()];
    }

    /** Whether the re-plan gains enough, or says something that the older plans do not. */
    static boolean isWorseThan(ActivePlan fresh, Agenda agenda) {
        if (bringsNews(fresh, agenda)) {
            return true;
        }
        CarryingOn old = new CarryingOn(fresh, agenda);
        PlanningCase problem = fresh.planningCase();
        List<Plan.Home> homes = new ArrayList<>();
        for (PlanningCase.Home home : problem.homes()) {
            homes.add(old.carriedOn(home, fresh.plan().homes().get(homes.size())));
        }
        if (!old.comparable || old.strainsTheGrid(fresh.plan().bidKwh())) {
            return true;
        }
        // Energy that the stores would end short of has to be bought later, at a usual price.
        double refill = old.shortKwh
                * Math.max(
                        0,
                        problem.market().price().central().mean()
                                + problem.market().importFee().mean());
        return PlanCheck.cost(problem, homes).total()
                        + refill
                        - fresh.plan().cost().total()
                >= LEAST_GAIN;
    }

    /** Steps that had no plan, another length or an estimated price, or rules that can now all hold. */
    private static boolean bringsNews(ActivePlan fresh, Agenda agenda) {
        TimeGrid grid = fresh.time();
        for (int step = 0; step < grid.steps(); step++) {
            ActivePlan older = agenda.inForce(grid.startOf(step)).orElse(null);
            if (older == null || older.time().stepMinutes() != grid.stepMinutes()) {
                return true;
            }
            boolean wasEstimated = older.planningCase()
                    .market()
                    .price()
                    .estimated()
                    .contains(older.time().stepAt(grid.startOf(step)));
            if ((wasEstimated
                            && !fresh.planningCase()
                                    .market()
                                    .price()
                                    .estimated()
                                    .contains(step))
                    || (older.plan().status() == Plan.Status.RELAXED
                            && fresh.plan().status() != Plan.Status.RELAXED)) {
                return true;
            }
        }
        return false;
    }

    private Plan.Home carriedOn(PlanningCase.Home home, Plan.Home fresh) {
        List<PlannedStep> steps = IntStream.range(0, movedKw.length)
                .mapToObj(step -> PlannedStep.at(agenda, problem.time().startOf(step), home.id()))
                .flatMap(Optional::stream)
                .toList();
        comparable &= steps.size() == movedKw.length
                && steps.stream()
                        .allMatch(step -> (step.schedules().battery() == null) == (home.battery() == null)
                                && (step.schedules().waterHeater() == null) == (home.waterHeater() == null));
        if (!comparable) {
            return fresh;
        }
        return new Plan.Home(
                home.id(),
                home.battery() == null ? null : battery(home.battery(), steps, Objects.requireNonNull(fresh.battery())),
                home.waterHeater() == null
                        ? null
                        : heater(home.waterHeater(), steps, Objects.requireNonNull(fresh.waterHeater())));
    }

    private Plan.Schedule battery(PlanningCase.BatteryStore store, List<PlannedStep> steps, Plan.Schedule fresh) {
        double[] powerKw = new double[steps.size()];
        double[] levelKwh = new double[steps.size() + 1];
        levelKwh[0] = store.startKwh();
        for (int step = 0; step < powerKw.length; step++) {
            PlannedStep planned = steps.get(step);
            double plannedKw = Objects.requireNonNull(planned.schedules().battery())
                    .powerKw()
                    .get(planned.step());
            powerKw[step] = Projection.batteryKw(store.battery(), levelKwh[step], plannedKw, hours);
            levelKwh[step + 1] = levelKwh[step] + hours * store.battery().storedKw(powerKw[step]);
        }
        return book(new Plan.Schedule(Series.of(powerKw), Series.of(levelKwh)), fresh, store.endKwh());
    }

    private Plan.Schedule heater(PlanningCase.TankStore store, List<PlannedStep> steps, Plan.Schedule fresh) {
        Tank tank = store.tank();
        double[] powerKw = new double[steps.size()];
        double[] levelKwh = new double[steps.size() + 1];
        levelKwh[0] = store.startKwh();
        for (int step = 0; step < powerKw.length; step++) {
            PlannedStep planned = steps.get(step);
            double targetKwh = Projection.tankTargetKwh(
                    Objects.requireNonNull(planned.inCase().waterHeater()),
                    Objects.requireNonNull(planned.schedules().waterHeater()),
                    planned.step());
            double drawKw = fresh.powerKw().get(step)
                    - (fresh.storedKwh().get(step + 1) - fresh.storedKwh().get(step) * tank.keep(hours)) / hours;
            powerKw[step] = Projection.heaterKw(
                    tank, levelKwh[step], Math.max(targetKwh, Projection.floorKwh(store, step + 1)), drawKw, hours);
            levelKwh[step + 1] = levelKwh[step] * tank.keep(hours) + hours * (powerKw[step] - drawKw);
            // Control knows only the old floors. If the new ones ask for far more, a hygiene cycle say, it must be
            // told.
            comparable &= Projection.floorKwh(store, step + 1) - Math.max(targetKwh, levelKwh[step])
                    < (tank.maxKwh() - tank.minKwh()) / 4;
        }
        return book(new Plan.Schedule(Series.of(powerKw), Series.of(levelKwh)), fresh, store.endKwh());
    }

    private Plan.Schedule book(Plan.Schedule old, Plan.Schedule fresh, double endKwh) {
        for (int step = 0; step < movedKw.length; step++) {
            movedKw[step] += old.powerKw().get(step) - fresh.powerKw().get(step);
        }
        shortKwh += Math.max(0, endKwh - old.storedKwh().last());
        return old;
    }

    private boolean strainsTheGrid(Series freshKwh) {
        return IntStream.range(0, movedKw.length)
                .anyMatch(step -> excessKwh(freshKwh.get(step) + hours * movedKw[step])
                        > excessKwh(freshKwh.get(step)) + DUST_KWH);
    }

    private double excessKwh(double exchangeKwh) {
        Market market = problem.market();
        return Math.max(
                0,
                Math.max(exchangeKwh - hours * market.importLimitKw(), -exchangeKwh - hours * market.exportLimitKw()));
    }
}
