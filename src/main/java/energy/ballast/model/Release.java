package energy.ballast.model;

import java.util.Objects;

/** Which release of Ballast is running. */
@Internal
public final class Release {
    private Release() {}

    /** The version in the jar's manifest, or {@code unpackaged} for classes that are not in a jar. */
    public static String version() {
        return Objects.requireNonNullElse(Release.class.getPackage().getImplementationVersion(), "unpackaged");
    }
}
