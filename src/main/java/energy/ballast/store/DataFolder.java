package energy.ballast.store;

import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.UserPrincipal;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The files beside the database. */
final class DataFolder {
    private static final String DAMAGED = "damaged-";
    private static final List<String> COMPANIONS = List.of("-wal", "-shm");
    private static final Logger LOG = LoggerFactory.getLogger(DataFolder.class);

    private DataFolder() {}

    static Path of(Path file) {
        return Objects.requireNonNull(file.toAbsolutePath().getParent());
    }

    /** Creates a missing file for the folder's owner, so that a command run as root does not shut the daemon out. */
    static void createFile(Path file, FileAttribute<?>... attributes) throws IOException {
        try {
            Files.createFile(file, attributes);
        } catch (FileAlreadyExistsException e) {
            return;
        }
        UserPrincipal owner = Files.getOwner(of(file));
        try {
            if (!owner.equals(Files.getOwner(file))) {
                Files.setOwner(file, owner);
            }
        } catch (FileSystemException e) {
            LOG.debug("{} stays with its creator: {}", file, e.toString());
        }
    }

    /** SQLite gives its companion files the database's permissions, and they stay read-only after that is put right. */
    static void unprotectCompanions(Path file) {
        for (String suffix : COMPANIONS) {
            File companion = new File(file + suffix);
            if (companion.exists() && !companion.canWrite() && Files.isWritable(file) && !companion.setWritable(true)) {
                LOG.debug("{} stays read-only", companion);
            }
        }
    }

    /** Renames a damaged database, with its log, to a name that is not in use. */
    static Path setAside(Path file) throws IOException {
        Path aside;
        int number = 0;
        do {
            aside = file.resolveSibling(DAMAGED + ++number + ".db");
        } while (Files.exists(aside));
        Files.move(file, aside);
        for (String suffix : COMPANIONS) {
            Path companion = Path.of(file + suffix);
            if (Files.exists(companion)) {
                Files.move(companion, Path.of(aside + suffix), StandardCopyOption.REPLACE_EXISTING);
            }
        }
        return aside;
    }

    /** A damaged database that nobody has removed yet. */
    static Optional<Path> damagedFile(Path folder) throws IOException {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, DAMAGED + "*.db")) {
            Iterator<Path> found = files.iterator();
            return found.hasNext() ? Optional.of(found.next()) : Optional.empty();
        }
    }
}
