package energy.ballast.device;

import energy.ballast.model.Battery;
import energy.ballast.model.Durations;
import energy.ballast.model.Internal;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Turns values that no home could have into gaps, and watts into kilowatts. */
@Internal
public final class Plausible {
    private static final double MOST_HOME_KW = 500;
    /** An idle inverter draws a little, which is no production. */
    private static final double STANDBY_KW = 0.5;
    /** Battery management systems recalibrate in steps of about this size. */
    private static final double SOC_STEP_PERCENT = 10;

    private final Battery ratings;
    private @Nullable Double trustedSoc;
    private @Nullable Double doubtedSoc;
    private Duration trustedAt = Duration.ZERO;

    public Plausible(Battery ratings) {
        this.ratings = ratings;
    }

    public static @Nullable Double gridKw(@Nullable Double watts, boolean invert) {
        return kw(watts, MOST_HOME_KW, invert);
    }

    public static @Nullable Double pvKw(@Nullable Double watts) {
        Double kw = kw(watts, MOST_HOME_KW, false);
        return kw == null || kw < -STANDBY_KW ? null : Math.max(0, kw);
    }

    /** The margin is wide, since a site file may rate a battery well below what it does when left alone. */
    public static @Nullable Double batteryKw(@Nullable Double watts, Battery ratings, boolean invert) {
        return kw(
                watts,
                Math.max(3 * Math.max(ratings.chargeKw(), ratings.dischargeKw()), 2 * ratings.capacityKwh()),
                invert);
    }

    private static @Nullable Double kw(@Nullable Double watts, double mostKw, boolean invert) {
        return watts == null || Math.abs(watts) > 1000 * mostKw ? null : (invert ? 0 - watts : watts + 0) / 1000;
    }

    /** A jump that the battery's power cannot explain is believed only when the next reading confirms it. */
    @Nullable
    public Double socPercent(@Nullable Double soc, Duration uptime) {
        if (soc == null || soc < 0 || soc > 100) {
            return null;
        }
        double hours = Durations.hours(uptime.minus(trustedAt));
        double reach =
                SOC_STEP_PERCENT + ratings.socPercent(2 * Math.max(ratings.chargeKw(), ratings.dischargeKw()) * hours);
        if (trustedSoc != null
                && Math.abs(soc - trustedSoc) > reach
                && (doubtedSoc == null || Math.abs(soc - doubtedSoc) > reach)) {
            doubtedSoc = soc;
            return null;
        }
        trustedSoc = soc;
        trustedAt = uptime;
        doubtedSoc = null;
        return soc;
    }

    /** A reserve of nothing binds nothing, and is what a device without one may answer. */
    public static @Nullable Double reservePercent(@Nullable Double percent) {
        return percent != null && percent > 0 && percent <= 100 ? percent : null;
    }
}
