package energy.ballast.model;

/** What a water heater is told to do. */
public sealed interface HeaterCommand {
    /** Back to the tank's own thermostat: the supply on, or the user's own temperature. */
    record Release() implements HeaterCommand {}

    /** The supply on or off. */
    record Relay(boolean on) implements HeaterCommand {}

    /** A temperature to hold. */
    record Thermostat(double setpointC) implements HeaterCommand {}

    default boolean forced() {
        return !(this instanceof Release);
    }
}
