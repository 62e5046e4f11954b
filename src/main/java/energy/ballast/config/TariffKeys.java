package energy.ballast.config;

import energy.ballast.format.Range;
import energy.ballast.format.Spelling;
import energy.ballast.model.Rate;
import energy.ballast.model.Tariff;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A household's tariff, and what must hold between the tariffs of one site. */
final class TariffKeys {
    /** Currencies in which a kWh never costs {@link #MOST_PER_KWH}, and which bills quote in hundredths. */
    private static final Set<String> QUOTED_IN_CENTS = Set.of("EUR", "€", "GBP", "£", "CHF", "USD", "AUD", "CAD");

    private static final double MOST_PER_KWH = 5;

    private static final Key<String> CURRENCY = Key.optional(
            "currency",
            Types.matching("[^\\x00-\\x20\\x7f-\\x9f]{1,8}", "must be up to 8 characters without a space, such as EUR"),
            "For display, such as EUR. Nothing is converted.");
    private static final Key<Function<Set<LocalDate>, Rate>> BUY = Key.required(
            "buy",
            RateKeys.rate(true),
            "What an imported kWh costs: a fixed price, or (spot x price + add) x (1 + VAT).");
    private static final Key<Function<Set<LocalDate>, Rate>> SELL = Key.optional(
            "sell",
            RateKeys.rate(false).sameAs("tariff.buy"),
            "What an exported kWh earns. By default nothing. It may exceed buy.");
    private static final Key<List<LocalDate>> HOLIDAYS =
            Key.optional("holidays", CalendarKeys.DATE.list(0, 1000), "The dates that count as holiday in days.");
    private static final Key<Integer> NETTING = Key.of(
            "netting_minutes",
            Types.oneOf(List.of(0, 15, 30, 60)),
            0,
            "The time within which the bill sets export against import.");
    private static final Key<Double> PER_KW_MONTH = Key.required(
            "per_kw_month", Types.number(Range.of(0, 1_000_000), "per kW"), "The charge for a month, with tax.");
    private static final Key<Double> FREE = Key.of(
            "free_kw", Types.number(Range.of(0, 1000), "kW"), 0.0, "A peak up to this power costs nothing extra.");
    private static final Key<Tariff.Peak> PEAK = Key.optional(
            "peak",
            KeyBlock.of(block -> new Tariff.Peak(block.get(PER_KW_MONTH), block.get(FREE)), PER_KW_MONTH, FREE),
            "A charge on each month's highest quarter-hour of import.");

    static final Type<Stated> TARIFF =
            KeyBlock.of(block -> new Stated(tariff(block), block), CURRENCY, BUY, SELL, HOLIDAYS, NETTING, PEAK);

    /** A tariff, and where it is written. */
    record Stated(Tariff tariff, Setting place) {}

    private TariffKeys() {}

    private static Tariff tariff(Setting block) {
        block.refuseBlank(SELL);
        Set<LocalDate> holidays = Set.copyOf(block.get(HOLIDAYS, List.of()));
        Tariff tariff = new Tariff(
                block.find(CURRENCY),
                block.get(BUY).apply(holidays),
                block.get(SELL, unpaid -> Rate.of(Rate.Terms.fixed(0))).apply(holidays),
                holidays,
                block.get(NETTING),
                block.find(PEAK));
        if (!holidays.isEmpty()
                && Stream.of(tariff.buy(), tariff.sell())
                        .flatMap(rate -> rate.periods().stream())
                        .allMatch(period -> period.when().isEveryDay())) {
            block.at(HOLIDAYS).warn("changes nothing, because no period depends on the day");
        }
        String currency = tariff.currency();
        if ((currency == null || QUOTED_IN_CENTS.contains(currency.toUpperCase(Locale.ROOT)))
                && tariff.allTerms().anyMatch(terms -> Math.abs(terms.add()) > MOST_PER_KWH)) {
            block.warn("has an amount above " + Range.show(MOST_PER_KWH)
                    + " per kWh; if that is in cents, write 0.30 for 30, and otherwise state the currency");
        }
        return tariff;
    }

    /** Checks the tariffs that a site's homes pay, each once, against each other and against the day-ahead source. */
    static void checkTogether(List<Stated> tariffs, PriceSource dayAhead) {
        @Nullable String currency = null;
        for (Stated stated : tariffs) {
            Tariff tariff = stated.tariff();
            if (currency == null) {
                currency = tariff.currency();
            } else if (tariff.currency() != null && !currency.equalsIgnoreCase(tariff.currency())) {
                stated.place()
                        .at(CURRENCY)
                        .reject("differs from another home's " + Spelling.quote(currency)
                                + ", but a site's costs are added up in one currency");
            }
            checkCurrency(stated, dayAhead);
            if (dayAhead instanceof PriceSource.None
                    && !tariff.needsSpot()
                    && tariff.allTerms().anyMatch(terms -> terms.atNegativeSpot() != null)) {
                stated.place().warn("at_negative_spot needs the day-ahead price, and the site has no source of it");
            }
        }
    }

    /** Nothing is converted, so a series in another currency needs the exchange rate in {@code spot}. */
    private static void checkCurrency(Stated stated, PriceSource dayAhead) {
        String currency =
                Objects.requireNonNullElse(stated.tariff().currency(), "").toUpperCase(Locale.ROOT);
        for (Rate.Terms terms : stated.tariff().allTerms().toList()) {
            PriceSource source = terms.supplier() == null
                    ? dayAhead
                    : stated.place().context().suppliers().source(terms.supplier());
            String quoted = source instanceof PriceSource.Retail retail
                    ? retail.currency()
                    : source instanceof PriceSource.Web ? "EUR" : null;
            // A pound is too near a euro to tell a rate from a loss factor. A crown is not.
            boolean unconverted =
                    QUOTED_IN_CENTS.contains(currency) ? terms.spot() == 1 : terms.spot() > 0 && terms.spot() < 2;
            if (quoted == null || quoted.equals(currency) || !currency.matches("[A-Z]{3}") || !unconverted) {
                continue;
            }
            Setting place = stated.place().at(CURRENCY);
            if (currency.equals("DKK")
                    && source instanceof PriceSource.Retail retail
                    && retail.series().equals("eur")) {
                place.reject("is DKK, but Energi Data Service is asked for euros; give that source series: dkk");
            } else {
                place.warn("is " + currency + ", but a price that it follows comes in " + quoted
                        + ", and nothing is converted; put the exchange rate into spot");
            }
            return;
        }
    }
}
