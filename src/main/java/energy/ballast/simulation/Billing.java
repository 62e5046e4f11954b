package energy.ballast.simulation;

import energy.ballast.model.Market;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Quotes;
import energy.ballast.model.Rates;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Tariff;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.replay.Recording;
import energy.ballast.scheduling.HomePrices;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Who pays what over a replayed period: each household at its own meter, or else the site for all its homes together.
 *
 * @param imbalance null if the site settles at the spot price
 */
record Billing(
        TimeGrid period, TimeGrid quarters, ZoneId zone, List<Meter> meters, Market.@Nullable Imbalance imbalance) {
    /**
     * One bill's terms.
     *
     * @param usualPrice the mean buying price, at which energy is valued that was not bought
     */
    record Meter(Tariff tariff, Rates byQuarter, double usualPrice) {}

    static Billing of(
            Site site, PlanningPolicy.Settlement settlement, TimeGrid period, Quotes published, Timeline filledSpot) {
        TimeGrid quarters = TimeGrid.between(period.start(), period.end(), Tariff.QUARTER_MINUTES);
        HomePrices prices = HomePrices.over(quarters, site.zone(), published);
        Stream<Tariff> tariffs = site.billedByHome()
                ? site.homes().stream().map(home -> Objects.requireNonNull(site.tariffOf(home)))
                : Stream.of(Tariff.ofMarket(site.grid().importFee(), period.stepMinutes()));
        Series spot = Recording.means(filledSpot, period);
        Market market = new Market(Market.Prices.published(spot), 0, 0, spot, null, null);
        return new Billing(
                period,
                quarters,
                site.zone(),
                tariffs.map(tariff -> new Meter(
                                tariff,
                                prices.of(tariff),
                                prices.of(tariff).buy().mean()))
                        .toList(),
                settlement == PlanningPolicy.Settlement.COMMITTED ? market.imbalanceOrDefault() : null);
    }

    /** The place in {@link #meters} of the one that bills a home. */
    int meterOf(int home) {
        return meters.size() == 1 ? 0 : home;
    }

    boolean committed() {
        return imbalance != null;
    }

    double imbalance(int step, double exchangeKwh, double bidKwh) {
        return imbalance == null ? 0 : imbalance.at(step).cost(exchangeKwh - bidKwh);
    }
}
