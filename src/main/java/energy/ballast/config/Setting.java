package energy.ballast.config;

import energy.ballast.format.Node;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A place in the site file, and what reading it needs. */
record Setting(Node node, Context context) {
    /**
     * What one reading shares.
     *
     * @param folder what paths are relative to
     */
    record Context(
            Path folder,
            Map<String, String> environment,
            List<Warning> warnings,
            Addresses addresses,
            Suppliers suppliers) {}

    record Warning(Node node, String message) {}

    Setting at(Key<?> key) {
        return new Setting(node.get(key.name()), context);
    }

    boolean has(Key<?> key) {
        return at(key).node.isPresent();
    }

    /** Whether the key has no mistake so far, so that what was read from it is no stand-in. */
    boolean isSound(Key<?> key) {
        return !at(key).node.isRejected();
    }

    /** For an amount whose default would pass for a price, so that one that was never filled in is not billed. */
    void refuseBlank(Key<?> key) {
        if (at(key).node.isBlank()) {
            at(key).reject("has no value");
        }
    }

    /** The key's value or its default. Without either, a block gives its own defaults and anything else is missing. */
    <T> T get(Key<T> key) {
        T fallback = key.fallback();
        return fallback != null ? get(key, fallback) : key.type().read(at(key));
    }

    <T> T get(Key<T> key, T fallback) {
        return has(key) ? key.type().read(at(key)) : fallback;
    }

    <T> @Nullable T find(Key<T> key) {
        return has(key) ? key.type().read(at(key)) : null;
    }

    Setting asAbsent() {
        return new Setting(node.asAbsent(), context);
    }

    Path resolve(String path) {
        try {
            return context.folder().resolve(path).normalize();
        } catch (InvalidPathException e) {
            reject("is not a path that this system's locale can spell");
            return context.folder();
        }
    }

    void reject(String message) {
        node.reject(message);
    }

    void warn(String message) {
        context.warnings().add(new Warning(node, message));
    }
}
