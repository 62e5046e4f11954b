package energy.ballast.cli;

import energy.ballast.format.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The cases that a command line names, one by one or by their folder. */
final class CaseFiles {
    private static final String SUFFIX = ".json";

    private CaseFiles() {}

    /** Each file as it is given, and each folder's JSON files by name. */
    static List<Path> in(List<Path> paths) {
        return paths.stream()
                .flatMap(path -> Files.isDirectory(path) ? inFolder(path).stream() : Stream.of(path))
                .toList();
    }

    static String name(Path file) {
        String name = String.valueOf(file.getFileName());
        return isCase(name) ? name.substring(0, name.length() - SUFFIX.length()) : name;
    }

    private static List<Path> inFolder(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            List<Path> files = entries.filter(file -> isCase(String.valueOf(file.getFileName())))
                    .sorted()
                    .toList();
            if (files.isEmpty()) {
                throw new BadInputException(folder + ": has no " + SUFFIX + " files");
            }
            return files;
        } catch (IOException e) {
            throw new BadInputException(folder + ": the folder cannot be read", e);
        }
    }

    /** Hidden files are those that an editor or a Mac leaves beside the real ones. */
    private static boolean isCase(String name) {
        return name.toLowerCase(Locale.ROOT).endsWith(SUFFIX) && !name.startsWith(".");
    }
}
