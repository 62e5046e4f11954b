package energy.ballast.feed;

import energy.ballast.format.BadInputException;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** CSV files that take their names together, once all are whole, so that a failed export leaves nothing that looks complete. */
public final class CsvFolder implements AutoCloseable {
    private final Path dir;
    private final DecimalMark decimal;
    private final boolean overwrite;
    private final Map<Path, Writer> files = new LinkedHashMap<>();

    public CsvFolder(Path dir, DecimalMark decimal, boolean overwrite) {
        this.dir = dir;
        this.decimal = decimal;
        this.overwrite = overwrite;
    }

    public CsvWriter create(String name) throws IOException {
        Path file = dir.resolve(name);
        if (!overwrite && Files.exists(file)) {
            throw new BadInputException(file + ": exists already; choose another folder, or pass --overwrite");
        }
        Writer writer;
        try {
            Files.createDirectories(dir);
            writer = Files.newBufferedWriter(draftOf(file));
        } catch (IOException failure) {
            throw new BadInputException(dir + ": not a folder that this user can write to", failure);
        }
        files.put(file, writer);
        return new CsvWriter(writer, decimal);
    }

    /** Gives the files their names, and returns those. */
    public List<Path> finish() throws IOException {
        for (Writer writer : files.values()) {
            writer.close();
        }
        for (Path file : files.keySet()) {
            Files.move(draftOf(file), file, StandardCopyOption.ATOMIC_MOVE);
        }
        return List.copyOf(files.keySet());
    }

    /** Removes what was not finished. */
    @Override
    public void close() throws IOException {
        // All are removed before any is closed, because closing fails on a full disk.
        for (Path file : files.keySet()) {
            Files.deleteIfExists(draftOf(file));
        }
        for (Writer writer : files.values()) {
            writer.close();
        }
    }

    private static Path draftOf(Path file) {
        return file.resolveSibling("." + file.getFileName() + ".part");
    }
}
