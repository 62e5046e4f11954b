package energy.ballast.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.format.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;

/** The versions of the file's layout. A released migration is never edited: a change is a new one at the end. */
final class Schema {
    /** "Blst", by which the file is told from another program's database. */
    private static final int APPLICATION_ID = 0x426c7374;

    private static final List<String> MIGRATIONS = List.of("version-1.sql", "version-2.sql");
    static final int VERSION = MIGRATIONS.size();

    private Schema() {}

    /** The file's version, or 0 if it is empty. Refuses a file that this release must not touch. */
    static int check(Sql sql, Path file) throws SQLException {
        record Header(long application, long version, long tables) {}
        // One statement, so that it sees a file which another process is creating either empty or complete.
        Header header = sql.list(
                        "SELECT *, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version",
                        row -> new Header(row.whole(), row.whole(), row.whole()))
                .get(0);
        if (header.application() != APPLICATION_ID && !header.equals(new Header(0, 0, 0))) {
            throw new BadInputException(
                    file + ": this is another program's database. Move it, or choose another data_dir.");
        }
        if (header.version() > VERSION) {
            throw new BadInputException(file + ": a newer Ballast wrote this database (version " + header.version()
                    + "; this release reads up to " + VERSION + "). Upgrade Ballast, or restore an older backup.");
        }
        return (int) header.version();
    }

    /** Brings the file to the present version, all at once or not at all. */
    static void migrate(Sql writer, Path file) throws SQLException {
        writer.transaction(sql -> {
            for (int version = check(sql, file); version < VERSION; version++) {
                sql.script(text(MIGRATIONS.get(version)));
                sql.script("PRAGMA application_id = " + APPLICATION_ID + "; PRAGMA user_version = " + (version + 1));
            }
        });
    }

    private static String text(String migration) {
        try (InputStream in = Objects.requireNonNull(Schema.class.getResourceAsStream(migration), migration)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
