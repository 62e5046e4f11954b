package energy.ballast.scheduling;

import energy.ballast.forecast.Forecast;
import energy.ballast.model.Draw;
import energy.ballast.model.DrawOutlook;
import energy.ballast.model.GridLimits;
import energy.ballast.model.Internal;
import energy.ballast.model.Layers;
import energy.ballast.model.PlanStep;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Price;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Rates;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Tank;
import energy.ballast.model.Tariff;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.WaterHeater;
import energy.ballast.policy.HomePolicy;
import energy.ballast.policy.Prospect;
import energy.ballast.policy.TankPolicy;
import energy.ballast.policy.Terms;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** What lies ahead of a site's households, from which their policies are made. */
@Internal
public final class Lookahead {
    /** Further ahead, an hour's mean load and price say enough. */
    private static final Duration CLOSE = Duration.ofHours(3);

    /** Where selling pays more than buying, each quarter-hour can earn, so those are kept apart for longer. */
    private static final Duration TRADED = Duration.ofHours(24);

    /** A home that uses this share of a limit is held back by it. */
    private static final double NEARLY = 0.8;

    private final Site site;
    private final Situation situation;
    private final TimeGrid grid;
    private final TimeGrid quarters;
    private final Forecast forecast;
    private final HomePrices prices;
    private final Map<String, ? extends DrawOutlook> draws;

    /** {@code grid} is the forecast's. It begins and ends at whole hours, and holds the situation's time. */
    public Lookahead(
            Site site,
            Situation situation,
            TimeGrid grid,
            Forecast forecast,
            Map<String, ? extends DrawOutlook> draws) {
        this.draws = draws;
        this.site = site;
        this.situation = situation;
        this.grid = grid;
        this.forecast = forecast;
        quarters = TimeGrid.between(grid.start(), grid.end(), Tariff.QUARTER_MINUTES);
        prices = HomePrices.ahead(quarters, site.zone(), situation.quotes());
    }

    /** A policy for each home that has had a price, which lasts until the given time. */
    public Map<String, HomePolicy> policies(Instant until) {
        Map<String, HomePolicy> policies = new HashMap<>();
        for (int index = 0; index < site.homes().size(); index++) {
            Site.Home home = site.homes().get(index);
            if (!HomePrices.neverKnown(site, home, situation.quotes())) {
                policies.put(home.id(), policy(index, situation.now(), until));
            }
        }
        return policies;
    }

    /** Where a home's policy would take its battery between two times, from a level at the first. */
    double endKwh(int index, double startKwh, TimeGrid between) {
        return policy(index, between.start(), between.end()).endKwh(startKwh);
    }

    private HomePolicy policy(int index, Instant from, Instant until) {
        Site.Home home = site.homes().get(index);
        Tariff tariff = Objects.requireNonNull(site.tariffOf(home));
        Rates rates = prices.of(tariff);
        Quantiles netKw = forecast.homes().get(index).netLoadKw();
        int shortest = Math.max(1, tariff.nettingMinutes() / Tariff.QUARTER_MINUTES);
        List<Prospect> ahead = new ArrayList<>();
        int first = quarters.stepAt(from) / shortest * shortest;
        while (first < quarters.steps()) {
            Instant start = quarters.startOf(first);
            Price price = rates.at(first);
            boolean apart = first % 4 != 0
                    || grid.stepMinutes() < 60
                    || start.isBefore(situation.now().plus(price.sell() > price.buy() ? TRADED : CLOSE));
            int count = apart ? shortest : 4;
            ahead.add(prospect(index, tariff, rates, netKw, first, count));
            first += count;
        }
        DrawOutlook taps = draws.get(home.id());
        HomeState state = situation.home(home.id());
        if (home.waterHeater() == null || taps == null || state.reach().tank() == HomeState.Role.IN_LOAD) {
            return HomePolicy.of(state.battery(home), null, ahead, until);
        }
        return withTank(home, home.waterHeater(), taps.awayUntil(state.memory().awayUntil()), state, ahead, until);
    }

    /**
     * The two stores are solved in turn. The battery first meets a tank that heats as it is drawn from; the tank then buys its
     * heat at what that leaves a kWh to cost; and the battery last meets the heating that the tank expects.
     */
    private static HomePolicy withTank(
            Site.Home home,
            WaterHeater heater,
            DrawOutlook taps,
            HomeState state,
            List<Prospect> ahead,
            Instant until) {
        Tank tank = heater.tank();
        List<List<Draw>> draws = ahead.stream()
                .map(step -> taps.in(step.start(), step.minutes()))
                .toList();
        Series evenKw = Series.generate(
                ahead.size(),
                step -> TankKind.thermostatKw(
                        heater, Draw.meanKwh(draws.get(step)) / ahead.get(step).hours()));
        List<Series> heatPrices = HomePolicy.of(state.battery(home), null, plus(ahead, evenKw), Instant.MAX)
                .pricesOfMore(tank.powerKw(), evenKw, state.batteryKwh());
        TankPolicy heating = TankPolicy.of(
                heater,
                IntStream.range(0, ahead.size())
                        .mapToObj(step -> new TankPolicy.Step(
                                ahead.get(step).start(),
                                ahead.get(step).minutes(),
                                heatPrices.get(step),
                                draws.get(step)))
                        .toList(),
                HomePolicy.usualPrice(ahead));
        Series heatingKw = state.tankKwh() == null || !TankKind.isSteered(state)
                ? evenKw
                : heating.expectedKw(Layers.heatKwh(tank, tank.temperatureC(state.tankKwh())));
        return HomePolicy.of(state.battery(home), heating, plus(ahead, heatingKw), until);
    }

