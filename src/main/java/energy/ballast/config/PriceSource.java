package energy.ballast.config;

import energy.ballast.format.Spelling;
import energy.ballast.model.Internal;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where day-ahead prices come from. {@code zone} is a bidding zone or area, as that source names it. */
public sealed interface PriceSource {
    /** Null where the source has only one. */
    @Nullable
    String zone();

    /** The unit of prices that name none, if the site file gives it. */
    @Internal
    default @Nullable String unit() {
        return null;
    }

    /** Which of a supplier's prices; null for the usual ones. */
    @Internal
    default @Nullable String series() {
        return null;
    }

    @Internal
    default boolean holdsVat() {
        String series = series();
        return series != null && Retailer.holdsVat(series);
    }

    @Internal
    default Use use() {
        return Use.PLAIN;
    }

    /**
     * What a tariff does with a file or topic that names no series. Only its content can tell whether it is a supplier's reply.
     *
     * @param vatPercent the tax that the tariff adds, which is first taken out of a reply that holds VAT
     */
    @Internal
    record Use(boolean selling, double vatPercent) {
        public static final Use PLAIN = new Use(false, 0);
    }

    /** No feed: only the prices that were imported. */
    record None() implements PriceSource {
        @Override
        public @Nullable String zone() {
            return null;
        }
    }

    /** A file in any supported format, read again when it changes. {@code unit} is that of prices which name none. */
    record File(
            Path path,
            @Nullable String zone,
            @Nullable String unit,
            @Nullable String series,
            Use use) implements PriceSource {
        public File(Path path, @Nullable String zone) {
            this(path, zone, null, null, Use.PLAIN);
        }
    }

    /** A topic whose payload is any supported format; {@code unit} as for a file. */
    record Mqtt(
            String topic,
            @Nullable String zone,
            @Nullable String unit,
            @Nullable String series,
            Use use) implements PriceSource {
        public Mqtt(String topic, @Nullable String zone) {
            this(topic, zone, null, null, Use.PLAIN);
        }
    }

    /** A web service; {@code baseUrl} is null for its public address. */
    record Web(
            Service service,
            String zone,
            @Nullable URI baseUrl,
            @Nullable Secret token) implements PriceSource {}

    /**
     * A supplier's or a grid company's own service.
     *
     * @param zone the region, area or home, as that service names it
     * @param series which of its prices, or for Octopus the product
     */
    @Internal
    record Retail(
            Retailer retailer,
            @Nullable String zone,
            String series,
            @Nullable URI baseUrl,
            @Nullable Secret token) implements PriceSource {
        /** Null where it is the home's own. */
        @Nullable
        String currency() {
            return switch (retailer) {
                case OCTOPUS -> "GBP";
                case TIBBER -> null;
                case ENERGYZERO, ESIOS -> "EUR";
                case ENERGI_DATA_SERVICE -> series.toUpperCase(Locale.ROOT);
            };
        }

        @Override
        public boolean holdsVat() {
            return retailer == Retailer.OCTOPUS || PriceSource.super.holdsVat();
        }

        /** Whether it holds the network's fees or the supplier's, and so is no market price. */
        public boolean holdsFees() {
            return retailer == Retailer.OCTOPUS
                    || List.of("total", "import", "all_in", "all_in_with_vat").contains(series);
        }
    }

    /** Each with its series: first the one for buying, and last the one for selling. */
    @Internal
    enum Retailer {
        OCTOPUS("Octopus Energy", ""),
        TIBBER("Tibber", "total energy"),
        ENERGYZERO("EnergyZero", "all_in_with_vat all_in base_with_vat base"),
        ESIOS("ESIOS", "import export"),
        ENERGI_DATA_SERVICE("Energi Data Service", "eur dkk eur");

        private final String title;
        private final String series;

        Retailer(String title, String series) {
            this.title = title;
            this.series = series;
        }

        public String title() {
            return title;
        }

        public List<String> series() {
            return List.of(series.split(" ", -1));
        }

        public static boolean holdsVat(String series) {
            return series.equals("total") || series.endsWith("_with_vat");
        }

        /** Whether one of its series is the bare market price. */
        public boolean isDayAhead(String name) {
            return this == ENERGI_DATA_SERVICE || name.equals("energy") || name.equals("base");
        }

        public String code() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** The services that can be asked. */
    enum Service {
        ENTSOE("ENTSO-E"),
        OMIE("OMIE"),
        NORDPOOL("Nord Pool"),
        AWATTAR("aWATTar"),
        ENERGY_CHARTS("Energy-Charts");

        private final String title;

        Service(String title) {
            this.title = title;
        }

        public String title() {
            return title;
        }

        /** Why this service cannot give a zone's prices, if that is known without asking it. */
        public Optional<String> zoneProblem(String name) {
            BiddingZone zone = BiddingZone.of(name);
            boolean iberian = zone.isCalled("PT") || zone.isCalled("ES");
            return Optional.ofNullable(
                    switch (this) {
                        case ENTSOE ->
                            zone.eic().isPresent()
                                    ? null
                                    : Spelling.quote(name)
                                            + " is not a known bidding zone; give a code such as PT, DE-LU or SE3, or the zone's EIC code";
                        case OMIE -> iberian ? null : "OMIE has only the zones PT and ES";
                        case NORDPOOL -> iberian ? "Nord Pool has no prices for PT or ES; use omie or entsoe" : null;
                        case AWATTAR ->
                            zone.isCalled("AT") || zone.isCalled("DE") ? null : "aWATTar has only the zones AT and DE";
                        case ENERGY_CHARTS -> null;
                    });
        }
    }
}
