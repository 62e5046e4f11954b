package energy.ballast.control;

import energy.ballast.model.PvCommand;
import energy.ballast.model.Site;
import org.jspecify.annotations.Nullable;

/**
 * A home's PV at one tick.
 *
 * @param pvKw what it gives, or null if nothing measures that
 * @param atLimit whether it stands at a limit, so that the sun may have more to give
 */
record Production(@Nullable Double pvKw, boolean atLimit) {
    /** Inverters regulate to within about this of a limit. */
    static final double NEAR_KW = 0.1;

    /** {@code pvLimit} is the command that stood while the readings were taken. */
    static Production of(
            Site.Home home, double exportLimitKw, Tick.Home input, PvCommand pvLimit, @Nullable Double baseKw) {
        Double pvKw = pvKw(home, input);
        Double gridKw = input.meter() == null ? null : input.meter().gridKw();
        Double batteryKw = input.battery() == null ? null : input.battery().powerKw();
        Double inverterKw =
                home.battery() == null ? null : home.battery().rules().inverterKw();
        boolean hybrid = inverterKw != null || (home.pv() != null && home.pv().hybrid());
        double outputKw = pvKw == null ? Double.NaN : pvKw - (hybrid && batteryKw != null ? batteryKw : 0);
        boolean sunny = pvKw != null ? pvKw > NEAR_KW : baseKw != null && baseKw < NEAR_KW;
        boolean discharging = batteryKw != null && batteryKw < -NEAR_KW;
        boolean exportBound = gridKw != null && -gridKw > Math.min(exportLimitKw, pvLimit.exportKw()) - NEAR_KW;
        boolean clipped = inverterKw != null && outputKw > inverterKw - NEAR_KW;
        return new Production(
                pvKw, outputKw > pvLimit.outputKw() - NEAR_KW || (sunny && !discharging && (exportBound || clipped)));
    }

    /** An inverter of its own goes first, and is not added to the others, which may well be reporting the same panels. */
    private static @Nullable Double pvKw(Site.Home home, Tick.Home input) {
        Double batteryPvKw = input.battery() == null ? null : input.battery().pvKw();
        if (home.pv() != null && input.pvAccess() != Tick.Access.NONE) {
            return input.pv() == null ? null : input.pv().pvKw();
        }
        if (input.meter() != null && input.meter().pvKw() != null) {
            return input.meter().pvKw();
        }
        return batteryPvKw == null && home.pvKwp() == 0 ? Double.valueOf(0) : batteryPvKw;
    }
}
