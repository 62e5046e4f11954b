package energy.ballast.cli;

import energy.ballast.format.Json;
import energy.ballast.store.SideFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Remembers the data folder that a site file last ran with, since a spoilt file no longer says. */
final class DataPointer {
    private static final Logger LOG = LoggerFactory.getLogger(DataPointer.class);

    private final SideFile file;

    DataPointer(Path siteFile) {
        Path site = siteFile.toAbsolutePath().normalize();
        // The service may not write beside its site file.
        file = new SideFile(
                site.startsWith("/etc/ballast")
                        ? Path.of("/var/lib/ballast", "." + site.getFileName() + ".last")
                        : site.resolveSibling("." + site.getFileName() + ".last"));
    }

    Optional<Path> dataDir() {
        return file.read(root -> Path.of(root.get("data_dir").text()));
    }

    void pointAt(Path dataDir) {
        try {
            if (!dataDir().equals(Optional.of(dataDir))) {
                file.write(Json.text(json -> json.put("data_dir", dataDir.toString())));
            }
        } catch (IOException e) {
            LOG.warn(
                    "{} cannot be written. If the site file is spoilt, only 'ballast release --data-dir {}' can release the devices",
                    file.path(),
                    dataDir);
        }
    }
}
