package energy.ballast.aggregator;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import energy.ballast.scheduling.Agenda;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The plans from the present step until the last of them ends, sorted by gateway. */
final class PlansAhead {
    /** One home in one step of the plan that is in force then. */
    record Part(PlanningCase.Home inCase, Plan.Home schedules, int step) {
        boolean isLike(Part other) {
            return schedules.id().equals(other.schedules.id())
                    && (schedules.battery() == null) == (other.schedules.battery() == null)
                    && (schedules.waterHeater() == null) == (other.schedules.waterHeater() == null);
        }
    }

    private record Step(ActivePlan plan, int index, Map<String, List<Integer>> homes) {}

    private final List<Step> steps = new ArrayList<>();
    private final TimeGrid grid;

    /** Without a plan, it is the rest of today, so that limits still go out. */
    PlansAhead(Agenda agenda, Instant now, ZoneId zone, int stepMinutes) {
        Instant start = TimeGrid.stepStart(now, zone, stepMinutes);
        TimeGrid longest = TimeGrid.between(
                start,
                LocalDate.ofInstant(now, zone).plusDays(2).atStartOfDay(zone).toInstant(),
                stepMinutes);
        IdentityHashMap<ActivePlan, Map<String, List<Integer>>> sorted = new IdentityHashMap<>();
        for (int step = 0; step < longest.steps(); step++) {
            ActivePlan plan = agenda.inForce(longest.startOf(step))
                    .filter(one -> one.time().stepMinutes() == stepMinutes)
                    .orElse(null);
            if (plan == null) {
                break;
            }
            steps.add(new Step(
                    plan,
                    plan.time().stepAt(longest.startOf(step)),
                    sorted.computeIfAbsent(plan, PlansAhead::byGateway)));
        }
        // Limits go a few hours beyond the plans, so that a gateway is never without one while the next is on its way.
        grid = new TimeGrid(
                start,
                stepMinutes,
                Math.max(
                                steps.size(),
                                TimeGrid.between(
                                                start,
                                                TimeGrid.day(LocalDate.ofInstant(now, zone), zone, 60)
                                                        .end(),
                                                stepMinutes)
                                        .steps())
                        + 3 * 60 / stepMinutes);
    }

    static Map<String, List<Integer>> byGateway(ActivePlan plan) {
        List<Plan.Home> homes = plan.plan().homes();
        return IntStream.range(0, homes.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        index -> Joined.gatewayOf(homes.get(index).id())));
    }

    TimeGrid grid() {
        return grid;
    }

    /** A gateway's homes in a step; none if no plan has it then. */
    List<Part> parts(String gateway, int step) {
        Step at = step < steps.size() ? steps.get(step) : null;
        return at == null
                ? List.of()
                : at.homes().getOrDefault(gateway, List.of()).stream()
                        .map(index -> new Part(
                                at.plan().planningCase().homes().get(index),
                                at.plan().plan().homes().get(index),
                                at.index()))
                        .toList();
    }

    Series price() {
        return byStep(
                step -> step.plan().planningCase().market().price().central().get(step.index()));
    }

    Series addedPrice() {
        return byStep(step -> step.plan().plan().addedPrice() == null
                ? 0
                : step.plan().plan().addedPrice().get(step.index()));
    }

    private Series byStep(ToDoubleFunction<Step> value) {
        return Series.generate(
                grid.steps(),
                step -> steps.isEmpty()
                        ? 0
                        : rounded(value.applyAsDouble(steps.get(Math.min(step, steps.size() - 1)))));
    }

    /** For how many steps from the first the plans steer the same devices of a gateway. */
    int steered(String gateway) {
        List<Part> first = parts(gateway, 0);
        if (first.stream()
                .allMatch(part ->
                        part.schedules().battery() == null && part.schedules().waterHeater() == null)) {
            return 0;
        }
        return (int) IntStream.range(0, steps.size())
                .takeWhile(step -> {
                    List<Part> later = step > 0
                                    && steps.get(step).index()
                                            == steps.get(step - 1).index() + 1
                                    && steps.get(step)
                                            .plan()
                                            .madeAt()
                                            .equals(steps.get(step - 1).plan().madeAt())
                            ? first
                            : parts(gateway, step);
                    return later.size() == first.size()
                            && IntStream.range(0, first.size())
                                    .allMatch(at -> first.get(at).isLike(later.get(at)));
                })
                .count();
    }

    /** Its schedules for that many steps, after which its devices rest. */
    List<Plan.Home> schedules(String gateway, int count) {
        List<List<Part>> byStep =
                IntStream.range(0, count).mapToObj(step -> parts(gateway, step)).toList();
        return IntStream.range(0, count == 0 ? 0 : byStep.get(0).size())
                .mapToObj(index -> {
                    List<Part> parts =
                            byStep.stream().map(homes -> homes.get(index)).toList();
                    return new Plan.Home(
                            Joined.ownId(parts.get(0).schedules().id()),
                            joined(parts, Plan.Home::battery),
                            joined(parts, Plan.Home::waterHeater),
                            parts.get(0).schedules().curtailedKw() == null
                                    ? null
                                    : powers(parts, Plan.Home::curtailedKw));
                })
                .toList();
    }

    private Plan.@Nullable Schedule joined(List<Part> parts, Function<Plan.Home, Plan.@Nullable Schedule> device) {
        if (device.apply(parts.get(0).schedules()) == null) {
            return null;
        }
        return new Plan.Schedule(
                powers(parts, home -> Objects.requireNonNull(device.apply(home)).powerKw()),
                Series.generate(grid.steps() + 1, level -> {
                    Part part = parts.get(Math.max(0, Math.min(level, parts.size()) - 1));
                    return rounded(Objects.requireNonNull(device.apply(part.schedules()))
                            .storedKwh()
                            .get(part.step() + Math.min(1, level)));
                }));
    }

    private Series powers(List<Part> parts, Function<Plan.Home, @Nullable Series> powerKw) {
        return Series.generate(grid.steps(), step -> {
            Series kw = step < parts.size() ? powerKw.apply(parts.get(step).schedules()) : null;
            return kw == null ? 0 : rounded(kw.get(parts.get(step).step()));
        });
    }

    private static double rounded(double value) {
        return Math.rint(1e5 * value) / 1e5 + 0.0;
    }
}
