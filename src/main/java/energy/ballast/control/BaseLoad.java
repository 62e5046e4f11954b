package energy.ballast.control;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Tells a home's load less its PV from a meter that also sees its devices. They are not read at one instant, and each may
 * lag: after a change of power, a plain difference is a load that never was, and limits that acted on it would oscillate.
 * So the readings only bound the answer, and within those bounds the last answer stands, also after a gap.
 */
final class BaseLoad {
    static final double SETTLED_KW = 0.2;

    private @Nullable Double lastKw;
    private boolean known;
    private boolean settled;

    void observe(@Nullable Double gridKw, DeviceWatch.@Nullable Share devices) {
        known = gridKw != null && devices != null;
        if (gridKw == null || devices == null) {
            settled = false;
            return;
        }
        double lowestKw = gridKw - devices.highestKw();
        double highestKw = gridKw - devices.lowestKw();
        lastKw = Math.max(lowestKw, Math.min(highestKw, Objects.requireNonNullElse(lastKw, gridKw - devices.kw())));
        settled = highestKw - lowestKw < SETTLED_KW;
    }

    /** Null without a fresh meter, or while a device's part of it cannot be told. */
    @Nullable
    Double baseKw() {
        return known ? lastKw : null;
    }

    /** Whether the devices have been steady for so long that no lag matters. */
    boolean settled() {
        return settled;
    }
}
