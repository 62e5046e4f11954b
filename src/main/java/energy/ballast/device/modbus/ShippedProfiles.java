package energy.ballast.device.modbus;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.format.Document;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;

/** The profile files among the resources. They are listed, so that a new one needs no code. */
final class ShippedProfiles {
    private static final Pattern FILE = Pattern.compile("profiles/([a-z0-9-]+)\\.yaml");

    private ShippedProfiles() {}

    static List<String> names() {
        URL one = Objects.requireNonNull(Profiles.class.getResource("/profiles/sunspec.yaml"));
        try {
            if (one.openConnection() instanceof JarURLConnection jar) {
                return names(jar.getJarFile().stream().map(ZipEntry::getName));
            }
            try (Stream<Path> files = Files.list(Path.of(one.toURI()).getParent())) {
                return names(files.map(file -> "profiles/" + file.getFileName()));
            }
        } catch (IOException | URISyntaxException e) {
            throw new IllegalStateException("The shipped profiles cannot be listed", e);
        }
    }

    private static List<String> names(Stream<String> paths) {
        return paths.map(FILE::matcher)
                .filter(Matcher::matches)
                .map(file -> file.group(1))
                .sorted()
                .toList();
    }

    static Document document(String name) {
        try (InputStream in =
                Objects.requireNonNull(Profiles.class.getResourceAsStream("/profiles/" + name + ".yaml"), name)) {
            return Document.yaml(new String(in.readAllBytes(), UTF_8), name + ".yaml");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
