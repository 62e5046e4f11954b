package energy.ballast.policy;

import energy.ballast.model.Internal;
import energy.ballast.model.Price;

/**
 * What a home's exchange costs, and what bounds it, for some time. A limit that is not set is infinite.
 *
 * @param curtailable whether the PV is limited when that pays
 * @param freeKw the import up to which the month's peak does not rise
 * @param peakPerKw the charge on each kW above it
 * @param nettedKwh an earlier exchange that the bill nets with this one
 */
@Internal
public record Terms(
        Price price,
        double importLimitKw,
        double exportLimitKw,
        boolean curtailable,
        double freeKw,
        double peakPerKw,
        double nettedKwh) {
    /** Terms without a peak charge or netting. */
    public static Terms of(Price price, double importLimitKw, double exportLimitKw, boolean curtailable) {
        return new Terms(price, importLimitKw, exportLimitKw, curtailable, Double.POSITIVE_INFINITY, 0, 0);
    }

    public Terms withPeak(double newFreeKw, double perKw) {
        return new Terms(price, importLimitKw, exportLimitKw, curtailable, newFreeKw, perKw, nettedKwh);
    }

    public Terms withNetted(double kwh) {
        return new Terms(price, importLimitKw, exportLimitKw, curtailable, freeKw, peakPerKw, kwh);
    }

    /** What one more kWh of surplus earns: nothing, rather than less, if it is curtailed instead. */
    double surplusPrice() {
        if (exportLimitKw == 0) {
            return 0;
        }
        return curtailable ? Math.max(0, price.sell()) : price.sell();
    }

    boolean paysForExport() {
        return surplusPrice() > 0;
    }
}
