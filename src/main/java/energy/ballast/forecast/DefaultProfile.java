package energy.ballast.forecast;

import energy.ballast.model.Tank;

/** What is assumed of a home that has not been measured. The shapes are plausible, not fitted to any data. */
public final class DefaultProfile {
    /** About 10 kWh a day, with a small morning peak and a larger one in the evening. */
    private static final double[] LOAD_KW = {
        0.30, 0.25, 0.22, 0.21, 0.21, 0.23, 0.31, 0.44, 0.46, 0.41, 0.39, 0.41,
        0.45, 0.44, 0.40, 0.39, 0.43, 0.55, 0.68, 0.74, 0.71, 0.63, 0.52, 0.39
    };

    private static final double[] DRAW_PERCENT = {
        1, 0.5, 0.5, 0.5, 0.5, 2, 6, 9, 8, 6, 5, 4, 4, 4, 3, 3, 3, 5, 7, 8, 8, 6, 4, 2
    };

    // Deciles as multiples of the central value. They are wide because the home's own level is unknown as well.
    private static final double[] LOAD_SPREAD = {0.25, 0.42, 0.6, 0.79, 1, 1.25, 1.55, 1.95, 2.6};
    private static final double[] DRAW_SPREAD = {0.3, 0.5, 0.68, 0.84, 1, 1.18, 1.4, 1.7, 2.1};
    private static final double[] CLEARNESS = {0.1, 0.22, 0.35, 0.48, 0.6, 0.72, 0.85, 1, 1.2};

    private static final double PERFORMANCE_RATIO = 0.85;
    /** Tanks are sized so that a usual day cools one by about this much. */
    private static final double DAILY_DRAW_C = 22;

    private DefaultProfile() {}

    /** The median load in a local hour from 0 to 23. */
    public static double loadKw(int hourOfDay) {
        return LOAD_KW[hourOfDay];
    }

    /** The share of a day's hot water that is drawn in a local hour from 0 to 23. */
    public static double drawShare(int hourOfDay) {
        return DRAW_PERCENT[hourOfDay] / 100;
    }

    /** The median heat drawn from a tank in a day. */
    public static double dailyDrawKwh(Tank tank) {
        return DAILY_DRAW_C * tank.capacitanceKwhPerC();
    }

    /** The output of a roof at the given horizontal irradiance. */
    public static double pvKw(double pvKwp, double irradianceWPerM2) {
        return pvKwp * Math.min(1, PERFORMANCE_RATIO * irradianceWPerM2 / 1000);
    }

    static double[] loadDeciles(int hourOfDay) {
        return Deciles.times(LOAD_SPREAD, loadKw(hourOfDay));
    }

    static double[] dailyDrawDeciles(Tank tank) {
        return Deciles.times(DRAW_SPREAD, dailyDrawKwh(tank));
    }

    /** Forecast clouds move the centre, but the roof's tilt and shading stay unknown. */
    static double[] pvDeciles(double pvKwp, Hours hours, int hour) {
        double forecast = hours.irradianceWPerM2(hour);
        return Deciles.of(decile -> pvKw(
                pvKwp,
                Double.isNaN(forecast)
                        ? CLEARNESS[decile] * hours.clearSkyWPerM2(hour)
                        : (0.4 + CLEARNESS[decile]) * forecast));
    }
}
