package energy.ballast.control;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;

/** The powers that a device has had, or has been told to have. */
final class RecentPowers {
    /** How far a reading may lag behind the power that it reports: two ticks, with room to spare. */
    static final Duration LAG = Duration.ofSeconds(25);

    private static final Duration LONGEST_MEMORY = Duration.ofMinutes(15);

    private record Sample(Duration uptime, double powerKw) {}

    private final Deque<Sample> samples = new ArrayDeque<>();

    private DoubleSummaryStatistics sinceReading = new DoubleSummaryStatistics();

    /** A new reading, which settles what became of the commands before it. */
    void read(Duration uptime, double powerKw) {
        sinceReading = new DoubleSummaryStatistics();
        add(uptime, powerKw);
    }

    /** No new reading has come, so the last one and every command since may still be the device's power. */
    void unread(Duration uptime) {
        if (sinceReading.getCount() > 0) {
            add(uptime, sinceReading.getMin());
            add(uptime, sinceReading.getMax());
        }
    }

    /** Another power that the device may have from now on. */
    void add(Duration uptime, double powerKw) {
        sinceReading.accept(powerKw);
        if (!samples.isEmpty() && samples.getLast().powerKw() == powerKw) {
            samples.removeLast();
        }
        samples.add(new Sample(uptime, powerKw));
        forgetBefore(uptime.minus(LONGEST_MEMORY));
    }

    /** What a reading from {@code readAt} may have seen. Readings only get newer, so what is older is not needed again. */
    DeviceWatch.Share share(Duration readAt) {
        forgetBefore(readAt.minus(LAG));
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        samples.forEach(sample -> range.accept(sample.powerKw()));
        Sample then = samples.stream()
                .filter(sample -> sample.uptime().compareTo(readAt) >= 0)
                .findFirst()
                .orElse(samples.getLast());
        return new DeviceWatch.Share(then.powerKw(), range.getMin(), range.getMax());
    }

    private void forgetBefore(Duration uptime) {
        while (samples.size() > 1 && samples.getFirst().uptime().compareTo(uptime) < 0) {
            samples.removeFirst();
        }
    }
}
