package energy.ballast.store;

import energy.ballast.model.Bill;
import energy.ballast.model.Price;
import energy.ballast.model.Quotes;
import energy.ballast.model.Tariff;
import energy.ballast.model.Timeline;
import java.time.ZoneId;
import java.util.Optional;

/** Bills what one meter measured, some of which may have no price. Intervals hold kWh, and come in the order of time. */
final class MeterAccount {
    private static final Price FREE = new Price(0, 0);

    private final Tariff tariff;
    private final ZoneId zone;
    private final Quotes quotes;
    private final Bill priced;
    /** Apart from the other, because a peak is charged whether or not its kWh have a price. */
    private final Bill peaks;

    private double carriedPeakCost;
    private double importKwh;
    private double exportKwh;
    private double unpricedKwh;

    MeterAccount(Tariff tariff, ZoneId zone, Quotes quotes) {
        this.tariff = tariff;
        this.zone = zone;
        this.quotes = quotes;
        priced = new Bill(tariff, zone);
        peaks = new Bill(tariff, zone);
    }

    /** Takes the month's highest interval before the first that is added, whose charge is due already. */
    void carryPeak(Timeline.Interval kwh) {
        peaks.add(kwh.start(), kwh.end(), kwh.value(), FREE);
        carriedPeakCost = peaks.peakCost();
    }

    void add(Timeline.Interval kwh) {
        importKwh += Math.max(0, kwh.value());
        exportKwh += Math.max(0, -kwh.value());
        peaks.add(kwh.start(), kwh.end(), kwh.value(), FREE);
        Optional<Price> price = tariff.mean(kwh.start(), kwh.end(), zone, quotes);
        if (price.isPresent()) {
            priced.add(kwh.start(), kwh.end(), kwh.value(), price.get());
        } else {
            unpricedKwh += Math.abs(kwh.value());
        }
    }

    double importKwh() {
        return importKwh;
    }

    double exportKwh() {
        return exportKwh;
    }

    double unpricedKwh() {
        return unpricedKwh;
    }

    double energyCost() {
        return priced.energyCost();
    }

    double addedPeakCost() {
        return peaks.peakCost() - carriedPeakCost;
    }
}
