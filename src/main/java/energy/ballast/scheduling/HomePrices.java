package energy.ballast.scheduling;

import energy.ballast.model.Internal;
import energy.ballast.model.Quotes;
import energy.ballast.model.Rate;
import energy.ballast.model.Rates;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Tariff;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tariffs' prices over one horizon, worked out from the published series and from estimates where those have none. */
@Internal
public final class HomePrices {
    private final TimeGrid grid;
    private final ZoneId zone;
    private final Quotes published;
    private final Supplier<Quotes> fill;
    private final Map<Tariff, Rates> rates = new HashMap<>();
    private @Nullable Quotes filled;

    private HomePrices(TimeGrid grid, ZoneId zone, Quotes published, BiFunction<TimeGrid, Timeline, Series> estimate) {
        this.grid = grid;
        this.zone = zone;
        this.published = published;
        TimeGrid quarters = TimeGrid.between(grid.start(), grid.end(), Tariff.QUARTER_MINUTES);
        fill = () -> published.map(series -> Timeline.of(quarters, estimate.apply(quarters, series)));
    }

    /** With the estimates of a plan. */
    public static HomePrices over(TimeGrid grid, ZoneId zone, Quotes published) {
        return new HomePrices(
                grid,
                zone,
                published,
                (quarters, series) -> PriceOutlook.over(quarters, series, zone).central());
    }

    /** With the estimates for the day beyond the known prices, which only says what stored energy is worth. */
    static HomePrices ahead(TimeGrid grid, ZoneId zone, Quotes published) {
        return new HomePrices(grid, zone, published, (quarters, series) -> PriceOutlook.ahead(quarters, series, zone));
    }

    public Rates of(Tariff tariff) {
        return rates.computeIfAbsent(tariff, unused -> {
            Quotes known = filled == null ? fill.get() : filled;
            filled = known;
            // A supplier that has never answered gets the same guess as a day-ahead price that is missing.
            Map<String, Timeline> bySupplier = new HashMap<>(known.bySupplier());
            tariff.allTerms()
                    .map(Rate.Terms::supplier)
                    .filter(Objects::nonNull)
                    .forEach(name -> bySupplier.putIfAbsent(name, known.spot()));
            return tariff.over(grid, zone, new Quotes(known.spot(), bySupplier));
        });
    }

    /** The steps in which one of a site's tariffs rests on an estimate. */
    public NavigableSet<Integer> estimated(Site site) {
        NavigableSet<Integer> steps = new TreeSet<>();
        tariffs(site).forEach(tariff -> {
            Series buy = tariff.over(grid, zone, published).buy();
            IntStream.range(0, grid.steps())
                    .filter(step -> Double.isNaN(buy.get(step)))
                    .forEach(steps::add);
        });
        return steps;
    }

    /** The tariffs that a site pays by: its homes', or its own market position. */
    static Stream<Tariff> tariffs(Site site) {
        return site.homes().isEmpty()
                ? Stream.of(Tariff.ofMarket(site.grid().importFee(), 0))
                : site.homes().stream().map(home -> payingFor(site, home)).distinct();
    }

    /** Whether a home's prices follow a series that has never had a value. */
    static boolean neverKnown(Site site, Site.Home home, Quotes quotes) {
        return payingFor(site, home)
                .allTerms()
                .anyMatch(terms ->
                        terms.spot() != 0 && quotes.series(terms.supplier()).isEmpty());
    }

    private static Tariff payingFor(Site site, Site.Home home) {
        return Objects.requireNonNullElseGet(
                site.tariffOf(home), () -> Tariff.ofMarket(site.grid().importFee(), 0));
    }
}
