package energy.ballast.daemon;

import energy.ballast.format.BadInputException;
import energy.ballast.model.Internal;
import java.io.IOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads and writes of the database whose failure must not stop dispatch. The recorder raises the alarm. */
@Internal
public final class Records {
    private static final Logger LOG = LoggerFactory.getLogger(Records.class);

    /** One use of the database. */
    @Internal
    public interface Use<T> {
        T get() throws IOException;
    }

    /** One change to the database. */
    @Internal
    public interface Change {
        void make() throws IOException;
    }

    private Records() {}

    public static <T> T read(String what, Use<T> use, T otherwise) {
        try {
            return use.get();
        } catch (IOException | BadInputException e) {
            LOG.warn("Going on without {}: {}", what, e.getMessage());
            return otherwise;
        }
    }

    /** Returns whether it was stored. */
    public static boolean write(String what, Change change) {
        return read(
                "storing " + what,
                () -> {
                    change.make();
                    return true;
                },
                false);
    }
}
