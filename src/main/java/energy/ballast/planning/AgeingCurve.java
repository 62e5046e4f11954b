package energy.ballast.planning;

import energy.ballast.model.Battery;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a cycle costs by the level at its bottom, as straight segments. */
final class AgeingCurve {
    private final double capacityKwh;
    private final double[] costs;
    private final int segments;
    private final boolean concave;

    AgeingCurve(Battery battery, boolean free) {
        capacityKwh = battery.capacityKwh();
        segments = battery.ageing().segments();
        costs = new double[segments + 1];
        Arrays.setAll(costs, point -> free ? 0 : battery.ageing().exactCost((double) point / segments));
        concave = costs[segments] > 0 && battery.ageing().exponent() < 1;
    }

    /** A concave curve makes a mix of two cycles dearer than the mix of their costs, so the search must split it. */
    boolean concave() {
        return concave;
    }

    double fullCycleCost() {
        return costs[segments];
    }

    Restriction.Segments allowed(Restriction restriction, int level) {
        Restriction.Segments allowed = restriction.segmentsAt(level);
        return allowed == null ? new Restriction.Segments(0, segments - 1) : allowed;
    }

    /** The allowed segment that is nearest to the level. */
    int segment(double levelKwh, Restriction.@Nullable Segments allowed) {
        int segment = (int) position(levelKwh);
        return allowed == null
                ? Math.min(segment, segments - 1)
                : Math.max(allowed.first(), Math.min(segment, allowed.last()));
    }

    /** Beyond the allowed segments their lines go on, above a concave curve, so no level is ever forbidden. */
    double cost(double levelKwh, Restriction.@Nullable Segments allowed) {
        int segment = segment(levelKwh, allowed);
        return costs[segment] + (position(levelKwh) - segment) * (costs[segment + 1] - costs[segment]);
    }

    Curve over(double fromKwh, double toKwh, Restriction.@Nullable Segments allowed) {
        double[] corners = new double[segments + 1];
        Arrays.setAll(corners, point -> capacityKwh * point / segments);
        return Curve.through(fromKwh, toKwh, corners, level -> cost(level, allowed));
    }

    /** Adds the cost of a cycle to that of a level. A concave curve must be allowed only one segment. */
    void addTo(ConvexCost level, Restriction.@Nullable Segments allowed) {
        int deepest = allowed == null ? segments - 1 : allowed.last();
        double perKwh = (costs[deepest] - costs[deepest + 1]) * segments / capacityKwh;
        level.addLine(perKwh, costs[deepest] - perKwh * capacityKwh * (segments - deepest) / segments);
        for (int point = deepest; point > (allowed == null ? 0 : allowed.first()); point--) {
            double bend = (costs[point + 1] - 2 * costs[point] + costs[point - 1]) * segments / capacityKwh;
            level.addHinge(capacityKwh * (segments - point) / segments, 1, bend);
        }
    }

    private double position(double levelKwh) {
        return segments * Numbers.clamp(1 - levelKwh / capacityKwh, 0, 1);
    }
}
