package energy.ballast.model;

import java.util.Arrays;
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
 * @param limitsByStep null if the limits are the same in every step. Otherwise the two plain limits are their highest
 */
public record Market(
        Prices price,
        double importLimitKw,
        double exportLimitKw,
        Series importFee,
        @Nullable Imbalance imbalance,
        @Nullable Series committedKwh,
        @Nullable Limits limitsByStep) {
    private static final double DEFAULT_IMBALANCE_SHARE = 0.2;

    public Market(
            Prices price,
            double importLimitKw,
            double exportLimitKw,
            Series importFee,
            @Nullable Imbalance imbalance,
            @Nullable Series committedKwh) {
        this(price, importLimitKw, exportLimitKw, importFee, imbalance, committedKwh, null);
    }

    /** The most that the site may import and export in each step. */
    @Internal
    public record Limits(Series importKw, Series exportKw) {}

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
    public record Imbalance(Series shortPremium, Series longDiscount) {
        /** Prices an exchange less its bid. */
        @Internal
        public Price at(int step) {
            return new Price(shortPremium.get(step), -longDiscount.get(step));
        }
    }

    @Internal
    public double importLimitKw(int step) {
        return limitsByStep == null ? importLimitKw : limitsByStep.importKw().get(step);
    }

    @Internal
    public double exportLimitKw(int step) {
        return limitsByStep == null ? exportLimitKw : limitsByStep.exportKw().get(step);
    }

    /** A copy with a limit for each step. Limits that never change are kept as plain numbers. */
    @Internal
    public Market withLimits(Series importKw, Series exportKw) {
        double mostIn = Arrays.stream(importKw.toArray()).max().orElseThrow();
        double mostOut = Arrays.stream(exportKw.toArray()).max().orElseThrow();
        boolean steady = importKw.equals(Series.constant(importKw.size(), mostIn))
                && exportKw.equals(Series.constant(exportKw.size(), mostOut));
        return new Market(
                price,
                mostIn,
                mostOut,
                importFee,
                imbalance,
                committedKwh,
                steady ? null : new Limits(importKw, exportKw));
    }

    /** A copy with other imbalance prices and another committed bid. */
    @Internal
    public Market settledOn(@Nullable Imbalance prices, @Nullable Series bidKwh) {
        return new Market(price, importLimitKw, exportLimitKw, importFee, prices, bidKwh, limitsByStep);
    }

    /** The stated imbalance prices, or 20 % of the size of the central price each way. */
    public Imbalance imbalanceOrDefault() {
        if (imbalance != null) {
            return imbalance;
        }
        Series share = price.central().map(central -> DEFAULT_IMBALANCE_SHARE * Math.abs(central));
        return new Imbalance(share, share);
    }
}
