package energy.ballast.model;

import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A condition that needs a person. {@code home} and {@code device} are null where it concerns the whole site. */
public record Alarm(
        Kind kind, @Nullable String home, @Nullable Device device, String message, Instant since) {
    /** The part of a home that an alarm concerns. */
    public enum Device {
        BATTERY,
        WATER_HEATER,
        METER,
        PV;

        public String code() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The codes are public: they are published and stored. */
    public enum Kind {
        DEVICE_SILENT,
        READING_STALE,
        WRITE_FAILED,
        NOT_FOLLOWING,
        SIGN_REVERSED,
        HYGIENE_STALLED,
        HYGIENE_OVERDUE,
        CLOCK_UNTRUSTED,
        DATABASE_FAILING,
        BROKER_UNREACHABLE,
        PLANNING_FAILED,
        PLAN_RELAXED,
        PRICES_ESTIMATED,
        FEED_FAILING,
        PROBE_DOUBTED,
        PROTECTION_TRIPPED,
        DEVICE_SETTING,
        LEFT_FORCED,
        SITE_FILE_REJECTED,
        DISPATCH_REFUSED,
        OFFER_SET_ASIDE,
        GATEWAY_SILENT;

        public String code() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
