package energy.ballast.config;

import energy.ballast.config.PriceSource.Retailer;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The keys of the sources that are suppliers' own. */
final class RetailKeys {
    static final String[] SOURCES =
            Stream.of(Retailer.values()).map(Retailer::code).toArray(String[]::new);

    private static final List<String> SPANISH_ZONES =
            List.of("es", "mainland", "canaries", "balearics", "ceuta", "melilla");

    static final Key<String> PRODUCT = Key.required(
                    "product",
                    Types.matching("[A-Za-z0-9-]{3,60}", "must be a product code, such as AGILE-24-10-01"),
                    "The product code, such as AGILE-24-10-01 or, for selling, AGILE-OUTGOING-19-05-13.")
            .onlyFor("octopus");
    static final Key<String> REGION = Key.required(
                    "region",
                    Types.matching("[A-HJ-NPa-hj-np]", "must be one letter from A to P, without I and O"),
                    "The letter that ends the tariff code.")
            .onlyFor("octopus");
    static final Key<String> HOME = Key.optional(
                    "home_id",
                    Types.matching("[A-Za-z0-9-]{1,64}", "must be the id that Tibber gives the home"),
                    "Which home of the account, if it has several.")
            .onlyFor("tibber");
    static final Key<String> SERIES = Key.optional(
                    "series",
                    Types.word(Stream.of(Retailer.values())
                            .skip(1)
                            .flatMap(one -> one.series().stream())
                            .distinct()
                            .toArray(String[]::new)),
                    "Which of a supplier's prices. By default, under buy what the customer pays, and elsewhere the market's or the export price.")
            .onlyFor("file", "mqtt", "tibber", "energyzero", "esios", "energi-data-service");

    private RetailKeys() {}

    static PriceSource.Retail read(Setting block, Retailer retailer, boolean buying) {
        List<String> all = retailer.series();
        String series = retailer == Retailer.OCTOPUS
                ? block.get(PRODUCT).toUpperCase(Locale.ROOT)
                : block.get(SERIES, all.get(buying ? 0 : all.size() - 1));
        if (retailer != Retailer.OCTOPUS && !all.contains(series)) {
            block.at(SERIES)
                    .reject("for " + retailer.code() + " is one of " + String.join(", ", new LinkedHashSet<>(all)));
        }
        if (series.matches("E-[12]R-.*")) {
            block.at(PRODUCT)
                    .reject(
                            "is a tariff code; leave out its first five characters, and give its last letter as region");
        }
        Secret token = retailer == Retailer.TIBBER || series.equals("export")
                ? block.get(FeedKeys.TOKEN)
                : block.find(FeedKeys.TOKEN);
        if (token != null && !token.reveal().matches("[!-~]*")) {
            block.at(FeedKeys.TOKEN).reject("has a space or another character that no token has");
        }
        return new PriceSource.Retail(retailer, zone(block, retailer), series, block.find(FeedKeys.BASE_URL), token);
    }

    private static @Nullable String zone(Setting block, Retailer retailer) {
        return switch (retailer) {
            case OCTOPUS -> block.get(REGION).toUpperCase(Locale.ROOT);
            case TIBBER -> block.find(HOME);
            case ENERGYZERO -> null;
            case ESIOS ->
                block.has(FeedKeys.ZONE) ? block.at(FeedKeys.ZONE).node().word(SPANISH_ZONES) : null;
            case ENERGI_DATA_SERVICE ->
                block.at(FeedKeys.ZONE).node().word(List.of("dk1", "dk2")).toUpperCase(Locale.ROOT);
        };
    }
}
