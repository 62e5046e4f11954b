package energy.ballast.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Document;
import energy.ballast.format.Node;
import energy.ballast.format.TextFile;
import energy.ballast.model.Internal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A JSON file that must outlive the database. It is replaced whole or not at all, and only its owner may read it. */
@Internal
public record SideFile(Path path) {
    private static final Logger LOG = LoggerFactory.getLogger(SideFile.class);
    private static final int MAX_BYTES = 32 * TextFile.MEGABYTE;

    /** What {@code reader} makes of the file, unless it is missing or spoilt. */
    public <T> Optional<T> read(Function<Node, T> reader) {
        try {
            return Files.exists(path) ? Optional.of(parse(TextFile.read(path, MAX_BYTES), reader)) : Optional.empty();
        } catch (BadInputException | IllegalArgumentException e) {
            warn();
            return Optional.empty();
        }
    }

    /** The same for a file of any size that has one document on each line. The lines before a spoilt one count. */
    public <T> List<T> readLines(Function<Node, T> reader) {
        List<T> read = new ArrayList<>();
        try (Stream<String> lines = Files.exists(path) ? Files.lines(path) : Stream.empty()) {
            lines.forEach(line -> read.add(parse(line, reader)));
        } catch (IOException | UncheckedIOException | BadInputException | IllegalArgumentException e) {
            warn();
        }
        return read;
    }

    private <T> T parse(String json, Function<Node, T> reader) {
        Document document = Document.json(json, path.toString());
        T content = reader.apply(document.root());
        document.check();
        return content;
    }

    /** Without the cause, which might quote a secret. */
    private void warn() {
        LOG.warn("{} cannot be read, and is done without", path);
    }

    /** Survives a power cut once it has returned. */
    public void write(String json) throws IOException {
        Path next = Path.of(path + ".new");
        boolean posix = path.getFileSystem().supportedFileAttributeViews().contains("posix");
        Files.deleteIfExists(next);
        if (posix) {
            DataFolder.createFile(
                    next, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        } else {
            DataFolder.createFile(next);
        }
        try (FileChannel file = FileChannel.open(next, StandardOpenOption.WRITE)) {
            ByteBuffer bytes = UTF_8.encode(json);
            while (bytes.hasRemaining()) {
                file.write(bytes);
            }
            file.force(true);
        }
        Files.move(next, path, StandardCopyOption.ATOMIC_MOVE);
        if (posix) {
            try (FileChannel folder = FileChannel.open(DataFolder.of(path))) {
                folder.force(true);
            }
        }
    }
}
