package energy.ballast.config;

import energy.ballast.format.Range;
import energy.ballast.model.Rate;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The {@code buy} or the {@code sell} of a tariff. */
final class RateKeys {
    /** A table by month, hour and kind of day has 576. */
    private static final int MAX_PERIODS = 1000;

    private static final Type<Double> PER_KWH = Types.number(Range.of(-100_000, 100_000), "per kWh");

    private static final Key<Double> PRICE = Key.optional("price", PER_KWH, "A fixed price, in place of spot and add.");
    private static final Key<Double> SPOT = Key.optional(
            "spot", Types.number(Range.of(0, 10_000), ""), "The factor on the day-ahead price. By default 1.");
    private static final Key<Double> ADD =
            Key.optional("add", PER_KWH, "An amount on top, before tax; it may be negative. By default 0.");
    private static final Key<PriceSource> PRICES = Key.optional(
            "prices", FeedKeys.PRICES.sameAs("prices"), "A supplier's own series, in place of the day-ahead price.");
    private static final Key<Double> MAX = Key.optional("max", PER_KWH, "A cap on the price before tax.");
    private static final Key<Double> VAT =
            Key.optional("vat_percent", Types.number(Range.of(0, 100), "%"), "The tax on the price. By default 0.");
    private static final Key<Double> AT_NEGATIVE_SPOT = Key.optional(
            "at_negative_spot", PER_KWH, "The whole price while the day-ahead price is below zero. No tax is added.");
    private static final Key<List<Setting>> PERIODS = Key.optional(
            "periods",
            KeyBlock.of(
                            block -> block,
                            andTerms(
                                    CalendarKeys.DAYS,
                                    CalendarKeys.MONTHS,
                                    CalendarKeys.FROM,
                                    CalendarKeys.TO,
                                    CalendarKeys.SINCE,
                                    CalendarKeys.UNTIL))
                    .list(0, MAX_PERIODS),
            "Times with other values. The first that matches counts, and takes what it does not state from this block.");

    /** The rate, once the tariff's holidays are known. */
    static Type<Function<Set<LocalDate>, Rate>> rate(boolean buying) {
        return PER_KWH.<Function<Set<LocalDate>, Rate>>map(price -> holidays -> Rate.of(Rate.Terms.fixed(price)))
                .or(KeyBlock.of(
                        block -> holidays -> taxedOnce(
                                rate(block, holidays, buying), block.context().suppliers(), buying),
                        andTerms(PERIODS)));
    }

    private RateKeys() {}

    private static Key<?>[] andTerms(Key<?>... keys) {
        return Stream.concat(Stream.of(PRICE, SPOT, ADD, PRICES, MAX, VAT, AT_NEGATIVE_SPOT), Stream.of(keys))
                .toArray(Key<?>[]::new);
    }

    /** A series that holds VAT has it taken out first, so that the tax falls only on what is added. */
    private static Rate taxedOnce(Rate rate, Suppliers suppliers, boolean buying) {
        UnaryOperator<Rate.Terms> once = terms -> terms.supplier() == null
                ? terms
                : new Rate.Terms(
                        terms.spot() / (suppliers.holdsVat(terms.supplier()) ? 1 + terms.vatPercent() / 100 : 1),
                        terms.add(),
                        suppliers.name(terms.supplier(), new PriceSource.Use(!buying, terms.vatPercent())),
                        terms.max(),
                        terms.vatPercent(),
                        terms.atNegativeSpot());
        return new Rate(
                once.apply(rate.standard()),
                rate.periods().stream()
                        .map(period -> new Rate.Period(period.when(), once.apply(period.terms())))
                        .toList());
    }

    private static Rate rate(Setting block, Set<LocalDate> holidays, boolean buying) {
        Rate.Terms standard = terms(block, Rate.Terms.spotPlus(0), false, buying);
        List<Rate.Period> periods = new ArrayList<>();
        for (Setting period : block.get(PERIODS, List.of())) {
            Rate.When when = CalendarKeys.when(period, !holidays.isEmpty());
            if (periods.stream().anyMatch(earlier -> earlier.when().encloses(when))) {
                period.warn("never counts, because an earlier period matches all of its time; put it first");
            }
            periods.add(new Rate.Period(when, terms(period, standard, block.has(PRICE), buying)));
        }
        Rate rate = new Rate(standard, periods);
        if (block.has(PRICE)
                || followsSeries(block)
                || periods.isEmpty()
                || periods.stream().anyMatch(period -> period.terms().spot() != 0)) {
            return rate;
        }
        if (rate.leavesGaps(!holidays.isEmpty())) {
            block.warn("has no price of its own, so outside its periods it is the bare day-ahead price");
            return rate;
        }
        // The block's own terms never count, and must not make a tariff of fixed prices ask for a price source.
        return new Rate(periods.get(periods.size() - 1).terms(), periods);
    }

    private static boolean followsSeries(Setting block) {
        return block.has(SPOT) || block.has(ADD) || block.has(PRICES);
    }

    private static Rate.Terms terms(Setting block, Rate.Terms inherited, boolean inheritsFixedPrice, boolean buying) {
        Stream.of(PRICE, SPOT, ADD, PRICES, MAX, VAT, AT_NEGATIVE_SPOT).forEach(block::refuseBlank);
        // A fixed price and a formula replace each other whole: neither lends the other its amount.
        Rate.Terms base = inherited;
        if (block.has(PRICE)) {
            Stream.of(SPOT, ADD, PRICES)
                    .filter(block::has)
                    .findFirst()
                    .ifPresent(key -> block.at(key).reject("does not go with price, which is fixed; keep one of them"));
            base = Rate.Terms.fixed(block.get(PRICE));
        } else if (inheritsFixedPrice && followsSeries(block)) {
            if (!block.has(SPOT) && !block.has(PRICES)) {
                block.at(ADD).warn("is added to the day-ahead price, not to the fixed price; to confirm, set spot: 1");
            }
            base = Rate.Terms.spotPlus(0);
        }
        double vatPercent = block.get(VAT, inherited.vatPercent());
        if (block.has(VAT) && vatPercent > 0 && vatPercent < 1) {
            block.at(VAT).reject("is in percent: write 19, not 0.19");
        }
        if (block.has(PRICES) && block.has(SPOT) && block.get(SPOT) == 0) {
            block.at(SPOT).reject("is 0, so the series in prices would never count");
        }
        Suppliers suppliers = block.context().suppliers();
        String supplier = block.has(PRICES)
                ? suppliers.name(
                        block.at(PRICES), (buying ? FeedKeys.BUYING_PRICES : FeedKeys.PRICES).read(block.at(PRICES)))
                : base.supplier();
        // In some countries the network bills apart from Tibber.
        if ((block.has(PRICES) || block.has(ADD))
                && suppliers.source(supplier) instanceof PriceSource.Retail retail
                && retail.holdsFees()
                && retail.retailer() != PriceSource.Retailer.TIBBER
                && block.get(ADD, base.add()) > 0) {
            block.at(block.has(ADD) ? ADD : PRICES)
                    .warn(
                            "adds to a price that already holds its fees; leave out any that the bill does not list apart");
        }
        return new Rate.Terms(
                block.get(SPOT, base.spot()),
                block.get(ADD, base.add()),
                supplier,
                block.has(MAX) ? block.find(MAX) : inherited.max(),
                vatPercent,
                block.has(AT_NEGATIVE_SPOT) ? block.find(AT_NEGATIVE_SPOT) : inherited.atNegativeSpot());
    }
}
