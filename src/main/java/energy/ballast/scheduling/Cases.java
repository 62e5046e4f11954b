package energy.ballast.scheduling;

import energy.ballast.forecast.Forecast;
import energy.ballast.model.Connection;
import energy.ballast.model.GridLimits;
import energy.ballast.model.Internal;
import energy.ballast.model.Market;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Quotes;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Tariff;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Builds the planning case of one horizon from a forecast, prices and the stores' levels at its start. */
public final class Cases {
    private final Site site;
    private final TimeGrid grid;
    private final Forecast forecast;
    private final HomePrices prices;
    private final Market market;

    Cases(Site site, TimeGrid grid, Forecast forecast, Quotes quotes, GridLimits limits) {
        this.site = site;
        this.grid = grid;
        this.forecast = forecast;
        prices = HomePrices.over(grid, site.zone(), quotes);
        market = limits.appliedTo(
                new Market(
                        marketPrices(PriceOutlook.over(grid, quotes.spot(), site.zone())),
                        site.grid().importLimitKw(),
                        site.grid().exportLimitKw(),
                        site.grid().importFee().over(grid, site.zone()),
                        null,
                        null),
                grid,
                forecast.netLoadKw().median());
    }

    /** The paper's problem for a forecast: every store starts at its level in {@code levels}, and ends there or above. */
    public static PlanningCase plain(
            Site site, TimeGrid grid, Forecast forecast, Timeline prices, Map<String, HomeState> levels) {
        return plain(site, grid, forecast, Quotes.of(prices), levels);
    }

    /** The same, for tariffs that follow suppliers' series. */
    @Internal
    public static PlanningCase plain(
            Site site, TimeGrid grid, Forecast forecast, Quotes quotes, Map<String, HomeState> levels) {
        return new Cases(site, grid, forecast, quotes, GridLimits.NONE).build(levels, null);
    }

    /** The problem that a gateway solves: tanks also keep their reserve and their hygiene cycle. */
    PlanningCase withReserves(Horizon.Habits habits, Map<String, HomeState> levels) {
        return build(levels, habits);
    }

    /** Homes that need no day-ahead price get no guess of it: their own buying price stands in where it is missing. */
    private Market.Prices marketPrices(Market.Prices spot) {
        if (!site.billedByHome()) {
            return spot;
        }
        SortedSet<Integer> estimated = prices.estimated(site);
        if (HomePrices.tariffs(site).anyMatch(Tariff::needsSpot)) {
            return new Market.Prices(spot.central(), spot.low(), spot.high(), estimated);
        }
        Series buy =
                prices.of(HomePrices.tariffs(site).findFirst().orElseThrow()).buy();
        Series central = Series.generate(
                grid.steps(), step -> (spot.estimated().contains(step) ? buy : spot.central()).get(step));
        return new Market.Prices(central, central, central, estimated);
    }

    private PlanningCase build(Map<String, HomeState> levels, Horizon.@Nullable Habits habits) {
        Horizon horizon = new Horizon(site, grid, forecast, market, prices, habits);
        List<PlanningCase.Home> homes = new ArrayList<>();
        Quantiles netLoadKw = forecast.netLoadKw();
        for (Site.Home home : site.homes()) {
            Forecast.Home expected = forecast.homes().get(homes.size());
            Horizon.Home part =
                    new Horizon.Home(horizon, home, expected, levels.getOrDefault(home.id(), HomeState.UNKNOWN));
            Quantiles loadKw = expected.loadKw();
            for (DeviceKind kind : DeviceKind.all()) {
                Series unplannedKw = kind.unplannedKw(part);
                loadKw = plus(loadKw, unplannedKw, 0);
                netLoadKw = plus(netLoadKw, unplannedKw, Double.NEGATIVE_INFINITY);
            }
            PlanningCase.Home inCase = new PlanningCase.Home(
                    home.id(), loadKw, expected.pvKw(), null, null, expected.defaultProfile(), connection(part), false);
            for (DeviceKind kind : DeviceKind.all()) {
                inCase = kind.addTo(inCase, part);
            }
            homes.add(inCase);
        }
        // A household alone has one exchange, and the site's limits must see the same load as its bill.
        boolean alone = site.billedByHome() && homes.size() == 1;
        return new PlanningCase(
                grid,
                PlanningCase.Boundary.MEASURED,
                market,
                null,
                alone ? ownNetLoad(homes.get(0)) : netLoadKw,
                homes);
    }

    private Quantiles ownNetLoad(PlanningCase.Home home) {
        SortedMap<Integer, Series> byPercent =
                new TreeMap<>(Objects.requireNonNull(home.loadKw()).byPercent());
        byPercent.replaceAll((percent, loadKw) -> Series.generate(grid.steps(), step -> home.netKw(percent, step)));
        return new Quantiles(byPercent);
    }

    private Connection connection(Horizon.Home part) {
        Site.Home home = part.home();
        Tariff tariff = site.tariffOf(home);
        Tariff.Peak peak = tariff == null ? null : tariff.peak();
        return new Connection(
                tariff == null ? null : part.rates(),
                peak == null
                        ? null
                        : new Connection.Peak(
                                peak.perKwMonth(),
                                Series.generate(
                                        grid.steps(),
                                        step -> part.state().memory().freeKw(peak, grid.startOf(step), site.zone()))),
                limit(home.importLimitKw()),
                limit(home.exportLimitKw()));
    }

    private @Nullable Series limit(double limitKw) {
        return Double.isFinite(limitKw) ? Series.constant(grid.steps(), limitKw) : null;
    }

    private static Quantiles plus(Quantiles loadKw, @Nullable Series moreKw, double leastKw) {
        return moreKw == null
                ? loadKw
                : loadKw.map(kw ->
                        Series.generate(kw.size(), step -> Math.max(leastKw, kw.get(step) + moreKw.get(step))));
    }
}
