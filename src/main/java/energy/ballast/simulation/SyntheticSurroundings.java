package energy.ballast.simulation;

import energy.ballast.forecast.DefaultProfile;
import energy.ballast.forecast.Sun;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.model.WaterHeater;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.SplittableRandom;

/** Invented load, sun, hot water and prices. They depend on the home's id and the hour alone, so every run agrees. */
final class SyntheticSurroundings implements Surroundings {
    /** A day in a market with much solar power: cheap at noon, dear in the evening. Per kWh, by local hour. */
    private static final Series PRICE_SHAPE = Series.of(
            0.095, 0.085, 0.078, 0.074, 0.075, 0.086, 0.118, 0.152, 0.141, 0.096, 0.058, 0.034, 0.022, 0.018, 0.021,
            0.036, 0.067, 0.112, 0.171, 0.218, 0.231, 0.184, 0.137, 0.108);
    /** Hot water comes in bursts: a draw in one hour of three, at three times the mean. */
    private static final double DRAW_CHANCE = 1 / 3.0;

    private final ZoneId zone;
    private final Sun sun;

    SyntheticSurroundings(Site site) {
        zone = site.zone();
        sun = new Sun(site.latitude(), site.longitude());
    }

    @Override
    public Demand demand(Site.Home home, Instant time) {
        ZonedDateTime local = time.atZone(zone).truncatedTo(ChronoUnit.HOURS);
        SplittableRandom ofHome = random(home.id(), 0);
        SplittableRandom ofHour = random(home.id(), local.toEpochSecond());
        double loadKw = DefaultProfile.loadKw(local.getHour())
                * ofHome.nextDouble(0.7, 1.6)
                * Math.exp(0.3 * ofHour.nextGaussian());
        double clearness =
                random("sky", local.toLocalDate().toEpochDay()).nextDouble(0.55, 1) * ofHour.nextDouble(0.9, 1);
        double pvKw = DefaultProfile.pvKw(
                home.pvKwp(),
                clearness * sun.clearSkyWPerM2(local.plusMinutes(30).toInstant()));
        WaterHeater heater = home.waterHeater();
        boolean drawn = ofHour.nextDouble() < DRAW_CHANCE;
        double hotWaterKw = heater == null || !drawn
                ? 0
                : DefaultProfile.dailyDrawKwh(heater.tank())
                        * DefaultProfile.drawShare(local.getHour())
                        * ofHour.nextDouble(0.5, 1.5)
                        / DRAW_CHANCE;
        return new Demand(loadKw, pvKw, hotWaterKw);
    }

    @Override
    public Timeline prices(Instant from, Instant to) {
        TimeGrid hours = TimeGrid.between(from, to, 60);
        return Timeline.of(hours, Series.generate(hours.steps(), hour -> {
            ZonedDateTime local = hours.startOf(hour).atZone(zone);
            double level = random("market", local.toLocalDate().toEpochDay()).nextDouble(0.85, 1.15);
            return Math.round(1e5
                            * PRICE_SHAPE.get(local.getHour())
                            * level
                            * random("price", local.toEpochSecond()).nextDouble(0.95, 1.05))
                    / 1e5;
        }));
    }

    private static SplittableRandom random(String subject, long when) {
        return new SplittableRandom(new SplittableRandom(subject.hashCode()).nextLong() + 31 * when);
    }
}
