package energy.ballast.scheduling;

import energy.ballast.model.Market;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Tank;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The heat that a tank should hold against bursts of use, which a plan on expected draws does not see.
 *
 * <p>It is a stock problem. Heat bought now may be dearer than later, and a kWh that is missing at the tap costs many
 * times its price. A dynamic programme over hours, with the odds of the home's own draws, gives the level up to which
 * heating pays in each hour. The reserve is therefore high before the morning's showers, and low in a price peak.
 */
final class HotWaterReserve {
    /** Twelve weeks hold a few dozen large draws, and still follow the seasons. */
    private static final int DAYS_LEARNT = 84;

    private static final double KNOWN_SHARE = 0.75;
    private static final int HOURS_BEYOND = 24;
    private static final int LEVELS = 24;

    /** What a missing kWh costs, in mean prices plus mean fees. Set so that just under 1 % of the demand goes unmet. */
    private static final double UNMET_PRICES = 8;

    private static final double UNMET_FEES = 11;

    /** Heat must pay by this share of the usual price to be required, so that the planner is left to choose among equal hours. */
    private static final double MARGIN = 0.002;

    /** Keeps the reserve where energy is free. */
    private static final double LEAST_USUAL_PRICE = 0.01;

    private final TimeGrid plan;
    private final TimeGrid hours;
    private final int[] slots;
    private final Map<String, DrawOdds> draws;
    private final double[] importPrice;
    private final double[] likelyPrice;
    private final double usualPrice;
    private final double unmetPrice;

    /** For a plan on {@code grid}, in each step of which the site is likely to import with the given odds. */
    HotWaterReserve(Site site, Situation situation, TimeGrid grid, Series importOdds) {
        ZoneId zone = site.zone();
        plan = grid;
        hours = TimeGrid.between(
                TimeGrid.stepStart(grid.start(), zone, 60), grid.end().plusSeconds(3600L * HOURS_BEYOND), 60);
        Instant learntUntil = TimeGrid.stepStart(situation.now(), zone, 60);
        TimeGrid past = TimeGrid.between(learntUntil.minus(Duration.ofDays(DAYS_LEARNT)), learntUntil, 60);
        Map<String, double[]> drawnKwh = new LinkedHashMap<>();
        site.homes().stream()
                .filter(home -> home.waterHeater() != null)
                .forEach(home -> drawnKwh.put(
                        home.id(),
                        situation.history().home(home.id()).hotWaterKw().resample(past, KNOWN_SHARE)));
        draws = DrawOdds.learn(drawnKwh, DrawOdds.slots(past, zone));
        slots = DrawOdds.slots(hours, zone);
        Series price = pricesAhead(grid, situation.prices(), zone);
        Series fee = site.grid().importFee().over(hours, zone);
        double[] odds = Timeline.of(grid, importOdds).resample(hours, 0);
        importPrice = new double[hours.steps()];
        likelyPrice = new double[hours.steps()];
        for (int hour = 0; hour < odds.length; hour++) {
            if (Double.isNaN(odds[hour])) {
                odds[hour] = hour < 24 ? 1 : odds[hour - 24];
            }
            importPrice[hour] = price.get(hour) + fee.get(hour);
            likelyPrice[hour] = price.get(hour) + odds[hour] * fee.get(hour);
        }
        double recentPrice = Arrays.stream(situation.prices().resample(past, 1))
                .filter(Double::isFinite)
                .map(Math::abs)
                .average()
                .orElse(price.map(Math::abs).mean());
        usualPrice = Math.max(LEAST_USUAL_PRICE, recentPrice + fee.mean());
        unmetPrice = Math.max(UNMET_PRICES * usualPrice, UNMET_PRICES * recentPrice + UNMET_FEES * fee.mean());
    }

    /** Beyond the plan, the day before is a better guess than the week before: a jump in level would look like a reason to store. */
    private Series pricesAhead(TimeGrid grid, Timeline published, ZoneId zone) {
        Market.Prices outlook =
                PriceOutlook.over(new TimeGrid(hours.startOf(-24), 60, hours.steps() + 24), published, zone);
        double[] price = outlook.central().toArray();
        for (int hour : outlook.estimated().tailSet(24 + hours.stepAt(grid.end()))) {
            price[hour] = price[hour - 24];
        }
        return Series.of(price).slice(24, price.length);
    }

