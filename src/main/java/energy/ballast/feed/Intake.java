package energy.ballast.feed;

import energy.ballast.config.SiteConfig;
import energy.ballast.format.BadInputException;
import energy.ballast.format.Remedy;
import energy.ballast.format.Spelling;
import energy.ballast.format.TextFile;
import energy.ballast.model.History;
import energy.ballast.model.Internal;
import energy.ballast.model.Site;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import energy.ballast.table.MappedTable;
import energy.ballast.table.TextTable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * What an import takes from a folder or a file, for the homes of one site.
 *
 * @param suppliers the series of the site's tariffs, by name
 */
@Internal
public record Intake(HistoryFolder folder, Map<String, Timeline> suppliers) {
    /**
     * What a user has asked to import.
     *
     * @param columns what the user says of an export's columns, each as {@code NAME=HOME:QUANTITY}; none for Ballast's own files
     * @param skipUnknownHomes whether a column that names no home is left out, rather than refused
     */
    @Internal
    public record Request(
            Path path, SiteConfig config, ReadOptions options, List<String> columns, boolean skipUnknownHomes) {
        List<String> homes() {
            return config.site().homes().stream().map(Site.Home::id).toList();
        }
    }

    public static Intake read(Request request, MappedTable.StoredPv storedPv) {
        Path path = request.path();
        if (!request.columns().isEmpty()) {
            History history = mapped(HistoryFolder.table(path), request)
                    .read(request.columns(), request.options().forTable(), storedPv);
            return new Intake(new HistoryFolder(history, Timeline.EMPTY, Weather.NONE), Map.of());
        }
        if (Files.isDirectory(path)) {
            return new Intake(
                    known(HistoryFolder.read(path, request.options()), request),
                    SupplierFiles.read(HistoryFolder.list(path).values(), request.config(), request.options()));
        }
        if (SupplierFiles.isOne(path)) {
            return new Intake(
                    new HistoryFolder(History.EMPTY, Timeline.EMPTY, Weather.NONE),
                    SupplierFiles.readOne(path, request.config(), request.options()));
        }
        return new Intake(HistoryFolder.isKnown(path) ? ownFile(request) : otherFile(request), Map.of());
    }

    private static HistoryFolder known(HistoryFolder folder, Request request) {
        List<String> unknown = folder.unknownHomes(request.config().site());
        if (!unknown.isEmpty() && !request.skipUnknownHomes()) {
            String hint = unknown.size() > 1
                    ? ""
                    : Spelling.closest(unknown.get(0), request.homes())
                            .map(id -> " (did you mean '" + id + "'?)")
                            .orElse("");
            boolean others = unknown.size() < folder.history().homes().size();
            throw new BadInputException(
                            request.path() + ": the site has no home " + Spelling.list(unknown) + hint
                                    + "; rename the column, map it with --column, or pass --skip-unknown-homes. Nothing was imported")
                    .with(
                            others
                                    ? List.of(Remedy.of("the other columns are enough", "--skip-unknown-homes"))
                                    : List.of());
        }
        return folder.forSite(request.config().site());
    }

    /** An export that was only given one of a folder's names still needs its columns mapped. */
    private static HistoryFolder ownFile(Request request) {
        try {
            return known(HistoryFolder.readFile(request.path(), request.options()), request);
        } catch (BadInputException refusal) {
            if (!refusal.remedies().isEmpty()
                    || !HistoryFolder.isOfHomes(request.path())
                    || !Files.isRegularFile(request.path())) {
                throw refusal;
            }
            throw refusal.with(
                    mapped(HistoryFolder.table(request.path()), request).proposals());
        }
    }

    /** Prices and weather are told by their content. Whose history a table is, and of what, only the user knows. */
    private static HistoryFolder otherFile(Request request) {
        String source = request.path().toString();
        String text = TextFile.read(request.path(), HistoryFolder.MAX_FILE_BYTES);
        if (PriceFile.isDocument(text)) {
            return OpenMeteoJson.isOne(text)
                    ? new HistoryFolder(History.EMPTY, Timeline.EMPTY, OpenMeteoJson.read(source, text))
                    : prices(text, request);
        }
        TextTable table = TextTable.parse(source, text);
        if (WeatherTable.isOne(table)) {
            return new HistoryFolder(History.EMPTY, Timeline.EMPTY, WeatherTable.read(table, request.options()));
        }
        if (request.options().priceUnit() != null) {
            return prices(text, request);
        }
        MappedTable export = mapped(table, request);
        boolean history = export.namesHistory();
        if (!export.hasNumbers()
                || PriceTable.namesPrices(table, history)
                || (!history && fileName(request).contains("price"))) {
            if (history) {
                request.options()
                        .notes()
                        .accept(source + ": only its prices are read; its other columns need --column");
            }
            return prices(text, request);
        }
        throw export.unmapped();
    }

    private static HistoryFolder prices(String text, Request request) {
        return new HistoryFolder(
                History.EMPTY,
                PriceFile.read(
                        request.path().toString(), text, request.options().asDayAhead()),
                Weather.NONE);
    }

    private static MappedTable mapped(TextTable table, Request request) {
        return new MappedTable(table, fileName(request), request.homes());
    }

    private static String fileName(Request request) {
        return HistoryFolder.nameOf(request.path());
    }
}
