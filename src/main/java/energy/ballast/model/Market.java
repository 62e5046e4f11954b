package energy.ballast.model;

import java.util.Collections;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The grid connection and its prices per kWh, for each step of a horizon.
 *
 * @param imbalance null for the default, see {@link #imbalanceOrDefault()}
 * @param committedKwh the bid already made for the first steps, or null. Exchange above or below it costs the
 *     imbalance prices as well
 */
public record Market(
        Prices price,
        double importLimitKw,
        double exportLimitKw,
        Series importFee,
        @Nullable Imbalance imbalance,
        @Nullable Series committedKwh) {
    private static final double DEFAULT_IMBALANCE_SHARE = 0.2;

    /** Price intervals; {@code estimated} holds the steps that had no published price. */
    public record Prices(Series central, Series low, Series high, SortedSet<Integer> estimated) {
        public Prices {
            estimated = Collections.unmodifiableSortedSet(new TreeSet<>(estimated));
        }

        public static Prices published(Series central) {
            return new Prices(central, central, central, new TreeSet<>());
        }
    }

    /** What each kWh above the bid, and each kWh below it, costs on top of the price. */
    public record Imbalance(Series shortPremium, Series longDiscount) {}

    /** The stated imbalance prices, or 20 % of the size of the central price each way. */
    public Imbalance imbalanceOrDefault() {
        if (imbalance != null) {
            return imbalance;
        }
        Series share = price.central().map(central -> DEFAULT_IMBALANCE_SHARE * Math.abs(central));
        return new Imbalance(share, share);
    }
}
