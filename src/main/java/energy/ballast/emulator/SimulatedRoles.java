package energy.ballast.emulator;

import energy.ballast.config.ModbusDevice;
import energy.ballast.device.modbus.Profile;
import energy.ballast.replay.SimulatedBattery;
import org.jspecify.annotations.Nullable;

/** What one simulated Modbus unit is to its home. A hybrid inverter can be all three. {@code cells} are those of its battery. */
record SimulatedRoles(
        @Nullable Role battery,
        @Nullable Role meter,
        @Nullable Role pv,
        @Nullable SimulatedBattery cells) {
    /** A device of the site file, with its profile. */
    record Role(ModbusDevice device, Profile profile) {}

    /** A device whose sign the site file inverts reports the wrong way round. */
    static int sign(@Nullable Role role) {
        return role != null && role.device().invertSign() ? -1 : 1;
    }
}
