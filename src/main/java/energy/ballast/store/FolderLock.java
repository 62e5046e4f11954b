package energy.ballast.store;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A daemon's claim on its data folder. The system ends it with the process, however that ends. */
final class FolderLock implements AutoCloseable {
    /** Another daemon has the folder. */
    static final class TakenException extends IOException {
        TakenException(Path folder) {
            super(folder + ": another Ballast daemon is using this data folder");
        }
    }

    // Closing any descriptor of a file drops the whole process's locks on it, so a second claim must not even open it.
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private static final String FILE_NAME = "ballast.lock";

    private final Path file;
    private final FileChannel channel;

    private FolderLock(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /** Whether a daemon has ever run here. */
    static boolean wasTaken(Path folder) {
        return Files.exists(folder.resolve(FILE_NAME));
    }

    static FolderLock take(Path folder) throws IOException {
        Path file = folder.toRealPath().resolve(FILE_NAME);
        if (!HELD.add(file)) {
            throw new TakenException(folder);
        }
        FileChannel channel = null;
        try {
            DataFolder.createFile(file);
            channel = FileChannel.open(file, StandardOpenOption.WRITE);
            if (channel.tryLock() == null) {
                throw new TakenException(folder);
            }
            return new FolderLock(file, channel);
        } catch (IOException e) {
            try (FileChannel unused = channel) {
                throw e;
            } finally {
                HELD.remove(file);
            }
        }
    }

    @Override
    public void close() throws IOException {
        try {
            channel.close();
        } finally {
            HELD.remove(file);
        }
    }
}
