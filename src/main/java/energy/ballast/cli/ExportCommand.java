package energy.ballast.cli;

import energy.ballast.feed.CsvFolder;
import energy.ballast.feed.CsvWriter;
import energy.ballast.feed.DecimalMark;
import energy.ballast.feed.HistoryWriter;
import energy.ballast.feed.SupplierFiles;
import energy.ballast.model.Quotes;
import energy.ballast.store.Dump;
import energy.ballast.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "export",
        description = "Writes the database's history, prices, weather, samples and cycles to a folder of CSV files.",
        footer = "Days are in the site's time zone, or in UTC with --data-dir.")
final class ExportCommand implements Callable<Integer> {
    private static final Duration HISTORY_AT_A_TIME = Duration.ofDays(14);

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "DIR", description = "The folder to write. It is made if need be.")
    private Path dir;

    @ArgGroup(multiplicity = "1")
    private DatabaseOption database;

    @Mixin
    private DayRange days;

    @Option(
            names = "--decimal",
            paramLabel = "point|comma",
            description = "With comma, numbers have a decimal comma and semicolons separate the cells.")
    private DecimalMark decimal = DecimalMark.POINT;

    @Option(names = "--overwrite", description = "Replaces files of the same names.")
    private boolean overwrite;

    @Override
    public Integer call() throws IOException {
        DatabaseOption.Place place = database.resolve();
        ZoneId zone = place.zone();
        Instant from =
                days.first().map(day -> day.atStartOfDay(zone).toInstant()).orElse(Instant.MIN);
        Instant to = days.last()
                .map(day -> day.plusDays(1).atStartOfDay(zone).toInstant())
                .orElse(Instant.MAX);
        try (Store store = Store.openExisting(place.dataDir());
                CsvFolder folder = new CsvFolder(dir, decimal, overwrite)) {
            writeHistory(store, folder, from, to);
            for (Dump.Table table : Dump.Table.values()) {
                CsvWriter file = folder.create(table.title() + ".csv");
                file.row(table.columns());
                new Dump(store).rows(table, from, to, file::row);
            }
            folder.finish().forEach(spec.commandLine().getOut()::println);
        }
        return ExitCode.OK;
    }

    private static void writeHistory(Store store, CsvFolder folder, Instant from, Instant to) throws IOException {
        Dump.Extent extent =
                new Dump(store).historyExtent().orElse(new Dump.Extent(List.of(), Instant.EPOCH, Instant.EPOCH));
        Quotes quotes = store.quotes(from, to);
        HistoryWriter writer = new HistoryWriter(folder, extent.homes(), quotes.spot(), store.weather(from, to));
        SupplierFiles.write(folder, quotes);
        Instant start = Collections.max(List.of(from, extent.start()));
        Instant limit = Collections.min(List.of(to, extent.end()));
        while (start.isBefore(limit)) {
            Instant end = Collections.min(List.of(start.plus(HISTORY_AT_A_TIME).truncatedTo(ChronoUnit.DAYS), limit));
            writer.append(store.history(start, end), start, end);
            start = end;
        }
    }
}
