package energy.ballast.cli;

import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.feed.HistoryFolder;
import energy.ballast.feed.Intake;
import energy.ballast.format.BadInputException;
import energy.ballast.model.History;
import energy.ballast.model.Quotes;
import energy.ballast.model.Timeline;
import energy.ballast.store.Store;
import energy.ballast.table.MappedTable;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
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
final class ImportCommand implements WorkingCommands.Reader {
    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "PATH",
            description =
                    "A history folder, one of its files, a file of prices or weather, or an export of an inverter's portal, Home Assistant or a grid operator.")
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

    @Option(
            names = "--column",
            paramLabel = "NAME=HOME:QUANTITY[:UNIT]",
            description = {
                "Says what a column, entity or register of an export holds; give one for each. Without any, the refusal proposes them.",
                "Quantities: load, pv, hot_water, import, export, grid, charge, discharge, battery, water_heater. A minus before one turns the sign.",
                "Units: w, kw, wh, kwh, counter_wh, counter_kwh."
            })
    private List<String> columns = new ArrayList<>();

    @Mixin
    private ReadingOptions reading;

    @Override
    public Integer call() throws IOException {
        SiteConfig config = SiteFile.read(siteFile);
        Intake intake;
        try {
            intake = read(config, (home, from, to) -> storedPvKw(config, home, from, to));
        } catch (BadInputException refusal) {
            throw WorkingCommands.explain(refusal, path, spec, ImportCommand::new);
        }
        HistoryFolder folder = intake.folder();
        try (Store store = Store.open(config.dataDir())) {
            store.importWithSuppliers(
                    folder.history(), new Quotes(folder.prices(), intake.suppliers()), folder.weather());
            reading.notes().forEach(spec.commandLine().getErr()::println);
            PrintWriter out = spec.commandLine().getOut();
            out.println("Imported into " + store.file());
            summary(intake).forEach(out::println);
        }
        return ExitCode.OK;
    }

    @Override
    public void tryReading() {
        read(SiteFile.read(siteFile), (home, from, to) -> Timeline.EMPTY);
    }

    private Intake read(SiteConfig config, MappedTable.StoredPv storedPv) {
        Intake intake = Intake.read(
                new Intake.Request(path, config, reading.forSite(config), columns, skipUnknownHomes), storedPv);
        if (summary(intake).isEmpty()) {
            throw new BadInputException(path + ": nothing to import; "
                    + (columns.isEmpty()
                            ? "a history folder has load_kw.csv, pv_kw.csv, hot_water_kw.csv, prices.csv or weather.csv, with values for the site's homes."
                                    + " Any other file is imported by its own name"
                            : "no stretch of time has a value in all the columns that it needs"));
        }
        return intake;
    }

    private static Timeline storedPvKw(SiteConfig config, String home, Instant from, Instant to) {
        if (!Files.exists(config.dataDir().resolve(Store.FILE_NAME))) {
            return Timeline.EMPTY;
        }
        try (Store store = Store.open(config.dataDir())) {
            return store.history(from, to).home(home).pvKw();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure.getMessage(), failure);
        }
    }

    private static List<String> summary(Intake intake) {
        HistoryFolder folder = intake.folder();
        Collection<History.Home> homes = folder.history().homes().values();
        return Stream.of(
                        line("load", "kW", homes.stream().map(History.Home::loadKw)),
                        line("PV", "kW", homes.stream().map(History.Home::pvKw)),
                        line("hot water", "kW", homes.stream().map(History.Home::hotWaterKw)),
                        line("prices", "per kWh", Stream.of(folder.prices())),
                        line("suppliers", "per kWh", intake.suppliers().values().stream()),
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
        double hours = integral(timelines, interval -> 1);
        double valueHours = integral(timelines, Timeline.Interval::value);
        return Optional.of(String.format(
                Locale.ROOT,
                "  %-12s%8d values from %s to %s, mean %.3f %s%s",
                name,
                timelines.stream().mapToInt(Timeline::size).sum(),
                Collections.min(timelines.stream()
                        .flatMap(timeline -> timeline.start().stream())
                        .toList()),
                Collections.max(timelines.stream()
                        .flatMap(timeline -> timeline.end().stream())
                        .toList()),
                valueHours / hours,
                unit,
                unit.equals("kW") ? String.format(Locale.ROOT, ", %.3f kWh", valueHours) : ""));
    }

    /** Over the hours that the timelines cover. */
    private static double integral(List<Timeline> timelines, ToDoubleFunction<Timeline.Interval> value) {
        return timelines.stream()
                .flatMap(timeline -> timeline.intervals().stream())
                .mapToDouble(step -> value.applyAsDouble(step)
                        * Duration.between(step.start(), step.end()).toSeconds()
                        / 3600)
                .sum();
    }
}
