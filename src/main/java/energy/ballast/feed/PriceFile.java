package energy.ballast.feed;

import energy.ballast.config.PriceSource;
import energy.ballast.format.BadInputException;
import energy.ballast.format.TextFile;
import energy.ballast.model.Internal;
import energy.ballast.model.Timeline;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.regex.Pattern;

/** Reads day-ahead prices in any supported format, which it tells by the content. Prices come back per kWh. */
public final class PriceFile {
    private static final Pattern JSON_LIST = Pattern.compile("\\[\\s*[\\[\\]{\"\\d]");
    private static final int MAX_BYTES = 16 * TextFile.MEGABYTE;

    private PriceFile() {}

    /** Reads a file that must hold at least one price. */
    public static Timeline read(Path file, ReadOptions options) {
        Timeline prices = readAny(file, options);
        if (prices.isEmpty()) {
            throw new BadInputException(file + ": holds no day-ahead prices");
        }
        return prices;
    }

    /** What a source has without a network: the prices in its file, if it names one that is there, and otherwise none. */
    @Internal
    public static Timeline of(PriceSource source, ZoneId zone) {
        return source instanceof PriceSource.File file && Files.isRegularFile(file.path())
                ? read(file.path(), ReadOptions.of(zone, file.zone()))
                : Timeline.EMPTY;
    }

    static Timeline readAny(Path file, ReadOptions options) {
        return parse(file.toString(), TextFile.read(file, MAX_BYTES), options);
    }

    /** Empty for a document which says that nothing is published. */
    static Timeline parse(String source, String text, ReadOptions options) {
        String content = text.stripLeading();
        if (content.startsWith("<")) {
            return EntsoeXml.read(XmlElement.parse(source, content), options.biddingZone());
        }
        if (content.startsWith("{") || JSON_LIST.matcher(content).lookingAt()) {
            return PriceJson.read(source, text, options.biddingZone());
        }
        return OmieFile.isOne(text)
                ? OmieFile.read(source, text, options.biddingZone())
                : PriceTable.read(Table.parse(source, text), options);
    }
}
