package energy.ballast.emulator;

import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Points through which a simulated SunSpec device is commanded, with their revert timer. Its unit's lock guards it. */
abstract class SunSpecControl {
    final SunSpecModel model;
    private final Set<Integer> points;
    private @Nullable Duration writtenAt;

    /** {@code points} are the offsets that may be written. */
    SunSpecControl(SunSpecModel model, Integer... points) {
        this.model = model;
        this.points = Set.of(points);
    }

    /** Whether the points make sense together. */
    abstract boolean valid();

    /** Makes the device do what the points say. */
    abstract void obey();

    /** The revert timer; zero means never. */
    abstract int timeoutSeconds();

    abstract void revert();

    final boolean isWritable(int offset) {
        return points.contains(offset);
    }

    /** Returns false, and changes nothing, if the words make no sense. */
    final boolean write(int first, int[] words, Duration uptime) {
        int[] before = new int[words.length];
        for (int i = 0; i < words.length; i++) {
            before[i] = model.unsigned(first + i);
            model.set(first + i, words[i]);
        }
        if (!valid()) {
            for (int i = 0; i < words.length; i++) {
                model.set(first + i, before[i]);
            }
            return false;
        }
        writtenAt = uptime;
        obey();
        return true;
    }

    final void expire(Duration uptime) {
        if (writtenAt != null && timeoutSeconds() > 0 && uptime.minus(writtenAt).toSeconds() >= timeoutSeconds()) {
            writtenAt = null;
            revert();
            obey();
        }
    }
}
