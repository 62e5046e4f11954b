package energy.ballast.device.modbus;

import energy.ballast.config.ModbusDevice;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a profile file says about one kind of device.
 *
 * @param name what a site file gives as {@code driver}
 * @param control null for a device that is only read
 * @param pvLimit null if its PV cannot be limited
 */
public record Profile(
        String name,
        String title,
        Connection connection,
        Layout layout,
        Readings readings,
        @Nullable Control control,
        @Nullable PvLimit pvLimit) {
    public Profile(
            String name,
            String title,
            Connection connection,
            Layout layout,
            Readings readings,
            @Nullable Control control) {
        this(name, title, connection, layout, readings, control, null);
    }

    /**
     * How to reach the device, and how gently to treat it.
     *
     * @param singleWrites whether a single register is written by function 6 rather than 16
     */
    public record Connection(int port, int baud, int unit, int meterUnit, boolean singleWrites, Pace pace) {}

    /** The pauses that a device needs, and how long it may take to reply. */
    public record Pace(Duration betweenRequests, Duration afterWrite, Duration afterConnect, Duration replyTimeout) {}

    /**
     * The registers, by name.
     *
     * @param highFirstIf a register that is not zero when the owner has chosen high word first
     */
    public record Layout(
            Map<String, Register> registers,
            Register.WordOrder wordOrder,
            @Nullable Register highFirstIf) {}

    /**
     * Each quantity as a sum of registers, with power into the battery or from the grid positive.
     *
     * @param sunspec whether they come from whichever SunSpec models the device has instead
     * @param batteryOtherwise read if {@code battery} gives no value
     * @param reserve the state of charge that the inverter keeps by itself
     */
    public record Readings(
            boolean sunspec,
            List<Term> soc,
            List<Term> battery,
            List<Term> grid,
            List<Term> pv,
            @Nullable Directed batteryOtherwise,
            List<Term> reserve) {
        public Readings(
                boolean sunspec,
                List<Term> soc,
                List<Term> battery,
                List<Term> grid,
                List<Term> pv,
                @Nullable Directed batteryOtherwise) {
            this(sunspec, soc, battery, grid, pv, batteryOtherwise, List.of());
        }
    }

    /**
     * A battery's power as a size and a status word, in which some bits mean charging and others discharging. A mask of zero
     * stands for none of the other's bits.
     */
    public record Directed(Register size, Register status, int chargingBits, int dischargingBits) {
        /** Null if the bits do not tell the direction. */
        @Nullable
        Double watts(RegisterSnapshot seen) {
            Double watts = seen.value(size);
            Double bits = seen.value(status);
            if (watts == null || bits == null) {
                return null;
            }
            int direction =
                    Integer.signum(bits.intValue() & chargingBits) - Integer.signum(bits.intValue() & dischargingBits);
            direction = direction != 0 ? direction : chargingBits == 0 ? 1 : dischargingBits == 0 ? -1 : 0;
            return direction == 0 && watts != 0 ? null : direction * Math.abs(watts) + 0.0;
        }
    }

    /** A register in a sum; {@code sign} is 1 or -1. */
    public record Term(Register register, int sign) {}

    public boolean readsBattery() {
        return readings.sunspec() || !readings.soc().isEmpty();
    }

    public boolean readsMeter() {
        return readings.sunspec() || !readings.grid().isEmpty();
    }

    /** A device that is only a meter reads PV where it is on the inverter's line. */
    boolean readsPv() {
        return readings.sunspec() || !readings.pv().isEmpty() || !readsBattery();
    }

    /** The device's link, with this profile's port or baud rate where the site file gives none. */
    public ModbusDevice.Link link(ModbusDevice device) {
        if (device.link() instanceof ModbusDevice.Serial line) {
            return new ModbusDevice.Serial(
                    line.device(),
                    Objects.requireNonNullElse(line.baud(), connection.baud()),
                    line.parity(),
                    line.stopBits());
        }
        ModbusDevice.Tcp tcp = (ModbusDevice.Tcp) device.link();
        return new ModbusDevice.Tcp(
                tcp.host().toLowerCase(Locale.ROOT), Objects.requireNonNullElse(tcp.port(), connection.port()));
    }

    public int batteryUnit(ModbusDevice device) {
        return Objects.requireNonNullElse(device.unit(), connection.unit());
    }

    public int meterUnit(ModbusDevice device) {
        return Objects.requireNonNullElse(device.unit(), connection.meterUnit());
    }
}
