package energy.ballast.device.modbus;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Where a SunSpec device keeps its models. */
record Chain(int base, List<Model> models) {
    private static final List<Integer> USUAL_BASES = List.of(40000, 0, 50000);
    private static final int[] MARKER = {0x5375, 0x6E53};
    private static final int END = 0xFFFF;
    private static final int MOST_MODELS = 200;
    private static final int ADDRESSES = 0x10000;

    /** {@code address} is that of the id word; {@code length} leaves out the two header words. */
    record Model(int id, int address, int length) {}

    /** Walks the chain twice, because every later write relies on the addresses found. */
    static Chain discover(Unit unit, @Nullable Integer configuredBase) throws IOException {
        List<Integer> bases = configuredBase == null ? USUAL_BASES : List.of(configuredBase);
        for (int base : bases) {
            if (Arrays.equals(pair(unit, base), MARKER)) {
                List<Model> models = walk(unit, base);
                if (!models.equals(walk(unit, base))) {
                    throw new IOException("the SunSpec models changed while they were read");
                }
                return new Chain(base, models);
            }
        }
        throw new Unfit("no SunSpec marker at register "
                + bases.stream().map(String::valueOf).collect(Collectors.joining(" or ")));
    }

    private static List<Model> walk(Unit unit, int base) throws IOException {
        List<Model> models = new ArrayList<>();
        int address = base + MARKER.length;
        while (models.size() < MOST_MODELS && address + 2 <= ADDRESSES) {
            int[] header = pair(unit, address);
            if (header[0] == END || header[0] == 0 || address + 2 + header[1] > ADDRESSES) {
                break;
            }
            models.add(new Model(header[0], address, header[1]));
            address += 2 + header[1];
        }
        return List.copyOf(models);
    }

    /** Two words, or zeros where the device has none. */
    private static int[] pair(Unit unit, int address) throws IOException {
        try {
            return unit.read(Unit.Table.HOLDING, address, 2);
        } catch (Refusal e) {
            if (e.code() > Refusal.DEVICE_FAILURE) {
                throw e;
            }
            return new int[2];
        }
    }

    /** The first model in the chain with one of the ids. */
    Optional<Model> first(int... ids) {
        return models.stream()
                .filter(model -> Arrays.stream(ids).anyMatch(id -> id == model.id()))
                .findFirst();
    }
}
