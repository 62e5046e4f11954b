package energy.ballast.forecast;

import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A run of whole local hours, with all that the models know of each besides the homes' own measurements. */
final class Hours {
    static final int PER_DAY = 24;
    static final int TEMPERATURE_TERMS = 6;

    private static final int WEEK = 7 * PER_DAY;
    private static final double KNOWN_SHARE = 0.5;
    private static final double HEATING_BELOW_C = 14;
    private static final double COOLING_ABOVE_C = 22;
    private static final double TEMPERATURE_UNIT_C = 5;
    /** Added to the clear sky before dividing by it, so that dawn, dusk and a low sun on a tilted roof stay tame. */
    private static final double TWILIGHT_W_PER_M2 = 150;

    private final TimeGrid grid;
    private final LocalDateTime[] local;
    private final double[] clearSkyByQuarter;
    private final double[] irradianceWPerM2;
    private final double[][] temperatureTerms;

    Hours(Site site, Weather weather, TimeGrid grid) {
        this.grid = grid;
        local = new LocalDateTime[grid.steps()];
        Arrays.setAll(local, hour -> LocalDateTime.ofInstant(grid.startOf(hour), site.zone()));
        Sun sun = new Sun(site.latitude(), site.longitude());
        clearSkyByQuarter = new double[4 * grid.steps()];
        Arrays.setAll(
                clearSkyByQuarter, quarter -> sun.clearSkyWPerM2(grid.start().plusSeconds(900L * quarter + 450)));
        irradianceWPerM2 = means(weather.irradianceWPerM2());
        double[] temperatureC = weather.temperatureC()
                .resample(new TimeGrid(grid.startOf(-WEEK), 60, WEEK + grid.steps()), KNOWN_SHARE);
        temperatureTerms = new double[grid.steps()][];
        Arrays.setAll(temperatureTerms, hour -> temperatureTerms(temperatureC, WEEK + hour));
    }

    TimeGrid grid() {
        return grid;
    }

    int count() {
        return grid.steps();
    }

    int hourOfDay(int hour) {
        return local[hour].getHour();
    }

    LocalDate date(int hour) {
        return local[hour].toLocalDate();
    }

    boolean isWeekend(int hour) {
        return local[hour].getDayOfWeek().compareTo(DayOfWeek.SATURDAY) >= 0;
    }

    /** Each hour's mean, or NaN where less than half of the hour is known. */
    double[] means(Timeline timeline) {
        return timeline.resample(grid, KNOWN_SHARE);
    }

    double clearSkyWPerM2(int hour) {
        return clearSkyWPerM2(4 * hour, 4);
    }

    private double clearSkyWPerM2(int firstQuarter, int quarters) {
        double sum = 0;
        for (int quarter = firstQuarter; quarter < firstQuarter + quarters; quarter++) {
            sum += clearSkyByQuarter[quarter];
        }
        return sum / quarters;
    }

    /** What PV output is divided by to make days with different suns comparable. */
    double sunScale(int hour) {
        return clearSkyWPerM2(hour) + TWILIGHT_W_PER_M2;
    }

    /** The sun in one step of a finer grid, relative to the whole hour that holds it. */
    double sunShare(TimeGrid steps, int step) {
        Instant start = steps.startOf(step);
        int quarter = (int) (Duration.between(grid.start(), start).toMinutes() / 15);
        int quarters = Math.max(1, Math.min(steps.stepMinutes() / 15, 4 - quarter % 4));
        return (clearSkyWPerM2(quarter, quarters) + TWILIGHT_W_PER_M2) / sunScale(quarter / 4);
    }

    /** The forecast irradiance, or NaN. */
    double irradianceWPerM2(int hour) {
        return Math.max(0, irradianceWPerM2[hour]);
    }

    double[] temperatureTerms(int hour) {
        return temperatureTerms[hour];
    }

    /**
     * A linear spline in the temperature, less its value a day before and less its mean over the week before. The
     * lagged loads already hold the effect of past temperatures, so only a change is news, and zero is "no news".
     */
    private static double[] temperatureTerms(double[] temperatureC, int now) {
        double[] terms = new double[TEMPERATURE_TERMS];
        if (Double.isNaN(temperatureC[now])) {
            return terms;
        }
        double[] today = spline(temperatureC[now]);
        int[] known = IntStream.rangeClosed(1, 7)
                .map(days -> now - PER_DAY * days)
                .filter(then -> !Double.isNaN(temperatureC[then]))
                .toArray();
        for (int then : known) {
            double[] before = spline(temperatureC[then]);
            for (int term = 0; term < today.length; term++) {
                double change = (today[term] - before[term]) / TEMPERATURE_UNIT_C;
                terms[term] += change / known.length;
                terms[today.length + term] += then == known[0] ? change : 0;
            }
        }
        return terms;
    }

    private static double[] spline(double temperatureC) {
        return new double[] {
            temperatureC, Math.max(0, HEATING_BELOW_C - temperatureC), Math.max(0, temperatureC - COOLING_ABOVE_C)
        };
    }
}
