package energy.ballast.config;

import java.util.function.Consumer;

/** What the Modbus drivers know about a device, so that the site file can report it with its line. It contacts nothing. */
public interface DriverCatalog {
    /** For commands that drive no device: any driver's name will do. */
    DriverCatalog UNCHECKED = (device, role, mistakes, warnings) -> device;

    /** What a Modbus device is used as. */
    enum Role {
        METER,
        BATTERY,
        PV,
        /** PV that Ballast may limit. */
        CURTAILED_PV
    }

    /** Reports on a device, and returns it with its driver's default port, baud rate and unit filled in. */
    ModbusDevice review(ModbusDevice device, Role role, Consumer<String> mistakes, Consumer<String> warnings);
}
