package energy.ballast.feed;

import energy.ballast.model.Timeline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A price file, read again whenever it has changed. */
final class WatchedFile implements LocalPriceFeed.Inbox {
    private record Version(
            FileTime modified, long size, @Nullable Object inode, boolean readable) {
        static final Version ABSENT = new Version(FileTime.fromMillis(0), -1, null, false);
    }

    private final Path file;
    private final ReadOptions options;
    private @Nullable Version seen;

    WatchedFile(Path file, ReadOptions options) {
        this.file = file;
        this.options = options;
    }

    @Override
    public Optional<Timeline> next() {
        // Looked at before reading, so that a file caught half written is read again.
        Version version = version();
        if (version.equals(seen)) {
            return Optional.empty();
        }
        seen = version;
        return Optional.of(PriceFile.read(file, options));
    }

    private Version version() {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return new Version(
                    attributes.lastModifiedTime(), attributes.size(), attributes.fileKey(), Files.isReadable(file));
        } catch (IOException unreachable) {
            return Version.ABSENT;
        }
    }
}
