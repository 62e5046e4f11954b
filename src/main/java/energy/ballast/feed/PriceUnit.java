package energy.ballast.feed;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Pattern;

/** What a number in a price file is the price of. Currencies are never converted. */
public enum PriceUnit {
    KWH(0),
    CENT(2),
    MWH(3);

    private static final Pattern CENTS =
            Pattern.compile("\\b(c|ct|cts|(euro? ?)?cents?|centimes?|centimos?|snt|ore|øre|p|pence|rp|gr)\\b|¢");
    private static final Pattern MONEY = Pattern.compile(
            "price|preis|prix|prec[io]|prijs|pris|\\b(per|eur|euros?|gbp|chf|[dns][eok]k|pln|czk)\\b|\\p{Sc}");

    private final int places;

    PriceUnit(int places) {
        this.places = places;
    }

    /** The unit in a label such as {@code eur_per_mwh} or {@code Price (ct/kWh)}. */
    static Optional<PriceUnit> in(String label) {
        String words = Words.of(label);
        if (!isMoney(label)) {
            return Optional.empty();
        }
        boolean cents = CENTS.matcher(words).find();
        if (words.contains("mwh")) {
            return cents ? Optional.empty() : Optional.of(MWH);
        }
        return words.contains("kwh") ? Optional.of(cents ? CENT : KWH) : Optional.empty();
    }

    static boolean isMoney(String label) {
        String words = Words.of(label);
        return MONEY.matcher(words).find()
                || ((label.contains("/") || CENTS.matcher(words).find()) && words.contains("wh"));
    }

    /** Moves the decimal point, because dividing would turn 110.98 into 0.11098000000000001. */
    double perKwh(double price) {
        return BigDecimal.valueOf(price).movePointLeft(places).doubleValue();
    }
}
