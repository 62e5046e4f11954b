package energy.ballast.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.function.Consumer;

/** One model of a simulated SunSpec device. Offsets count from its id word. */
final class SunSpecModel {
    private final int[] words;
    private Consumer<SunSpecModel> measure = model -> {};

    /** Every point starts as an unsigned one that is not implemented. */
    SunSpecModel(int id, int length) {
        words = new int[length + 2];
        Arrays.fill(words, 0xFFFF);
        words[0] = id;
        words[1] = length;
    }

    /** The lowest scale factor, from 0 up, at which a signed point can hold the value. */
    static int scaleFactor(double value) {
        int exponent = 0;
        while (Math.abs(value) / Math.pow(10, exponent) > Short.MAX_VALUE) {
            exponent++;
        }
        return exponent;
    }

    /** Marks signed points and scale factors as not implemented; {@code ranges} are first and last offsets in turn. */
    SunSpecModel unimplementedSigned(int... ranges) {
        return fill(0x8000, ranges);
    }

    /** The same for counters and strings. */
    SunSpecModel empty(int... ranges) {
        return fill(0, ranges);
    }

    private SunSpecModel fill(int word, int... ranges) {
        for (int i = 0; i < ranges.length; i += 2) {
            Arrays.fill(words, ranges[i], ranges[i + 1] + 1, word);
        }
        return this;
    }

    SunSpecModel set(int offset, double value) {
        words[offset] = (int) Math.round(value) & 0xFFFF;
        return this;
    }

    /** Sets a point together with a scale factor that suits it. */
    SunSpecModel scaled(int offset, int scaleFactorOffset, double value) {
        int exponent = scaleFactor(value);
        return set(scaleFactorOffset, exponent).set(offset, value / Math.pow(10, exponent));
    }

    SunSpecModel text(int offset, int length, String text) {
        byte[] bytes = Arrays.copyOf(text.getBytes(UTF_8), 2 * length);
        for (int i = 0; i < length; i++) {
            words[offset + i] = (bytes[2 * i] & 0xFF) << 8 | (bytes[2 * i + 1] & 0xFF);
        }
        return this;
    }

    /** {@code measure} runs before every read. */
    SunSpecModel measuring(Consumer<SunSpecModel> measure) {
        this.measure = measure;
        return this;
    }

    int unsigned(int offset) {
        return words[offset];
    }

    int signed(int offset) {
        return (short) words[offset];
    }

    int wide(int offset) {
        return words[offset] << 16 | words[offset + 1];
    }

    int size() {
        return words.length;
    }

    void measure() {
        measure.accept(this);
    }
}
