package energy.ballast.store;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Writes that wait for the next commit. When it is full, the oldest give way. */
final class Backlog {
    private record Entry(Sql.Change change, int weight) {}

    private final int capacity;
    private final Deque<Entry> entries = new ArrayDeque<>();
    private int weight;
    private long dropped;

    Backlog(int capacity) {
        this.capacity = capacity;
    }

    void add(int entryWeight, Sql.Change change) {
        entries.add(new Entry(change, entryWeight));
        weight += entryWeight;
        while (weight > capacity) {
            weight -= entries.remove().weight();
            dropped++;
        }
    }

    /** The writes that wait now. They stay here until they are reported as committed. */
    final class Batch {
        private final List<Entry> taken = List.copyOf(entries);
        private final long droppedBefore = dropped;

        List<Sql.Change> changes() {
            return taken.stream().map(Entry::change).toList();
        }

        void committed() {
            // Those that gave way while the commit ran were written after all.
            long gone = Math.min(taken.size(), dropped - droppedBefore);
            dropped -= gone;
            for (long left = taken.size() - gone; left > 0; left--) {
                weight -= entries.remove().weight();
            }
        }
    }

    Batch batch() {
        return new Batch();
    }

    long dropped() {
        return dropped;
    }
}
