package energy.ballast.feed;

import energy.ballast.config.PriceSource;
import energy.ballast.format.Remedy;
import energy.ballast.format.Spelling;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a number in a price file is the price of. Currencies are never converted. */
public enum PriceUnit {
    KWH(0),
    CENT(2),
    MWH(3);

    static final String HOW_TO_STATE =
            "pass --price-unit kwh, cent or mwh; for the daemon, give unit beside the source in the site file";
    static final List<Remedy> REMEDIES = List.of(
            Remedy.of("prices are per kWh", "--price-unit=kwh"),
            Remedy.of("prices are in cents per kWh", "--price-unit=cent"),
            Remedy.of("prices are per MWh", "--price-unit=mwh"));

    private static final Pattern CENTS =
            Pattern.compile("\\b(c|ct|cts|(euro? ?)?cents?|centimes?|centimos?|snt|ore|øre|p|pence|rp|gr)\\b|¢");
    private static final Pattern MONEY = Pattern.compile(
            "price|preis|prix|prec[io]|prijs|pris|\\b(per|eur|euros?|gbp|chf|[dns][eok]k|pln|czk)\\b|\\p{Sc}");

    private final int places;

    PriceUnit(int places) {
        this.places = places;
    }

    /** What the site file says of a file's or a topic's prices. */
    static @Nullable PriceUnit of(PriceSource source) {
        String word = source.unit();
        return word == null ? null : valueOf(word.toUpperCase(Locale.ROOT));
    }

    /** The unit in a label such as {@code eur_per_mwh} or {@code Price (ct/kWh)}. */
    static Optional<PriceUnit> in(String label) {
        String words = Spelling.words(label);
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
        String words = Spelling.words(label);
        return MONEY.matcher(words).find()
                || ((label.contains("/") || CENTS.matcher(words).find()) && words.contains("wh"));
    }

    /** Stricter than {@link #isMoney}, which takes a slash or a "per" beside a unit of energy for one. */
    static boolean namesMoney(String label) {
        String words = Spelling.words(label).replaceAll("\\bper\\b", "");
        return MONEY.matcher(words).find() || CENTS.matcher(words).find();
    }

    /** Moves the decimal point, because dividing would turn 110.98 into 0.11098000000000001. */
    double perKwh(double price) {
        return BigDecimal.valueOf(price).movePointLeft(places).doubleValue();
    }
}
