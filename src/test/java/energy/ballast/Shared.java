package energy.ballast;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The folder of real cases and data beside the checkout. A test that asks for it is skipped where it is absent. */
public final class Shared {
    private Shared() {}

    public static Path path(String name) {
        Path path = Path.of("..", "shared", name);
        assumeTrue(Files.exists(path), "no ../shared/" + name);
        return path;
    }
}
