package energy.ballast.scheduling;

import energy.ballast.model.Market;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Rates;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Tank;
import energy.ballast.model.Tariff;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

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

    /** The share of their ratings that heaters take while they use up a surplus. */
    private static final double HEATERS_RUNNING = 0.25;

    private final Site site;
    private final Situation situation;
    private final TimeGrid plan;
    private final TimeGrid hours;
    private final TimeGrid past;
    private final int[] slots;
    private final Map<String, DrawOdds> draws;
    private final HomePrices homePrices;
    private @Nullable HeatPrices sitePrices;

    /** What heat costs in each hour if it is imported, and given the odds of a surplus; and what it is usually worth. */
    private record HeatPrices(Series imported, Series likely, double usual, double unmet) {}

    /** For a plan on {@code grid}. */
    HotWaterReserve(Site site, Situation situation, TimeGrid grid) {
        this.site = site;
        this.situation = situation;
        ZoneId zone = site.zone();
        plan = grid;
        hours = TimeGrid.between(
                TimeGrid.stepStart(grid.start(), zone, 60), grid.end().plusSeconds(3600L * HOURS_BEYOND), 60);
        Instant learntUntil = TimeGrid.stepStart(situation.now(), zone, 60);
        past = TimeGrid.between(learntUntil.minus(Duration.ofDays(DAYS_LEARNT)), learntUntil, 60);
        Map<String, double[]> drawnKwh = new LinkedHashMap<>();
        site.homes().stream()
                .filter(home -> home.waterHeater() != null)
                .forEach(home -> drawnKwh.put(
                        home.id(),
                        situation.history().home(home.id()).hotWaterKw().resample(past, KNOWN_SHARE)));
        draws = drawnKwh.isEmpty() ? Map.of() : DrawOdds.learn(drawnKwh, DrawOdds.slots(past, zone));
        slots = DrawOdds.slots(hours, zone);
        homePrices = HomePrices.ahead(hours, zone, situation.quotes());
    }

    Instant now() {
        return situation.now();
    }

    static double heatersKw(Site site) {
        return site.homes().stream()
                .map(Site.Home::waterHeater)
                .filter(Objects::nonNull)
                .mapToDouble(heater -> heater.tank().powerKw())
                .sum();
    }

    private HeatPrices pricesFor(Horizon.Home home, Tank tank) {
        Tariff tariff = site.tariffOf(home.home());
        if (tariff != null) {
            Rates rates = homePrices.of(tariff);
            double base = Math.min(
                    rates.sell().map(Math::abs).mean(),
                    rates.buy().map(Math::abs).mean());
            return heatPrices(
                    rates,
                    importOdds(home.billedKw(), tank.powerKw()),
                    base,
                    rates.buy().map(Math::abs).mean() - base);
        }
        if (sitePrices == null) {
            Series price = pricesAhead(plan, situation.prices(), site.zone());
            Series fee = site.grid().importFee().over(hours, site.zone());
            double recentPrice = Arrays.stream(situation.prices().resample(past, 1))
                    .filter(Double::isFinite)
                    .map(Math::abs)
                    .average()
                    .orElse(price.map(Math::abs).mean());
            Rates rates = new Rates(Series.generate(hours.steps(), hour -> price.get(hour) + fee.get(hour)), price);
            sitePrices = heatPrices(rates, importOdds(home.billedKw(), heatersKw(site)), recentPrice, fee.mean());
        }
        return sitePrices;
    }

    private static HeatPrices heatPrices(Rates rates, double[] importOdds, double meanPrice, double meanFee) {
        double usual = Math.max(LEAST_USUAL_PRICE, meanPrice + meanFee);
        return new HeatPrices(
                rates.buy(),
                Series.generate(
                        importOdds.length,
                        hour -> rates.sell().get(hour)
                                + importOdds[hour]
                                        * (rates.buy().get(hour) - rates.sell().get(hour))),
                usual,
                Math.max(UNMET_PRICES * usual, UNMET_PRICES * meanPrice + UNMET_FEES * meanFee));
    }

    /** The odds, in each hour, that the meter imports while heaters of some rating run. */
    private double[] importOdds(Quantiles netLoadKw, double ratedKw) {
        Collection<Series> quantiles = netLoadKw.byPercent().values();
        Series byStep = Series.generate(
                plan.steps(),
                step -> quantiles.stream()
                                .filter(quantile -> quantile.get(step) > -HEATERS_RUNNING * ratedKw)
                                .count()
                        / (double) quantiles.size());
        double[] odds = Timeline.of(plan, byStep).resample(hours, 0);
        for (int hour = 0; hour < odds.length; hour++) {
            if (Double.isNaN(odds[hour])) {
                odds[hour] = hour < 24 ? 1 : odds[hour - 24];
            }
        }
        return odds;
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
    double[] levelsKwh(Horizon.Home home, Tank tank) {
        DrawOdds odds = Objects.requireNonNull(draws.get(home.home().id()));
        HeatPrices prices = pricesFor(home, tank);
        double[] byHourEnd = heatUpToKwh(tank, odds, prices, prices.imported());
        if (!prices.imported().equals(prices.likely())) {
            // A floor binds whether or not a surplus comes, so it is only what pays in both cases.
            double[] withSurplusKwh = heatUpToKwh(tank, odds, prices, prices.likely());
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

    private double[] heatUpToKwh(Tank tank, DrawOdds odds, HeatPrices prices, Series price) {
        Stock stock = new Stock(tank, prices.unmet());
        double[] costToGo = new double[LEVELS + 1];
        Arrays.setAll(costToGo, level -> -prices.usual() * level * stock.unitKwh);
        double[] reserveKwh = new double[hours.steps()];
        for (int hour = hours.steps() - 1; hour >= 0; hour--) {

            reserveKwh[hour] =
                    tank.minKwh() + stock.worthHoldingKwh(costToGo, price.get(hour) + MARGIN * prices.usual());
            costToGo = stock.hourBefore(costToGo, price.get(hour), odds.in(slots[hour]));
        }
        return reserveKwh;
    }

    /** One tank's heat above its minimum, on a grid of levels. */
    private static final class Stock {
        private final double unmetPrice;
        private final Tank tank;
        private final double unitKwh;

        Stock(Tank tank, double unmetPrice) {
            this.unmetPrice = unmetPrice;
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
