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
    /** A load beyond the import limit is worth avoiding at many times any usual price. */
    private static final double OVERLOAD_PRICES = 10;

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

    /** What each kWh of one more load costs a home without a battery, which draws {@code netKw} for some hours. */
    public double priceOfMore(double moreKw, double netKw, double pvKw, double hours) {
        return (cost(netKw + moreKw, pvKw, hours) - cost(netKw, pvKw, hours)) / (moreKw * hours);
    }

    /** The cost of an exchange that curtailing {@code pvKw} could raise, where that is allowed and pays. */
    double cost(double freeExchangeKw, double pvKw, double hours) {
        double exchangeKw = Math.max(-exportLimitKw, freeExchangeKw);
        double cost = bill(exchangeKw, hours);
        if (!curtailable) {
            return cost;
        }
        double mostKw = Math.max(exchangeKw, Math.min(freeExchangeKw + pvKw, Math.min(importLimitKw, freeKw)));
        return Math.min(cost, Math.min(bill(Math.max(exchangeKw, Math.min(0, mostKw)), hours), bill(mostKw, hours)));
    }

    private double bill(double exchangeKw, double hours) {
        return price.cost(nettedKwh + hours * exchangeKw)
                + OVERLOAD_PRICES * Math.abs(price.buy()) * hours * Math.max(0, exchangeKw - importLimitKw)
                + peakPerKw * Math.max(0, exchangeKw - freeKw);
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
