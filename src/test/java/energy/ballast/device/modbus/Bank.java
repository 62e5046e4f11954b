package energy.ballast.device.modbus;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.web.report.Table;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Registers that a test fills with literals. Like a strict device, it refuses every address that was not filled. */
public final class Bank implements Unit {
    private final Map<Integer, Integer> holding = new TreeMap<>();
    private final Map<Integer, Integer> input = new TreeMap<>();
    private final Map<Integer, Integer> refusedWrites = new HashMap<>();
    private final Set<Integer> ignoredWrites = new HashSet<>();
    private final List<String> writes = new ArrayList<>();
    private final Map<Integer, Integer> aliases = new HashMap<>();
    private int reads;
    private int failingWith;
    private int nextModel;
    private int longestWrite = Integer.MAX_VALUE;

    public synchronized Bank set(int address, int... words) {
        return put(holding, address, words);
    }

    public synchronized Bank input(int address, int... words) {
        return put(input, address, words);
    }

    private Bank put(Map<Integer, Integer> table, int address, int[] words) {
        IntStream.range(0, words.length).forEach(i -> table.put(address + i, words[i] & 0xFFFF));
        return this;
    }

    public Bank text(int address, int length, String text) {
        ByteBuffer bytes = ByteBuffer.wrap(Arrays.copyOf(text.getBytes(UTF_8), 2 * length));
        return set(
                address,
                IntStream.range(0, length).map(i -> bytes.getShort(2 * i)).toArray());
    }

    /** What is written to one address is read at another. */
    synchronized void alias(int written, int read) {
        aliases.put(written, read);
    }

    /** Starts a SunSpec chain. */
    public Bank sunspec(int base) {
        nextModel = base + 2;
        return set(base, 0x5375, 0x6E53, 0xFFFF, 0);
    }

    /** Appends a model full of zeros, but for the given offsets and values in turn. */
    public Bank model(int id, int length, int... points) {
        int address = nextModel;
        nextModel += 2 + length;
        set(address, id, length).set(address + 2, new int[length]).set(nextModel, 0xFFFF, 0);
        IntStream.range(0, points.length / 2).forEach(i -> set(address + points[2 * i], points[2 * i + 1]));
        return this;
    }

    synchronized Bank remove(int... addresses) {
        Arrays.stream(addresses).forEach(address -> {
            holding.remove(address);
            input.remove(address);
        });
        return this;
    }

    /** Writes to the address get this exception; 0 ends that. */
    synchronized Bank refuse(int address, int code) {
        refusedWrites.put(address, code);
        return this;
    }

    /** Writes to the address are accepted, and have no effect. */
    synchronized void ignore(int address, boolean ignored) {
        if (ignored) {
            ignoredWrites.add(address);
        } else {
            ignoredWrites.remove(address);
        }
    }

    /** As a device without function 16. */
    synchronized Bank singleWritesOnly() {
        longestWrite = 1;
        return this;
    }

    /** Every read gets this exception; 0 ends that. */
    synchronized void failWith(int code) {
        failingWith = code;
    }

    synchronized int get(int address) {
        return holding.get(address);
    }

    synchronized Map<Integer, Integer> holding() {
        return new TreeMap<>(holding);
    }

    /** Each register as {@code hr|ir address word}. */
    synchronized Stream<String> lines() {
        return Stream.concat(
                holding.entrySet().stream().map(one -> "hr " + one.getKey() + " " + one.getValue()),
                input.entrySet().stream().map(one -> "ir " + one.getKey() + " " + one.getValue()));
    }

    synchronized int reads() {
        return reads;
    }

    /** The write requests since the last call, each as {@code address=word,word} with signed words. */
    public synchronized List<String> takeWrites() {
        List<String> taken = List.copyOf(writes);
        writes.clear();
        return taken;
    }

    @Override
    public synchronized int[] read(Table table, int address, int count) throws Refusal {
        reads++;
        Map<Integer, Integer> words = table == Table.INPUT ? input : holding;
        if (failingWith != 0 || !IntStream.range(address, address + count).allMatch(words::containsKey)) {
            throw new Refusal(failingWith != 0 ? failingWith : Refusal.ILLEGAL_ADDRESS, address);
        }
        return IntStream.range(address, address + count).map(words::get).toArray();
    }

    @Override
    public synchronized void write(int address, int... words) throws Refusal {
        if (words.length > longestWrite) {
            throw new Refusal(Refusal.ILLEGAL_FUNCTION, address);
        }
        int stored = aliases.getOrDefault(address, address);
        int code = IntStream.range(stored, stored + words.length).allMatch(holding::containsKey)
                ? refusedWrites.getOrDefault(address, 0)
                : Refusal.ILLEGAL_ADDRESS;
        if (code != 0) {
            throw new Refusal(code, address);
        }
        writes.add(address + "="
                + Arrays.stream(words)
                        .mapToObj(word -> String.valueOf((short) word))
                        .collect(Collectors.joining(",")));
        if (!ignoredWrites.contains(address)) {
            set(stored, words);
        }
    }

    @Override
    public String toString() {
        return "bank";
    }
}
