package energy.ballast.device.modbus;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One SunSpec model. Offsets count from its id word, and a point that is refused or past its length is missing. */
final class Block {
    /** Under the protocol's 125, and between two points in every model that is read. */
    private static final int WORDS_PER_REQUEST = 120;

    private static final int UNREAD = -1;

    private final Unit unit;
    private final Chain.Model model;
    private final int[] words;

    private Block(Unit unit, Chain.Model model, int size) {
        this.unit = unit;
        this.model = model;
        words = new int[size];
        Arrays.fill(words, UNREAD);
    }

    /**
     * Reads the start of a model, in one request if it fits, so that values and scale factors belong together. Some
     * devices refuse a request that covers a point which they lack; their points are read singly, as they are needed.
     */
    static Block read(Unit unit, Chain.Model model, int mostWords) throws IOException {
        Block block = new Block(unit, model, Math.min(model.length() + 2, mostWords));
        for (int done = 0; done < block.size(); done += WORDS_PER_REQUEST) {
            block.fetch(done, Math.min(WORDS_PER_REQUEST, block.size() - done));
        }
        if (!Arrays.equals(block.words(0, 2), new int[] {model.id(), model.length()})) {
            throw new Unfit("SunSpec model " + model.id() + " is no longer at register " + model.address());
        }
        return block;
    }

    private boolean fetch(int offset, int count) throws IOException {
        try {
            System.arraycopy(unit.read(Unit.Table.HOLDING, model.address() + offset, count), 0, words, offset, count);
            return true;
        } catch (Refusal e) {
            if (!e.lasting()) {
                throw e;
            }
            return false;
        }
    }

    /** Ten to the power of a scale factor's word, or null if that is no scale factor. */
    static @Nullable Double multiplier(int word) {
        return Math.abs((short) word) <= 10 ? Math.pow(10, (short) word) : null;
    }

    int id() {
        return words[0];
    }

    int size() {
        return words.length;
    }

    /** A point's words; empty if it is missing. */
    int[] words(int offset, int count) throws IOException {
        boolean there = offset + count <= words.length
                && (Arrays.stream(words, offset, offset + count).noneMatch(word -> word == UNREAD)
                        || fetch(offset, count));
        return there ? Arrays.copyOfRange(words, offset, offset + count) : new int[0];
    }

    @Nullable
    Double number(WordType type, int offset) throws IOException {
        int[] point = words(offset, type.words());
        return point.length == 0 ? null : type.decode(point);
    }

    boolean is(int offset, int value) throws IOException {
        return Arrays.equals(words(offset, 1), new int[] {value});
    }

    @Nullable
    Double scaled(WordType type, int offset, int scaleFactor) throws IOException {
        Double raw = number(type, offset);
        int[] factor = words(scaleFactor, 1);
        Double multiplier = factor.length == 0 ? null : multiplier(factor[0]);
        return raw == null || multiplier == null ? null : Register.scaled(raw, multiplier);
    }

    /** A string without its padding; empty if it is not implemented. */
    String text(int offset, int length) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(2 * length);
        for (int word : words(offset, Math.max(1, Math.min(length, words.length - offset)))) {
            bytes.putShort((short) word);
        }
        String text = new String(bytes.array(), UTF_8) + '\0';
        return text.substring(0, text.indexOf('\0'))
                .replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ")
                .strip();
    }
}
