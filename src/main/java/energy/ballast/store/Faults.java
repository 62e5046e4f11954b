package energy.ballast.store;

import energy.ballast.format.BadInputException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Objects;
import org.sqlite.SQLiteErrorCode;

/** Puts what SQLite and the file system report into an operator's words. */
final class Faults {
    private Faults() {}

    static boolean isDamage(Exception failure) {
        return code(failure) == SQLiteErrorCode.SQLITE_CORRUPT || code(failure) == SQLiteErrorCode.SQLITE_NOTADB;
    }

    static IOException explain(Path file, Exception failure) {
        if (failure instanceof FolderLock.TakenException taken) {
            return taken;
        }
        return new IOException(
                failure instanceof BadInputException ? failure.getMessage() : file + ": " + cause(failure), failure);
    }

    static IOException stuck(Path file) {
        return new IOException(file + ": the disk does not finish a write");
    }

    private static String cause(Exception failure) {
        if (failure instanceof AccessDeniedException denied) {
            return "no permission to write " + denied.getFile();
        }
        if (failure instanceof FileAlreadyExistsException taken) {
            return taken.getFile() + " is not a folder";
        }
        if (failure instanceof NoSuchFileException missing) {
            return missing.getFile() + " does not exist";
        }
        return switch (code(failure)) {
            case SQLITE_BUSY, SQLITE_LOCKED -> "the database is locked by another program";
            case SQLITE_READONLY -> "the database or its folder is read-only";
            case SQLITE_FULL -> "the disk is full";
            case SQLITE_IOERR -> "the disk is full or failing (" + failure.getMessage() + ")";
            case SQLITE_CORRUPT, SQLITE_NOTADB -> "the file is damaged, or is not a database";
            case SQLITE_CANTOPEN -> "the database cannot be opened; check that it exists and may be written";
            default -> Objects.requireNonNullElse(failure.getMessage(), failure.toString());
        };
    }

    private static SQLiteErrorCode code(Exception failure) {
        return failure instanceof SQLException sql
                ? SQLiteErrorCode.getErrorCode(sql.getErrorCode() & 0xff)
                : SQLiteErrorCode.UNKNOWN_ERROR;
    }
}
