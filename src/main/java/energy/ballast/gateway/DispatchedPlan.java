package energy.ballast.gateway;

import energy.ballast.fleet.Dispatch;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import energy.ballast.planning.PlanCheck;
import energy.ballast.scheduling.Scheduler;
import energy.ballast.scheduling.Situation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes a plan of a dispatch, so that control, policies and operators treat it like any other. */
final class DispatchedPlan {
    private DispatchedPlan() {}

    /** None if its time is over, or if it leaves out a device that the site can steer now: the site then plans alone. */
    static Optional<ActivePlan> of(Dispatch dispatch, Scheduler scheduler, Situation situation) {
        TimeGrid all = dispatch.grid();
        int first = Math.max(0, all.stepAt(situation.now()));
        int limit = Math.min(
                all.steps(),
                TimeGrid.between(all.start(), dispatch.validUntil(), all.stepMinutes())
                        .steps());
        if (first >= limit || dispatch.homes().isEmpty()) {
            return Optional.empty();
        }
        TimeGrid grid = new TimeGrid(all.startOf(first), all.stepMinutes(), limit - first);
        PlanningCase own = scheduler.offer(grid, situation);
        Map<String, Plan.Home> sent = dispatch.homes().stream().collect(Collectors.toMap(Plan.Home::id, home -> home));
        List<Plan.Home> homes = new ArrayList<>();
        for (PlanningCase.Home home : own.homes()) {
            Plan.Home given = sent.getOrDefault(home.id(), new Plan.Home(home.id(), null, null));
            if ((home.battery() != null && given.battery() == null)
                    || (home.waterHeater() != null && given.waterHeater() == null)) {
                return Optional.empty();
            }
            homes.add(new Plan.Home(
                    home.id(),
                    cut(home.battery() == null ? null : given.battery(), first, limit),
                    cut(home.waterHeater() == null ? null : given.waterHeater(), first, limit),
                    given.curtailedKw() == null || !home.curtailable()
                            ? null
                            : given.curtailedKw().slice(first, limit)));
        }
        Market market = own.market();
        PlanningCase problem = dispatch.price() == null || own.billedByHome()
                ? own
                : own.withMarket(new Market(
                        Market.Prices.published(dispatch.price().slice(first, limit)),
                        market.importLimitKw(),
                        market.exportLimitKw(),
                        market.importFee(),
                        null,
                        null,
                        market.limitsByStep()));
        Series bidKwh = Series.generate(
                grid.steps(),
                step -> grid.stepHours()
                        * IntStream.range(0, homes.size())
                                .mapToDouble(at -> own.homes().get(at).protectedKw(null, step)
                                        + homes.get(at).drawnKw(step))
                                .sum());
        return Optional.of(new ActivePlan(
                situation.now(),
                problem,
                new Plan(
                        Plan.Status.FEASIBLE,
                        PlanCheck.cost(problem, homes),
                        Double.NEGATIVE_INFINITY,
                        0,
                        bidKwh,
                        homes,
                        List.of(),
                        dispatch.addedPrice().slice(first, limit))));
    }

    private static Plan.@Nullable Schedule cut(Plan.@Nullable Schedule schedule, int first, int limit) {
        return schedule == null
                ? null
                : new Plan.Schedule(
                        schedule.powerKw().slice(first, limit),
                        schedule.storedKwh().slice(first, limit + 1));
    }
}
