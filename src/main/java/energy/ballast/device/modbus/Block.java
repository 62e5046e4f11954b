package energy.ballast.device.modbus;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One SunSpec model as it was read. Offsets count from its id word, and a point past its length is missing. */
final class Block {
    /** Under the protocol's 125, and between two points in every model that is read. */
    private static final int WORDS_PER_REQUEST = 120;

    private final int[] words;

    private Block(int[] words) {
        this.words = words;
    }

    /** Reads the start of a model, in one request if it fits, so that values and scale factors belong together. */
    static Block read(Unit unit, Chain.Model model, int mostWords) throws IOException {
        int[] words = new int[Math.min(model.length() + 2, mostWords)];
        for (int done = 0; done < words.length; done += WORDS_PER_REQUEST) {
            int count = Math.min(WORDS_PER_REQUEST, words.length - done);
            System.arraycopy(unit.read(Unit.Table.HOLDING, model.address() + done, count), 0, words, done, count);
        }
        if (words[0] != model.id() || words[1] != model.length()) {
            throw new Unfit("SunSpec model " + model.id() + " is no longer at register " + model.address());
        }
        return new Block(words);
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

    int word(int offset) {
        return words[offset];
    }

    @Nullable
    Double number(WordType type, int offset) {
        return offset + type.words() > words.length
                ? null
                : type.decode(Arrays.copyOfRange(words, offset, offset + type.words()));
    }

    boolean is(int offset, int value) {
        return offset < words.length && words[offset] == value;
    }

    @Nullable
    Double scaled(WordType type, int offset, int scaleFactor) {
        Double raw = number(type, offset);
        Double multiplier = scaleFactor < words.length ? multiplier(words[scaleFactor]) : null;
        return raw == null || multiplier == null ? null : Register.scaled(raw, multiplier);
    }

    /** A string without its padding; empty if it is not implemented. */
    String text(int offset, int length) {
        ByteBuffer bytes = ByteBuffer.allocate(2 * length);
        for (int at = offset; at < Math.min(offset + length, words.length); at++) {
            bytes.putShort((short) words[at]);
        }
        String text = new String(bytes.array(), UTF_8) + '\0';
        return text.substring(0, text.indexOf('\0'))
                .replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ")
                .strip();
    }
}
