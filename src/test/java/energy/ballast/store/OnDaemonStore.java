package energy.ballast.store;

import energy.ballast.model.ManualTime;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a daemon's store in a folder of its own. */
abstract class OnDaemonStore {
    @TempDir
    Path folder;

    Store store;

    @BeforeEach
    void open() throws IOException {
        store = Store.forDaemon(folder, new ManualTime(Examples.NOON));
    }

    @AfterEach
    void close() {
        store.close();
    }
}
