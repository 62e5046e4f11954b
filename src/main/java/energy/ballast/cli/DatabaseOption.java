package energy.ballast.cli;

import energy.ballast.config.AggregatorFile;
import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the database is: by the site file, or by its folder. For an argument group that takes exactly one of the two. */
final class DatabaseOption {
    @Option(names = "--config", paramLabel = "FILE", description = "The site file, or an aggregator's.")
    private @Nullable Path siteFile;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "The folder that holds ballast.db, such as a demo's.")
    private @Nullable Path dataDir;

    /** {@code zone} is the site's, or UTC without a site file. */
    record Place(Path dataDir, ZoneId zone) {}

    Place resolve() {
        if (dataDir != null) {
            return new Place(dataDir, ZoneOffset.UTC);
        }
        Path file = Objects.requireNonNull(siteFile);
        SiteConfig config =
                AggregatorFile.isOne(file) ? AggregatorFile.read(file).config() : SiteFile.read(file);
        return new Place(config.dataDir(), config.site().zone());
    }
}
