package energy.ballast.simulation;

import energy.ballast.model.Market;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import org.jspecify.annotations.Nullable;

/**
 * What a site pays besides the spot price. The exchange of all its homes is netted over each step.
 *
 * @param imbalance null if the site settles at the spot price
 * @param usualPrice the mean price and fee, at which energy is valued that was not bought
 */
record Tariff(
        TimeGrid period, Series price, Series importFee, Market.@Nullable Imbalance imbalance, double usualPrice) {
    static Tariff of(Site site, PlanningPolicy.Settlement settlement, TimeGrid period, Timeline prices) {
        Series price = Recording.means(prices, period);
        Series fee = site.grid().importFee().over(period, site.zone());
        Market market = new Market(
                Market.Prices.published(price),
                site.grid().importLimitKw(),
                site.grid().exportLimitKw(),
                fee,
                null,
                null);
        return new Tariff(
                period,
                price,
                fee,
                settlement == PlanningPolicy.Settlement.COMMITTED ? market.imbalanceOrDefault() : null,
                price.mean() + fee.mean());
    }

    boolean committed() {
        return imbalance != null;
    }

    double fee(int step, double exchangeKwh) {
        return importFee.get(step) * Math.max(0, exchangeKwh);
    }

    double imbalance(int step, double exchangeKwh, double bidKwh) {
        if (imbalance == null) {
            return 0;
        }
        return Math.abs(exchangeKwh - bidKwh)
                * (exchangeKwh > bidKwh ? imbalance.shortPremium() : imbalance.longDiscount()).get(step);
    }
}
