package energy.ballast.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Devices that share one row of the master, with their columns and the master's last mix of them. They are either
 * identical, or a pool of a fleet too large for a row each.
 */
final class DeviceGroup {
    /** A device as pricing sees it. Equal members have equal optima, so they are priced once. */
    record Member(StoreModel store, Restriction restriction) {}

    /** A column in this block. */
    static final class Entry {
        final Column column;
        double weight;
        int unusedRounds;

        Entry(Column column) {
            this.column = column;
        }
    }

    final int[] devices;
    final List<Member> members;
    final boolean identical;
    final List<Entry> entries = new ArrayList<>();

    DeviceGroup(int[] devices, List<Member> members) {
        this.devices = devices;
        this.members = members;
        identical = Collections.frequency(members, members.get(0)) == members.size();
    }

    /** One block for each set of identical devices, or {@code maxBlocks} pools if there are more such sets. */
    static List<DeviceGroup> of(List<StoreModel> stores, int maxBlocks) {
        List<Member> members = stores.stream()
                .map(store -> new Member(store, Restriction.NONE))
                .toList();
        List<List<Integer>> sets = identicalSets(members);
        int count = Math.min(sets.size(), maxBlocks);
        List<DeviceGroup> blocks = new ArrayList<>();
        for (int block = 0; block < count; block++) {
            List<Integer> devices = new ArrayList<>();
            sets.subList(block * sets.size() / count, (block + 1) * sets.size() / count)
                    .forEach(devices::addAll);
            blocks.add(new DeviceGroup(
                    devices.stream().mapToInt(Integer::intValue).toArray(),
                    devices.stream().map(members::get).toList()));
        }
        return blocks;
    }

    private static List<List<Integer>> identicalSets(List<Member> members) {
        Map<Member, List<Integer>> sets = new LinkedHashMap<>();
        for (int i = 0; i < members.size(); i++) {
            sets.computeIfAbsent(members.get(i), member -> new ArrayList<>()).add(i);
        }
        return List.copyOf(sets.values());
    }

    /** Adds a column unless it is there already or breaks a rule. */
    void add(Column column) {
        for (Entry entry : entries) {
            if (entry.column.sameAs(column)) {
                entry.unusedRounds = 0;
                return;
            }
        }
        if (column.cost < Double.POSITIVE_INFINITY) {
            entries.add(new Entry(column));
        }
    }

    /** Adds what the members do in a plan, as far as their restrictions allow it. */
    void add(Candidate plan) {
        Schedule[] schedules = new Schedule[devices.length];
        for (int i = 0; i < devices.length; i++) {
            schedules[i] = refit(i, plan.schedule(devices[i]));
            if (identical) {
                add(new Column(Collections.nCopies(devices.length, schedules[i]).toArray(new Schedule[0])));
            }
        }
        if (!identical) {
            add(new Column(schedules));
        }
    }

    private Schedule refit(int member, Schedule schedule) {
        return members.get(member)
                .store()
                .follow(schedule.levelKwh(), members.get(member).restriction());
    }

    /** The entry with the largest weight, or the first. */
    Entry heaviest() {
        Entry heaviest = entries.get(0);
        for (Entry entry : entries) {
            heaviest = entry.weight > heaviest.weight ? entry : heaviest;
        }
        return heaviest;
    }

    /** The entries that the mix uses. */
    List<Entry> used() {
        List<Entry> used = new ArrayList<>();
        for (Entry entry : entries) {
            if (entry.weight > 0) {
                used.add(entry);
            }
        }
        return used;
    }

    /**
     * A copy under other restrictions, one for each member, with the columns that still fit. Identical members that
     * no longer are get blocks of their own.
     */
    List<DeviceGroup> restricted(IntFunction<Restriction> byMember) {
        List<Member> narrower = new ArrayList<>();
        for (int i = 0; i < devices.length; i++) {
            narrower.add(new Member(members.get(i).store(), byMember.apply(i)));
        }
        List<List<Integer>> parts = identical
                ? identicalSets(narrower)
                : List.of(IntStream.range(0, devices.length).boxed().toList());
        return parts.stream().map(part -> part(part, narrower)).toList();
    }

    private DeviceGroup part(List<Integer> part, List<Member> narrower) {
        DeviceGroup block = new DeviceGroup(
                part.stream().mapToInt(i -> devices[i]).toArray(),
                part.stream().map(narrower::get).toList());
        for (Entry entry : entries) {
            Schedule[] schedules = new Schedule[part.size()];
            for (int i = 0; i < schedules.length; i++) {
                Schedule old = entry.column.schedules[part.get(i)];
                boolean unchanged = block.members.get(i).equals(members.get(part.get(i)));
                schedules[i] = unchanged ? old : identical && i > 0 ? schedules[0] : block.refit(i, old);
            }
            Entry kept =
                    new Entry(Arrays.equals(schedules, entry.column.schedules) ? entry.column : new Column(schedules));
            kept.weight = entry.weight;
            kept.unusedRounds = entry.unusedRounds;
            if (kept.column.cost < Double.POSITIVE_INFINITY) {
                block.entries.add(kept);
            }
        }
        return block;
    }
}
