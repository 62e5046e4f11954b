package energy.ballast.control;

import energy.ballast.model.Reading;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Tells a home's load less its PV from a meter that also sees its battery and heater. The three are not read at one
 * instant, and each may lag: after a change of power, a plain difference is a load that never was, and limits that acted on
 * it would oscillate. So the readings only bound the answer, and within those bounds the last answer stands.
 */
final class BaseLoad {
    /** How far a reading may lag behind the power that it reports: two ticks, with room to spare. */
    private static final Duration LAG = Duration.ofSeconds(25);

    private static final Duration LONGEST_MEMORY = Duration.ofMinutes(15);
    private static final double SETTLED_KW = 0.2;

    private final Recent battery = new Recent();
    private final Recent heater = new Recent();
    private @Nullable Double baseKw;
    private @Nullable Double commandedKw;
    private @Nullable Duration aboveCommandSince;
    private double aboveCommandKw;
    private boolean settled;

    void commanded(@Nullable Double batteryKw, Duration uptime) {
        if (batteryKw != null && !batteryKw.equals(commandedKw)) {
            battery.add(uptime, batteryKw);
        }
        commandedKw = batteryKw;
    }

    /** Takes one tick's readings; the devices' powers are their parts of the meter's. */
    void observe(Duration uptime, Tick.Home input, @Nullable Double batteryKw, double heaterKw) {
        Reading.OfMeter meter = input.meter();
        Double gridKw = meter == null ? null : meter.gridKw();
        heater.add(uptime, heaterKw);
        if (batteryKw != null) {
            battery.add(uptime, batteryKw);
        }
        aboveCommandKw = batteryKw == null || commandedKw == null ? 0 : batteryKw - commandedKw;
        aboveCommandSince = aboveCommandKw <= SETTLED_KW ? null : Objects.requireNonNullElse(aboveCommandSince, uptime);
        if (meter == null || gridKw == null || batteryKw == null) {
            baseKw = null;
            settled = false;
            return;
        }
        Duration oldest = input.battery() == null
                ? meter.uptime()
                : Collections.min(List.of(meter.uptime(), input.battery().uptime()));
        DoubleSummaryStatistics batteries = battery.since(oldest.minus(LAG));
        DoubleSummaryStatistics heaters = heater.since(meter.uptime().minus(LAG));
        double lowestKw = gridKw - batteries.getMax() - heaters.getMax();
        double highestKw = gridKw - batteries.getMin() - heaters.getMin();
        baseKw = Math.max(
                lowestKw, Math.min(highestKw, Objects.requireNonNullElse(baseKw, gridKw - batteryKw - heaterKw)));
        settled = highestKw - lowestKw < SETTLED_KW;
    }

    /** Null without a fresh meter, or while the battery's part of it cannot be told. */
    @Nullable
    Double baseKw() {
        return baseKw;
    }

    /** Whether the devices have been steady for so long that no lag matters. */
    boolean settled() {
        return settled;
    }

    /** How much more the battery takes, or less it gives, than it was told, for longer than a lag explains. */
    double shortfallKw(Duration uptime) {
        return aboveCommandSince != null && uptime.minus(aboveCommandSince).compareTo(LAG) >= 0 ? aboveCommandKw : 0;
    }

    /** The powers that a device has had, or has been told to have. */
    private static final class Recent {
        private record Sample(Duration uptime, double powerKw) {}

        private final Deque<Sample> samples = new ArrayDeque<>();

        void add(Duration uptime, double powerKw) {
            if (!samples.isEmpty() && samples.getLast().powerKw() == powerKw) {
                samples.removeLast();
            }
            samples.add(new Sample(uptime, powerKw));
            forgetBefore(uptime.minus(LONGEST_MEMORY));
        }

        /** Readings only get newer, so what is older than {@code uptime} is not needed again. */
        DoubleSummaryStatistics since(Duration uptime) {
            forgetBefore(uptime);
            DoubleSummaryStatistics range = new DoubleSummaryStatistics();
            samples.forEach(sample -> range.accept(sample.powerKw()));
            return range;
        }

        private void forgetBefore(Duration uptime) {
            while (samples.size() > 1 && samples.getFirst().uptime().compareTo(uptime) < 0) {
                samples.removeFirst();
            }
        }
    }
}
