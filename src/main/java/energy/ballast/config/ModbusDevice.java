package energy.ballast.config;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A battery or meter on Modbus.
 *
 * @param driver the name of its profile
 * @param unit null for the profile's default
 * @param baseAddress where its SunSpec map begins, or null to look in the usual places
 * @param invertSign turns the sign of its measured power
 * @param allowUnconfirmed turns on control whose register or sign is unconfirmed
 * @param maxAge after this long a reading is stale
 */
public record ModbusDevice(
        String driver,
        Link link,
        @Nullable Integer unit,
        @Nullable Integer baseAddress,
        boolean invertSign,
        boolean allowUnconfirmed,
        Duration maxAge)
        implements Endpoint {
    /** One connection, shared by all units on it. */
    public sealed interface Link {}

    /** Modbus TCP; {@code port} is null for the profile's default. */
    public record Tcp(String host, @Nullable Integer port) implements Link {}

    /** Modbus RTU; {@code baud} is null for the profile's default. */
    public record Serial(String device, @Nullable Integer baud, Parity parity, int stopBits) implements Link {}

    /** A serial line's parity. */
    public enum Parity {
        NONE,
        EVEN,
        ODD
    }
}
