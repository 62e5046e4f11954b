package energy.ballast.fleet;

import energy.ballast.format.Json;
import energy.ballast.format.Node;
import energy.ballast.format.Range;
import energy.ballast.model.GridLimits;
import energy.ballast.model.Internal;
import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import java.time.Instant;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A gateway's limits in each step of a horizon, in kW. A step without one is infinite. */
@Internal
public record StepLimits(TimeGrid grid, Map<GridLimits.Kind, Series> byKind) {
    public double kw(GridLimits.Kind kind, Instant time) {
        Series kw = byKind.get(kind);
        return kw == null || !grid.contains(time) ? Double.POSITIVE_INFINITY : kw.get(grid.stepAt(time));
    }

    /** The highest limit within a step of another grid; infinite if there is none in any part of it. */
    public double highestKw(GridLimits.Kind kind, TimeGrid other, int step) {
        double highestKw = Double.POSITIVE_INFINITY;
        for (int minute = 0; minute < other.stepMinutes(); minute += grid.stepMinutes()) {
            highestKw = higher(highestKw, kw(kind, other.startOf(step).plusSeconds(60L * minute)));
        }
        return highestKw;
    }

    /** The higher of these limits and later ones, wherever either has one, from the start of the later ones. */
    public StepLimits orLater(StepLimits later) {
        // After a clock that was far ahead, the whole stretch would be too long to read back.
        int reach = TimeGrid.between(later.grid.start(), grid.end(), later.grid.stepMinutes())
                .steps();
        TimeGrid both = new TimeGrid(
                later.grid.start(),
                later.grid.stepMinutes(),
                Math.max(later.grid.steps(), Math.min(reach, Messages.MOST_STEPS)));
        Map<GridLimits.Kind, Series> highest = new EnumMap<>(GridLimits.Kind.class);
        for (GridLimits.Kind kind : GridLimits.Kind.values()) {
            if (byKind.containsKey(kind) || later.byKind.containsKey(kind)) {
                highest.put(
                        kind,
                        Series.generate(
                                both.steps(),
                                step -> higher(highestKw(kind, both, step), later.kw(kind, both.startOf(step)))));
            }
        }
        return new StepLimits(both, highest);
    }

    private static double higher(double oneKw, double otherKw) {
        return Double.isFinite(oneKw) && Double.isFinite(otherKw) ? Math.max(oneKw, otherKw) : Math.min(oneKw, otherKw);
    }

    public GridLimits inTime() {
        return GridLimits.of(kind -> {
            Timeline.Builder limits = new Timeline.Builder();
            IntStream.range(0, grid.steps())
                    .filter(step -> Double.isFinite(kw(kind, grid.startOf(step))))
                    .forEach(step ->
                            limits.add(grid.startOf(step), grid.startOf(step + 1), kw(kind, grid.startOf(step))));
            return limits.build();
        });
    }

    /** Writes the grid and the limits; null stands for none. */
    public void write(Json json) {
        Messages.put(json, grid);
        new TreeMap<>(byKind).forEach((kind, kw) -> json.put(kind.key(), kw));
    }

    public static StepLimits read(Node root) {
        return read(root, Messages.grid(root, Stream.empty()));
    }

    static StepLimits read(Node root, TimeGrid grid) {
        Map<GridLimits.Kind, Series> byKind = new EnumMap<>(GridLimits.Kind.class);
        for (GridLimits.Kind kind : GridLimits.Kind.values()) {
            Node node = root.get(kind.key());
            List<Node> steps = node.isList() ? node.items() : Collections.nCopies(grid.steps(), node);
            if (steps.size() != grid.steps()) {
                node.reject("has " + steps.size() + " values, but needs " + grid.steps());
            } else if (node.isPresent()) {
                byKind.put(
                        kind,
                        Series.generate(
                                steps.size(),
                                step -> steps.get(step).number(Range.NOT_NEGATIVE, Double.POSITIVE_INFINITY)));
            }
        }
        return new StepLimits(grid, byKind);
    }
}
