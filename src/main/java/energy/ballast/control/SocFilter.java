package energy.ballast.control;

import energy.ballast.model.Battery;
import energy.ballast.model.Durations;
import energy.ballast.model.Reading;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns a state of charge that no battery could have reached into a gap, until further readings bear it out. */
final class SocFilter {
    /** Room for a battery management system's rounding and small corrections. */
    private static final double SLACK_PERCENT = 5;

    private static final int READINGS_TO_BELIEVE = 3;

    private final double fastestPercentPerHour;
    private Reading.@Nullable OfBattery believed;
    private Reading.@Nullable OfBattery doubted;
    private int doubts;

    SocFilter(Battery battery) {
        fastestPercentPerHour = 1.5 * battery.socPercent(Math.max(battery.chargeKw(), battery.dischargeKw()));
    }

    @Nullable
    Double filter(Reading.@Nullable OfBattery reading) {
        Double socPercent = reading == null ? null : reading.socPercent();
        if (reading == null || socPercent == null || !(socPercent >= 0 && socPercent <= 100)) {
            return null;
        }
        if (believed != null && !reachable(believed, reading)) {
            if (!reading.equals(doubted)) {
                doubts = doubted != null && reachable(doubted, reading) ? doubts + 1 : 1;
                doubted = reading;
            }
            if (doubts < READINGS_TO_BELIEVE) {
                return null;
            }
        }
        believed = reading;
        doubted = null;
        return socPercent;
    }

    private boolean reachable(Reading.OfBattery from, Reading.OfBattery to) {
        double change = Objects.requireNonNull(to.socPercent()) - Objects.requireNonNull(from.socPercent());
        return Math.abs(change)
                <= SLACK_PERCENT
                        + fastestPercentPerHour * Durations.hours(to.uptime().minus(from.uptime()));
    }
}
