package energy.ballast.emulator;

import energy.ballast.device.modbus.Unit;

/** A simulated Modbus device. Its measurements are always those of its home's last step. Thread-safe. */
interface SimulatedUnit extends Unit {
    /** Ends a forced command whose timeout has run out. */
    void expire();
}
