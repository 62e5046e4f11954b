package energy.ballast.device;

import java.io.IOException;
import java.util.OptionalDouble;

/** What one device's driver must remember across a crash. A method that stores returns once the value is durable. */
public interface Ledger {
    /** A setting whose name begins with this is only a driver's note: nothing on the device waits to be restored. */
    String NOTE = "note.";

    /** Whether a run forced the device and has not released it since. */
    boolean forced();

    /** Call with true before the first forcing write, and with false after a release. A failure only raises an alarm. */
    void setForced(boolean forced);

    /** The user's own value of a setting that a driver has changed. */
    OptionalDouble savedSetting(String name);

    /**
     * Stores the user's value of a setting.
     *
     * @throws IOException if it could not be stored; the driver must then leave the setting alone
     */
    void saveSetting(String name, double value) throws IOException;

    /** Call once the setting is restored. */
    void forgetSetting(String name);

    void countFlashWrite();

    long flashWrites();
}
