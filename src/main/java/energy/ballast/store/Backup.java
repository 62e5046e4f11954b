package energy.ballast.store;

import energy.ballast.format.BadInputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.time.Duration;

/** Copies the database as it was at one moment, while others go on writing. The copy appears whole or not at all. */
final class Backup {
    private Backup() {}

    static void write(Path source, Path target) throws IOException {
        if (Files.isDirectory(target)) {
            throw new BadInputException(target + ": this is a folder; name the file to write");
        }
        if (Files.exists(target)) {
            throw new BadInputException(target + ": this already exists, and a backup never replaces a file");
        }
        if (!Files.isDirectory(DataFolder.of(target))) {
            throw new BadInputException(target + ": the folder " + DataFolder.of(target) + " does not exist");
        }
        Path partial = create(target);
        try {
            try (Sql sql = Sql.open(source, Duration.ofSeconds(30))) {
                sql.update("VACUUM INTO ?", partial.toUri().toString());
            }
            try (FileChannel channel = FileChannel.open(partial, StandardOpenOption.WRITE)) {
                channel.force(true);
            }
            Files.move(partial, target);
        } catch (SQLException e) {
            throw Faults.explain(Faults.isDamage(e) ? source : target, e);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private static Path create(Path target) {
        try {
            return Files.createTempFile(DataFolder.of(target), "ballast-", ".partial");
        } catch (IOException e) {
            throw new BadInputException(
                    target + ": " + DataFolder.of(target) + " is not a folder that this user can write to", e);
        }
    }
}