    private static List<Prospect> plus(List<Prospect> ahead, Series loadKw) {
        return IntStream.range(0, ahead.size())
                .mapToObj(step -> ahead.get(step).plus(loadKw.get(step)))
                .toList();
    }

    private Prospect prospect(int index, Tariff tariff, Rates rates, Quantiles netKw, int first, int count) {
        Site.Home home = site.homes().get(index);
        Forecast.Home expected = forecast.homes().get(index);
        Instant start = quarters.startOf(first);
        int step = grid.stepAt(start);
        // Among several homes, such limits act through the added price.
        GridLimits limits = site.homes().size() == 1 ? situation.limits() : GridLimits.NONE;
        Instant end = quarters.startOf(first + count);
        double importKw = Math.min(
                site.importLimitKw(home),
                limits.importKw(start, end, netKw.median().get(step)));
        double exportKw = Math.min(
                site.exportLimitKw(home),
                limits.exportKw(start, end, netKw.median().get(step)));
        double addedPrice = 0;
        double floorKwh = 0;
        for (int quarter = first; quarter < first + count; quarter++) {
            PlanStep.Home planned = situation
                    .agenda()
                    .stepOf(quarters.startOf(quarter), home.id(), index)
                    .orElse(null);
            if (planned != null) {
                addedPrice += site.homes().size() == 1 && isAtALimit(planned, importKw, exportKw)
                        ? 0
                        : planned.step().addedPrice() / count;
                floorKwh = Math.max(floorKwh, batteryFloorKwh(planned, quarters.startOf(quarter + 1)));
            }
        }
        Price price = new Price(
                rates.buy().slice(first, first + count).mean() + addedPrice,
                rates.sell().slice(first, first + count).mean() + addedPrice);
        Terms terms = Terms.of(price, importKw, exportKw, home.curtailable());
        if (tariff.peak() != null) {
            terms = terms.withPeak(
                    situation.home(home.id()).memory().freeKw(tariff.peak(), start, site.zone()),
                    tariff.peak().perKwMonth());
        }
        Series outcomesKw = outcomes(netKw, step);
        double loadKw = expected.loadKw().median().get(step);
        double sunniestKw = expected.pvKw() == null ? 0 : expected.pvKw().high().get(step);
        return new Prospect(
                start,
                count * Tariff.QUARTER_MINUTES,
                terms,
                outcomesKw,
                outcomesKw.map(kw -> Math.max(Math.max(0, -kw), Math.min(sunniestKw, loadKw - kw))),
                floorKwh);
    }

    /**
     * The middle of each fifth of the distribution. The outer two are one decile's width further out, because the forecast
     * is of an hour's mean, and the battery meets every minute of it.
     */
    private static Series outcomes(Quantiles netKw, int step) {
        double lowKw = netKw.low().get(step);
        double highKw = netKw.high().get(step);
        if (lowKw == highKw) {
            return Series.of(lowKw);
        }
        return Series.of(
                2 * lowKw - netKw.at(20).get(step),
                netKw.at(30).get(step),
                netKw.median().get(step),
                netKw.at(70).get(step),
                2 * highKw - netKw.at(80).get(step));
    }

    /** Whether a limit holds a home back. That limit's price on top would leave it no reason to use what it may. */
    private static boolean isAtALimit(PlanStep.Home planned, double importKw, double exportKw) {
        double exchangeKw = planned.exchangeKw();
        return planned.step().addedPrice() > 0
                ? exchangeKw >= NEARLY * importKw - PlanStep.IDLE_KW
                : -exchangeKw >= NEARLY * exportKw - PlanStep.IDLE_KW;
    }

    /** The level that a home's battery must have at a time, if that is its step's end; else zero. */
    private static double batteryFloorKwh(PlanStep.Home planned, Instant at) {
        PlanningCase.BatteryStore store = planned.inCase().battery();
        Series floorKwh = store == null ? null : store.floorKwh();
        return floorKwh == null || !at.equals(planned.step().end()) ? 0 : floorKwh.get(planned.index() + 1);
    }
}
