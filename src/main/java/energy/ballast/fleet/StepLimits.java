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
