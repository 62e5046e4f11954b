package energy.ballast.simulation;

import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.feed.HistoryFolder;
import energy.ballast.feed.ReadOptions;
import energy.ballast.format.BadInputException;
import energy.ballast.model.Battery;
import energy.ballast.model.ImportFee;
import energy.ballast.model.Internal;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Site;
import energy.ballast.model.Tank;
import energy.ballast.model.Timeline;
import energy.ballast.model.WaterHeater;
import energy.ballast.model.Weather;
import energy.ballast.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a demo plays: a site, its surroundings, and the days that it has. */
public final class DemoScene {
    static final int PAST_DAYS = 28;
    /** A day in spring, so that the sun has a part to play. */
    private static final LocalDate SYNTHETIC_DAY = LocalDate.of(2026, 4, 14);

    private static final String HOUSEHOLD = """
    site: {id: demo, timezone: Europe/Berlin, latitude: 52.5, longitude: 13.4}
    tariff: {currency: EUR, buy: {add: 0.17, vat_percent: 19}, sell: 0.08}
    homes:
      - id: home
        pv_kwp: 2.5
        battery: {capacity_kwh: 8, charge_kw: 4, replacement_cost: 2000}
        water_heater: {litres: 200, power_kw: 2, min_c: 45, max_c: 70}
    """;

    private final Site site;
    private final PlanningPolicy policy;
    private final Surroundings surroundings;
    private final LocalDate firstDay;
    private final @Nullable Recorded recorded;

    private record Recorded(Path dir, HistoryFolder folder, RecordedSurroundings surroundings, Instant end) {}

    private DemoScene(
            Site site,
            PlanningPolicy policy,
            Surroundings surroundings,
            LocalDate firstDay,
            @Nullable Recorded recorded) {
        this.site = site;
        this.policy = policy;
        this.surroundings = surroundings;
        this.firstDay = firstDay;
        this.recorded = recorded;
    }

    /** The paper's 25 homes, in synthetic surroundings. */
    public static DemoScene paper() {
        return synthetic(25);
    }

    /** Homes like the paper's or, for one, a household on a dynamic tariff. */
    @Internal
    public static DemoScene synthetic(int homes) {
        Site site = homes > 1
                ? paperSite(homes)
                : SiteFile.parse(HOUSEHOLD, Path.of("demo.yaml")).site();
        return new DemoScene(site, PlanningPolicy.DEFAULT, new SyntheticSurroundings(site), SYNTHETIC_DAY, null);
    }

    /** In each 25 homes the paper's fleet: 15 small batteries, one large one and 15 water heaters. */
    static Site paperSite(int homes) {
        WaterHeater heater = new WaterHeater(
                Tank.ofLitres(100, 1.5, 45, 70, Tank.PAPER_RESISTANCE_C_PER_KW),
                WaterHeater.Kind.RELAY,
                70,
                Duration.ofMinutes(3),
                Duration.ofMinutes(3),
                WaterHeater.Hygiene.DEFAULT);
        return new Site(
                "demo",
                ZoneId.of("Europe/Lisbon"),
                38.57,
                -7.91,
                new Site.Grid(4.0 * homes, 4.0 * homes, ImportFee.flat(0)),
                IntStream.range(0, homes)
                        .mapToObj(index -> {
                            int slot = index % 25;
                            Battery battery =
                                    slot < 15 ? Battery.paper(3.3, 3) : slot == 15 ? Battery.paper(20, 10) : null;
                            return new Site.Home(
                                    String.format(Locale.ROOT, "h%02d", index + 1),
                                    1.5,
                                    null,
                                    true,
                                    battery,
                                    slot >= 10 ? heater : null);
                        })
                        .toList());
    }

    /** The homes of a history folder's {@code site.yaml}. Its first 28 days are the past. */
    public static DemoScene replaying(Path dir, Function<SiteConfig, ReadOptions> reading) {
        SiteConfig config = SiteFile.read(dir.resolve("site.yaml"));
        Site site = config.site();
        HistoryFolder folder = HistoryFolder.read(dir, reading.apply(config)).forSite(site);
        List<Timeline> measured = folder.history().homes().values().stream()
                .flatMap(home -> Stream.of(home.loadKw(), home.pvKw(), home.hotWaterKw()))
                .toList();
        Instant start = measured.stream()
                .flatMap(timeline -> timeline.start().stream())
                .min(Comparator.naturalOrder())
                .orElseThrow(() -> new BadInputException(
                        dir + ": there is no load, PV or hot water here for the homes of site.yaml"));
        Instant end = measured.stream()
                .flatMap(timeline -> timeline.end().stream())
                .max(Comparator.naturalOrder())
                .orElseThrow();
        RecordedSurroundings surroundings = new RecordedSurroundings(folder, new SyntheticSurroundings(site));
        return new DemoScene(
                site,
                config.planning(),
                surroundings,
                LocalDate.ofInstant(start, site.zone()).plusDays(PAST_DAYS),
                new Recorded(dir, folder, surroundings, end));
    }

    Site site() {
        return site;
    }

    PlanningPolicy policy() {
        return policy;
    }

    Surroundings surroundings() {
        return surroundings;
    }

    LocalDate firstDay() {
        return firstDay;
    }

    Instant midnight(LocalDate day) {
        return day.atStartOfDay(site.zone()).toInstant();
    }

    /** Stores the days before the first as what the gateway has measured. */
    void storePast(Store store, Site homes) throws IOException {
        Instant from = midnight(firstDay.minusDays(PAST_DAYS));
        Instant to = midnight(firstDay);
        if (recorded == null) {
            store.importAll(surroundings.history(homes, from, to), surroundings.prices(from, to), Weather.NONE);
        } else {
            store.importAll(
                    recorded.folder().history().before(to),
                    recorded.folder().prices().before(to),
                    recorded.folder().weather());
        }
    }

    /** Says where the data of a range come from, or refuses a range that the history does not reach. */
    String describe(LocalDate from, int days) {
        if (recorded == null) {
            return "Load, sun, hot water and prices are synthetic.";
        }
        Instant end = midnight(from.plusDays(days));
        if (end.isAfter(recorded.end())) {
            throw new BadInputException(recorded.dir() + ": the history ends at " + recorded.end()
                    + ", but the demo needs " + PAST_DAYS + " days as its past and then " + days + " from " + from);
        }
        return "Load, sun, hot water and prices come from " + recorded.dir()
                + (recorded.surroundings().covers(site, midnight(from), end)
                        ? "."
                        : "; its gaps are filled with synthetic values.");
    }
}
