package energy.ballast.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Splits a node whose mix is not a real plan into two that share all of its plans. */
final class Branching {
    private final Pseudocosts pseudocosts = new Pseudocosts();
    private final double priceScale;
    private @Nullable Choice best;
    private double bestScore;

    /** A split of one member of a block. */
    private record Choice(DeviceGroup block, int member, Splits.Split split) {}

    /** The blocks of a new node, and where to report how far its bound rose. */
    record Child(List<DeviceGroup> blocks, DoubleConsumer gained) {}

    Branching(double priceScale) {
        this.priceScale = priceScale;
    }

    /** Both children, the one nearer to the mix first; or none, if every store's mix is a schedule. */
    List<Child> children(List<DeviceGroup> blocks) {
        best = null;
        for (DeviceGroup block : blocks) {
            List<DeviceGroup.Entry> used = block.used();
            for (int member = 0; used.size() > 1 && member < (block.identical ? 1 : block.members.size()); member++) {
                if (!(block.members.get(member).store() instanceof TankModel)) {
                    consider(block, used, member);
                }
            }
        }
        return best == null ? List.of() : children(blocks, best);
    }

    /** Prefers the store that gains most from mixing, and the step where it charges and discharges most at once. */
    private void consider(DeviceGroup block, List<DeviceGroup.Entry> used, int member) {
        List<Splits.Share> mix = new ArrayList<>();
        double mixedCost = 0;
        for (DeviceGroup.Entry entry : used) {
            mix.add(new Splits.Share(entry.weight, entry.column.schedules[member]));
            mixedCost += entry.weight * entry.column.schedules[member].cost();
        }
        Splits splits = new Splits(
                block.members.get(member).store(), block.members.get(member).restriction(), mix);
        double gain = Numbers.clamp(Rounding.blend(block, used, member, 0, 1).cost() - mixedCost, 0, 1e6)
                + 0.1 * priceScale * splits.burntKwh();
        for (Splits.Split split : splits.all()) {
            double score = (gain + 1e-9) * pseudocosts.weigh(block.devices[member], split);
            if (best == null || score > bestScore) {
                best = new Choice(block, member, split);
                bestScore = score;
            }
        }
    }

    /**
     * Of n identical stores, at least k take the first side or at least n - k + 1 the second. It does not matter
     * which ones, so the search never visits the same plan under another order.
     */
    private List<Child> children(List<DeviceGroup> blocks, Choice choice) {
        Splits.Split split = choice.split();
        int device = choice.block().devices[choice.member()];
        int size = choice.block().identical ? choice.block().members.size() : 1;
        int count = (int) Numbers.clamp(Math.ceil(size * split.share() - Splits.WHOLE), 1, size);
        Child first = new Child(
                child(blocks, choice, split.first(), count),
                pseudocosts.recorder(split.side(device, true), 1 - split.share()));
        Child second = new Child(
                child(blocks, choice, split.second(), size - count + 1),
                pseudocosts.recorder(split.side(device, false), split.share()));
        return count - size * split.share() <= 0.5 ? List.of(first, second) : List.of(second, first);
    }

    private static List<DeviceGroup> child(
            List<DeviceGroup> blocks, Choice choice, Restriction restriction, int count) {
        List<DeviceGroup> child = new ArrayList<>();
        for (DeviceGroup block : blocks) {
            boolean chosen = block == choice.block();
            child.addAll(block.restricted(i -> chosen && i >= choice.member() && i < choice.member() + count
                    ? restriction
                    : block.members.get(i).restriction()));
        }
        return child;
    }
}
