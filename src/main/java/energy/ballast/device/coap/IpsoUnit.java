package energy.ballast.device.coap;

import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The units in which a device may give a temperature or a power. Ballast's are degrees Celsius and watts. */
enum IpsoUnit {
    PLAIN(1, 0),
    FAHRENHEIT(1 / 1.8, -32 / 1.8),
    KELVIN(1, -273.15),
    KILOWATT(1000, 0);

    private final double factor;
    private final double offset;

    IpsoUnit(double factor, double offset) {
        this.factor = factor;
        this.offset = offset;
    }

    static IpsoUnit named(@Nullable String name) {
        return switch (Objects.requireNonNullElse(name, "").toLowerCase(Locale.ROOT)) {
            case "f", "°f", "far", "degf", "[degf]", "fahrenheit" -> FAHRENHEIT;
            case "k", "kelvin" -> KELVIN;
            case "kw" -> KILOWATT;
            default -> PLAIN;
        };
    }

    double fromDevice(double value) {
        return value * factor + offset;
    }

    double toDevice(double value) {
        return Math.rint(100 * (value - offset) / factor) / 100;
    }
}
