package energy.ballast.config;

/** A password, token or key. It prints as stars, so that a record which holds one can be logged. */
public final class Secret {
    private final String value;

    public Secret(String value) {
        this.value = value;
    }

    public String reveal() {
        return value;
    }

    @Override
    public String toString() {
        return "***";
    }
}
