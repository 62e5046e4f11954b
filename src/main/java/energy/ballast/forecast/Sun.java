package energy.ballast.forecast;

import java.time.Instant;

/** The sun as seen from one place, to within about a degree. */
public record Sun(double latitude, double longitude) {
    private static final double SECONDS_PER_DAY = 86_400;
    private static final long NOON_OF_1_JANUARY_2000 = 946_728_000;

    /** The sine of the sun's height above the horizon; negative at night. */
    public double sinElevation(Instant time) {
        double days = (time.getEpochSecond() - NOON_OF_1_JANUARY_2000) / SECONDS_PER_DAY;
        double anomaly = Math.toRadians((357.529 + 0.98560028 * days) % 360);
        double meanLongitude = Math.toRadians((280.459 + 0.98564736 * days) % 360);
        double ellipse = Math.toRadians(1.915) * StrictMath.sin(anomaly);
        double sinDeclination = 0.3978 * StrictMath.sin(meanLongitude + ellipse);
        double equationOfTime = Math.toRadians(2.466) * StrictMath.sin(2 * (meanLongitude + ellipse)) - ellipse;
        double hourAngle = 2 * Math.PI * (days % 1) + Math.toRadians(longitude) + equationOfTime;
        double north = Math.toRadians(latitude);
        return StrictMath.sin(north) * sinDeclination
                + StrictMath.cos(north) * Math.sqrt(1 - sinDeclination * sinDeclination) * StrictMath.cos(hourAngle);
    }

    /** Global horizontal irradiance under a clear sky, by Haurwitz's model. */
    public double clearSkyWPerM2(Instant time) {
        double height = sinElevation(time);
        return height <= 0 ? 0 : 1098 * height * StrictMath.exp(-0.059 / height);
    }
}
