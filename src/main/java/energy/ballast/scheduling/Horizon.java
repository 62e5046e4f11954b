package energy.ballast.scheduling;

import energy.ballast.forecast.Forecast;
import energy.ballast.model.Market;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Rates;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Tariff;
import energy.ballast.model.TimeGrid;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a case is built from.
 *
 * @param habits null for the paper's plain problem, in which tanks keep no reserve and no hygiene cycle
 */
record Horizon(
        Site site,
        TimeGrid grid,
        Forecast forecast,
        Market market,
        HomePrices prices,
        @Nullable Habits habits) {
    /** What a gateway knows beyond a forecast: the time, and its households' habits. */
    record Habits(Instant now, HotWaterHabits hotWater) {}

    /** One home's part, with its stores as they will be at the horizon's start. */
    record Home(Horizon horizon, Site.Home home, Forecast.Home forecast, HomeState state) {
        TimeGrid grid() {
            return horizon.grid;
        }

        /** An equal share of the site's import limit. */
        double siteShareKw(int step) {
            return horizon.market.importLimitKw(step) / horizon.site.homes().size();
        }

        /** The prices at the meter that bills the home: its own, or the site's. */
        Rates rates() {
            Tariff tariff = horizon.site.tariffOf(home);
            return tariff == null ? Rates.of(horizon.market) : horizon.prices.of(tariff);
        }

        /** The load less the PV at that meter. */
        private Quantiles billedKw() {
            return horizon.site.billedByHome() ? forecast.netLoadKw() : horizon.forecast.netLoadKw();
        }

        /** What one more kWh will probably cost in each step. */
        Series likelyPrice() {
            Rates rates = rates();
            Series netKw = billedKw().median();
            return Series.generate(netKw.size(), step -> (netKw.get(step) < 0 ? rates.sell() : rates.buy()).get(step));
        }
    }
}
