package energy.ballast.feed;

import energy.ballast.format.BadInputException;
import energy.ballast.format.TextFile;
import energy.ballast.model.Timeline;
import java.nio.file.Path;

/** Reads day-ahead prices in any supported format, which it tells by the content. Prices come back per kWh. */
public final class PriceFile {
    static final int MAX_BYTES = 16 * TextFile.MEGABYTE;

    private PriceFile() {}

    /** Reads a file that must hold at least one price. */
    public static Timeline read(Path file, ReadOptions options) {
        Timeline prices = parse(file.toString(), TextFile.read(file, MAX_BYTES), options);
        if (prices.isEmpty()) {
            throw new BadInputException(file + ": holds no day-ahead prices");
        }
        return prices;
    }

    /** Empty for a document which says that nothing is published. */
    static Timeline parse(String source, String text, ReadOptions options) {
        return PriceTable.read(Table.parse(source, text), options);
    }
}
