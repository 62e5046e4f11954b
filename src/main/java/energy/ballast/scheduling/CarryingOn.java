package energy.ballast.scheduling;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.Connection;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanStep;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Price;
import energy.ballast.model.Rates;
import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import energy.ballast.planning.PlanCheck;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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
            Plan.Home carried = old.carriedOn(home, fresh.plan().homes().get(homes.size()), homes.size());
            if (carried == null) {
                return true;
            }
            homes.add(carried);
        }
        if (old.strainsTheGrid(fresh.plan().bidKwh())) {
            return true;
        }
        // Energy that the stores would end short of has to be bought later, at a usual price.
        double refill = old.shortKwh * Math.max(0, usualPrice(problem));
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

    private static double usualPrice(PlanningCase problem) {
        return problem.homes().stream()
                .map(home -> home.connection().tariff())
                .filter(Objects::nonNull)
                .mapToDouble(tariff -> tariff.buy().mean())
                .average()
                .orElseGet(() -> Rates.of(problem.market()).buy().mean());
    }

    /** Null if the older plans are no choice for this home: they lack a device, have other prices, or would break its limits. */
    private Plan.@Nullable Home carriedOn(PlanningCase.Home home, Plan.Home fresh, int index) {
        List<PlanStep.Home> steps = IntStream.range(0, movedKw.length)
                .mapToObj(step -> agenda.stepOf(problem.time().startOf(step), home.id(), index))
                .flatMap(Optional::stream)
                .toList();
        if (steps.size() < movedKw.length
                || IntStream.range(0, steps.size())
                        .anyMatch(step -> !Objects.equals(
                                price(home, step),
                                price(steps.get(step).inCase(), steps.get(step).index())))) {
            return null;
        }
        Plan.Home schedules = fresh;
        for (DeviceKind kind : DeviceKind.all()) {
            DeviceKind.Carried carried =
                    kind.carriedOn(home, schedules, steps, hours).orElse(null);
            if (carried == null) {
                return null;
            }
            schedules = carried.schedules();
            shortKwh += carried.shortKwh();
            Arrays.setAll(movedKw, step -> movedKw[step] + carried.movedKw().get(step));
        }
        Plan.Home old = schedules;
        return IntStream.range(0, movedKw.length)
                        .anyMatch(step -> overloadKw(home, old, step) > overloadKw(home, fresh, step) + DUST_KWH)
                ? null
                : old;
    }

    private static @Nullable Price price(PlanningCase.Home home, int step) {
        Rates tariff = home.connection().tariff();
        return tariff == null ? null : tariff.at(step);
    }

    private double overloadKw(PlanningCase.Home home, Plan.Home schedules, int step) {
        Connection connection = home.connection();
        double exchangeKw = home.protectedKw(problem.budget(), step) + schedules.drawnKw(step);
        return Math.max(
                connection.importLimitKw() == null
                        ? 0
                        : Math.max(0, exchangeKw - connection.importLimitKw().get(step)),
                connection.exportLimitKw() == null
                        ? 0
                        : -exchangeKw - connection.exportLimitKw().get(step));
    }

    private boolean strainsTheGrid(Series freshKwh) {
        return IntStream.range(0, movedKw.length)
                .anyMatch(step -> excessKwh(step, freshKwh.get(step) + hours * movedKw[step])
                        > excessKwh(step, freshKwh.get(step)) + DUST_KWH);
    }

    private double excessKwh(int step, double exchangeKwh) {
        Market market = problem.market();
        return Math.max(
                0,
                Math.max(
                        exchangeKwh - hours * market.importLimitKw(step),
                        -exchangeKwh - hours * market.exportLimitKw(step)));
    }
}