    /** The reserve at each of the plan's steps + 1 levels for one home's tank. */
    double[] levelsKwh(String homeId, Tank tank) {
        DrawOdds odds = Objects.requireNonNull(draws.get(homeId));
        double[] byHourEnd = heatUpToKwh(tank, odds, importPrice);
        if (!Arrays.equals(importPrice, likelyPrice)) {
            // A floor binds whether or not a surplus comes, so it is only what pays in both cases.
            double[] withSurplusKwh = heatUpToKwh(tank, odds, likelyPrice);
            Arrays.setAll(byHourEnd, hour -> Math.min(byHourEnd[hour], withSurplusKwh[hour]));
        }
        double[] levels = new double[plan.steps() + 1];
        levels[0] = tank.minKwh();
        for (int level = 1; level < levels.length; level++) {
            Instant time = plan.startOf(level);
            int hour = hours.stepAt(time.minusSeconds(1));
            // A rise is due only by the hour's end, which leaves the planner the choice of its cheapest quarters.
            boolean due = hour == 0 || time.equals(hours.startOf(hour + 1));
            levels[level] = due ? byHourEnd[hour] : Math.min(byHourEnd[hour - 1], byHourEnd[hour]);
        }
        return levels;
    }

    private double[] heatUpToKwh(Tank tank, DrawOdds odds, double[] price) {
        Stock stock = new Stock(tank);
        double[] costToGo = new double[LEVELS + 1];
        Arrays.setAll(costToGo, level -> -usualPrice * level * stock.unitKwh);
        double[] reserveKwh = new double[hours.steps()];
        for (int hour = hours.steps() - 1; hour >= 0; hour--) {

            reserveKwh[hour] = tank.minKwh() + stock.worthHoldingKwh(costToGo, price[hour] + MARGIN * usualPrice);
            costToGo = stock.hourBefore(costToGo, price[hour], odds.in(slots[hour]));
        }
        return reserveKwh;
    }

    /** One tank's heat above its minimum, on a grid of levels. */
    private final class Stock {
        private final Tank tank;
        private final double unitKwh;

        Stock(Tank tank) {
            this.tank = tank;
            unitKwh = Math.max(1e-9, tank.maxKwh() - tank.minKwh()) / LEVELS;
        }

        double worthHoldingKwh(double[] costToGo, double price) {
            int best = 0;
            for (int level = 1; level <= LEVELS; level++) {
                if (price * (level - best) * unitKwh + costToGo[level] < costToGo[best]) {
                    best = level;
                }
            }
            return best * unitKwh;
        }

        /** The expected cost from each level an hour earlier, if the element runs as control runs it: below the target, and under a draw that would empty the tank within the hour in spite of it. */
        double[] hourBefore(double[] costToGo, double price, List<DrawOdds.Draw> possible) {
            double targetKwh = worthHoldingKwh(costToGo, price);
            double lossShare = 1 - tank.keep(1);
            double[] before = new double[LEVELS + 1];
            for (DrawOdds.Draw draw : possible) {
                for (int level = 0; level <= LEVELS; level++) {
                    double heldKwh = level * unitKwh;
                    double outKwh = draw.kwh() + lossShare * (tank.minKwh() + heldKwh);
                    double heatedKwh = heatedKwh(heldKwh - Math.max(targetKwh, outKwh - tank.powerKw()), outKwh);
                    double leftKwh = heldKwh - outKwh + heatedKwh;
                    before[level] += draw.odds() * (price * heatedKwh + costFrom(costToGo, leftKwh));
                }
            }
            return before;
        }

        private double heatedKwh(double aboveTargetKwh, double outKwh) {
            if (aboveTargetKwh <= 0) {
                return Math.min(tank.powerKw(), outKwh - aboveTargetKwh);
            }
            return aboveTargetKwh >= outKwh ? 0 : Math.min(tank.powerKw(), outKwh) * (1 - aboveTargetKwh / outKwh);
        }

        private double costFrom(double[] costToGo, double heldKwh) {
            if (heldKwh <= 0) {
                return costToGo[0] - heldKwh * unmetPrice;
            }
            double position = heldKwh / unitKwh;
            int below = Math.min(LEVELS - 1, (int) position);
            return costToGo[below] + (position - below) * (costToGo[below + 1] - costToGo[below]);
        }
    }
}
