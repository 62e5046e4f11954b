package energy.ballast.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Splits a node whose mix is not a real plan into two that share all of its plans. */
final class Branching {
    /** What a disagreement between idle and moving counts, beside charging and discharging at once. */
    private static final double DOUBT_WEIGHT = 0.1;

    private static final double WHOLE = 1e-7;

    private final Pseudocosts pseudocosts = new Pseudocosts();
    private final double priceScale;
    private @Nullable Split best;
    private double bestScore;

    /**
     * A choice between two restrictions for one member of a block.
     *
     * @param share how much of the mix is on the first side
     */
    private record Split(
            Block block, int member, int step, Restriction first, Restriction second, double share, double score) {
        Pseudocosts.Side side(boolean isFirst) {
            return new Pseudocosts.Side(block.devices[member], step, isFirst);
        }
    }

    /** The blocks of a new node, and where to report how far its bound rose. */
    record Child(List<Block> blocks, DoubleConsumer gained) {}

    Branching(double priceScale) {
        this.priceScale = priceScale;
    }

    /** Both children, the one nearer to the mix first; or none, if every battery's mix is a schedule. */
    List<Child> children(List<Block> blocks) {
        best = null;
        for (Block block : blocks) {
            List<Block.Entry> used = block.used();
            for (int member = 0; used.size() > 1 && member < (block.identical ? 1 : block.members.size()); member++) {
                if (block.members.get(member).store() instanceof BatteryModel battery) {
                    consider(block, used, member, battery);
                }
            }
        }
        return best == null ? List.of() : children(blocks, best);
    }

    /** Prefers the battery that gains most from mixing, and the step where it charges and discharges most at once. */
    private void consider(Block block, List<Block.Entry> used, int member, BatteryModel battery) {
        double[] charged = new double[battery.steps];
        double[] discharged = new double[battery.steps];
        double[] down = new double[battery.steps];
        double mixedCost = 0;
        for (Block.Entry entry : used) {
            Schedule schedule = entry.column.schedules[member];
            mixedCost += entry.weight * schedule.cost();
            for (int step = 0; step < battery.steps; step++) {
                charged[step] += entry.weight * Math.max(0, schedule.energyKwh()[step]);
                discharged[step] += entry.weight * Math.max(0, -schedule.energyKwh()[step]);
                down[step] += schedule.down()[step] ? entry.weight : 0;
            }
        }
        double gain = Numbers.clamp(Rounding.blend(block, used, member, 0, 1).cost() - mixedCost, 0, 1e6);
        for (int step = 0; step < battery.steps; step++) {
            gain += 0.1 * priceScale * Math.min(charged[step], discharged[step]);
        }
        Restriction now = block.members.get(member).restriction();
        boolean undecided = false;
        for (int step = 0; step < battery.steps; step++) {
            double doubt = Math.min(down[step], 1 - down[step]);
            if (doubt > WHOLE) {
                undecided = true;
                double score = (gain + 1e-9)
                        * (Math.min(charged[step], discharged[step])
                                + DOUBT_WEIGHT * doubt * (charged[step] + discharged[step] + 0.01));
                offer(direction(block, member, now, step, down[step], score));
            }
        }
        if (!undecided && battery.ageing.concave()) {
            considerDepths(block, used, member, battery, gain);
        }
    }

    /** With one pattern left, a concave curve is split where the mix books a cycle on several segments. */
    private void considerDepths(Block block, List<Block.Entry> used, int member, BatteryModel battery, double gain) {
        Restriction now = block.members.get(member).restriction();
        boolean[] down = used.get(0).column.schedules[member].down();
        for (int level = 0; level <= battery.steps; level++) {
            Restriction.Segments allowed = battery.ageing.allowed(now, level);
            int shallowest = allowed.last();
            double share = 0;
            for (Block.Entry entry : used) {
                int segment =
                        battery.ageing.segment(entry.column.schedules[member].levelKwh()[level], allowed);
                share = segment < shallowest ? entry.weight : segment == shallowest ? share + entry.weight : share;
                shallowest = Math.min(shallowest, segment);
            }
            if (!battery.books(down, level) || share > 1 - WHOLE) {
                continue;
            }
            double score = (gain + 1e-9) * Math.min(share, 1 - share);
            // The turn is pinned first, or the cycle could be booked an idle step later, where any segment is allowed.
            int before = (level + battery.steps - 1) % battery.steps;
            if ((level > 0 || battery.cyclic) && !now.fixes(before)) {
                offer(direction(block, member, now, before, 1, score));
            } else if (level < battery.steps && !now.fixes(level)) {
                offer(direction(block, member, now, level, 0, score));
            } else {
                offer(new Split(
                        block,
                        member,
                        level,
                        now.withSegments(level, new Restriction.Segments(allowed.first(), shallowest)),
                        now.withSegments(level, new Restriction.Segments(shallowest + 1, allowed.last())),
                        share,
                        score));
            }
        }
    }

    private static Split direction(Block block, int member, Restriction now, int step, double down, double score) {
        return new Split(
                block, member, step, now.withDirection(step, true), now.withDirection(step, false), down, score);
    }

    private void offer(Split split) {
        double score = split.score() * pseudocosts.promise(split.side(true)) * pseudocosts.promise(split.side(false));
        if (best == null || score > bestScore) {
            best = split;
            bestScore = score;
        }
    }

    /**
     * Of n identical batteries, at least k take the first side or at least n - k + 1 the second. It does not matter
     * which ones, so the search never visits the same plan under another order.
     */
    private List<Child> children(List<Block> blocks, Split split) {
        int size = split.block().identical ? split.block().members.size() : 1;
        int count = (int) Numbers.clamp(Math.ceil(size * split.share() - WHOLE), 1, size);
        Child first = new Child(
                child(blocks, split, split.first(), count), pseudocosts.recorder(split.side(true), 1 - split.share()));
        Child second = new Child(
                child(blocks, split, split.second(), size - count + 1),
                pseudocosts.recorder(split.side(false), split.share()));
        return count - size * split.share() <= 0.5 ? List.of(first, second) : List.of(second, first);
    }

    private static List<Block> child(List<Block> blocks, Split split, Restriction restriction, int count) {
        List<Block> child = new ArrayList<>();
        for (Block block : blocks) {
            boolean chosen = block == split.block();
            child.addAll(block.restricted(i -> chosen && i >= split.member() && i < split.member() + count
                    ? restriction
                    : block.members.get(i).restriction()));
        }
        return child;
    }
}
