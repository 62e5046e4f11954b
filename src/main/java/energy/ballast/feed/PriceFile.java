package energy.ballast.feed;

import energy.ballast.config.PriceSource;
import energy.ballast.format.BadInputException;
import energy.ballast.format.TextFile;
import energy.ballast.model.Internal;
import energy.ballast.model.Timeline;
import energy.ballast.table.TextTable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.regex.Pattern;

/** Reads day-ahead prices in any supported format, which it tells by the content. Prices come back per kWh. */
public final class PriceFile {
    /** Also below a comment or a Markdown fence, so that the refusal names that line. */
    private static final Pattern JSON = Pattern.compile("((```|//|#).*+\\s*+){0,20}(\\{|\\[\\s*[\\[\\]{\"\\d])");

    private static final int MAX_BYTES = 16 * TextFile.MEGABYTE;

    private PriceFile() {}

    /** Reads a file that must hold at least one price. */
    public static Timeline read(Path file, ReadOptions options) {
        return read(file.toString(), TextFile.read(file, MAX_BYTES), options);
    }

    static Timeline read(String source, String text, ReadOptions options) {
        if (text.length() > MAX_BYTES) {
            throw new BadInputException(source + ": larger than the limit of " + MAX_BYTES / TextFile.MEGABYTE + " MB");
        }
        Timeline prices = parse(source, text, options);
        if (prices.isEmpty()) {
            throw new BadInputException(source + ": holds no day-ahead prices");
        }
        return prices;
    }

    /** What the day-ahead price's source has without a network: the prices in its file, if that is there. */
    @Internal
    public static Timeline of(PriceSource source, ZoneId zone) {
        return of(source, ReadOptions.forSource(source, zone));
    }

    /** The same, in the unit and series that the site file gives unless the options have them. */
    @Internal
    public static Timeline of(PriceSource source, ReadOptions options) {
        return inFile(source, options.orAsIn(source).asDayAhead());
    }

    /** The same for a supplier's series. */
    @Internal
    public static Timeline ofSupplier(PriceSource source, ZoneId zone) {
        return inFile(source, ReadOptions.forSource(source, zone));
    }

    private static Timeline inFile(PriceSource source, ReadOptions options) {
        return source instanceof PriceSource.File file && Files.isRegularFile(file.path())
                ? read(file.path(), options)
                : Timeline.EMPTY;
    }

    static Timeline readAny(Path file, ReadOptions options) {
        return parse(file.toString(), TextFile.read(file, MAX_BYTES), options);
    }

    /** Whether the text is in a service's format, and not a table. */
    static boolean isDocument(String text) {
        String content = text.stripLeading();
        return content.startsWith("<") || isJson(content) || OmieFile.isOne(text);
    }

    private static boolean isJson(String content) {
        return JSON.matcher(content).lookingAt();
    }

    /** Empty for a document which says that nothing is published. */
    static Timeline parse(String source, String text, ReadOptions options) {
        String content = text.stripLeading();
        if (content.startsWith("<")) {
            return EntsoeXml.read(XmlElement.parse(source, content), options.biddingZone());
        }
        if (isJson(content)) {
            return PriceJson.read(source, text, options);
        }
        return OmieFile.isOne(text)
                ? OmieFile.read(source, text, options.biddingZone())
                : PriceTable.read(TextTable.parse(source, text), options);
    }
}
