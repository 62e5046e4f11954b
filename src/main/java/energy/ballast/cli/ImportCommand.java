package energy.ballast.cli;

import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.feed.HistoryFolder;
import energy.ballast.feed.ReadOptions;
import energy.ballast.format.BadInputException;
import energy.ballast.format.Spelling;
import energy.ballast.model.History;
import energy.ballast.model.Site;
import energy.ballast.model.Timeline;
import energy.ballast.store.Store;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "import",
        description = "Loads history, prices and weather from CSV files into the database: all of it or nothing.")
final class ImportCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "PATH",
            description = "A history folder, one of its files, or a price file in any supported format.")
    private Path path;

    @Option(
            names = "--config",
            required = true,
            paramLabel = "FILE",
            description = "The site file, which names the homes and the database.")
    private Path siteFile;

    @Option(
            names = "--skip-unknown-homes",
            description = "Leaves out the columns that name no home of the site, instead of stopping.")
    private boolean skipUnknownHomes;

    @Mixin
    private ReadingOptions reading;

    @Override
    public Integer call() throws IOException {
        SiteConfig config = SiteFile.read(siteFile);
        HistoryFolder folder = read(config);
        List<String> summary = summary(folder);
        if (summary.isEmpty()) {
            throw new BadInputException(
                    path
                            + ": nothing to import; a history folder has load_kw.csv, pv_kw.csv, hot_water_kw.csv, prices.csv or weather.csv, with values for the site's homes");
        }
        try (Store store = Store.open(config.dataDir())) {
            store.importAll(folder.history(), folder.prices(), folder.weather());
            reading.notes().forEach(spec.commandLine().getErr()::println);
            PrintWriter out = spec.commandLine().getOut();
            out.println("Imported into " + store.file());
            summary.forEach(out::println);
        }
        return ExitCode.OK;
    }

    private HistoryFolder read(SiteConfig config) {
        Site site = config.site();
        ReadOptions options = reading.or(site.zone(), config.prices().zone());
        HistoryFolder folder =
                Files.isDirectory(path) ? HistoryFolder.read(path, options) : HistoryFolder.readFile(path, options);
        List<String> unknown = folder.unknownHomes(site);
        if (!unknown.isEmpty() && !skipUnknownHomes) {
            String hint = unknown.size() > 1
                    ? ""
                    : Spelling.closest(
                                    unknown.get(0),
                                    site.homes().stream().map(Site.Home::id).toList())
                            .map(id -> " (did you mean '" + id + "'?)")
                            .orElse("");
            throw new BadInputException(path + ": " + siteFile + " has no home "
                    + unknown.stream().map(Spelling::quote).collect(Collectors.joining(", ")) + hint
                    + "; rename the column, or pass --skip-unknown-homes. Nothing was imported");
        }
        return folder.forSite(site);
    }

    private static List<String> summary(HistoryFolder folder) {
        Collection<History.Home> homes = folder.history().homes().values();
        return Stream.of(
                        line("load", "kW", homes.stream().map(History.Home::loadKw)),
                        line("PV", "kW", homes.stream().map(History.Home::pvKw)),
                        line("hot water", "kW", homes.stream().map(History.Home::hotWaterKw)),
                        line("prices", "per kWh", Stream.of(folder.prices())),
                        line("temperature", "°C", Stream.of(folder.weather().temperatureC())),
                        line("irradiance", "W/m²", Stream.of(folder.weather().irradianceWPerM2())))
                .flatMap(Optional::stream)
                .toList();
    }

    /** The span and the mean let a user see at once that the zone and the unit were taken rightly. */
    private static Optional<String> line(String name, String unit, Stream<Timeline> all) {
        List<Timeline> timelines = all.filter(timeline -> !timeline.isEmpty()).toList();
        if (timelines.isEmpty()) {
            return Optional.empty();
        }
        DoubleSummaryStatistics values = timelines.stream()
                .flatMap(timeline -> timeline.intervals().stream())
                .mapToDouble(Timeline.Interval::value)
                .summaryStatistics();
        return Optional.of(String.format(
                Locale.ROOT,
                "  %-12s%8d values from %s to %s, mean %.3f %s",
                name,
                values.getCount(),
                Collections.min(timelines.stream()
                        .flatMap(timeline -> timeline.start().stream())
                        .toList()),
                Collections.max(timelines.stream()
                        .flatMap(timeline -> timeline.end().stream())
                        .toList()),
                values.getAverage(),
                unit));
    }
}
