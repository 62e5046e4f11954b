package energy.ballast.device.modbus;

import energy.ballast.config.DriverCatalog;
import energy.ballast.config.ModbusDevice;
import energy.ballast.format.Json;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What an installer should know of a driver, as the rest of a sentence that begins with its name. */
final class Caveats {
    private Caveats() {}

    static Optional<String> of(Profile profile, ModbusDevice device, DriverCatalog.Role role) {
        return switch (role) {
            case METER, PV -> Optional.empty();
            case BATTERY -> battery(profile.control(), device);
            case CURTAILED_PV -> pv(profile.pvLimit(), device);
        };
    }

    private static Optional<String> battery(@Nullable Control control, ModbusDevice device) {
        if (control == null) {
            return Optional.of("is read only: the battery is logged, but not controlled");
        }
        if (control.unconfirmed() && !device.allowUnconfirmed()) {
            return Optional.of(
                    "has unconfirmed control, which is off; to try it, set allow_unconfirmed: true and watch the battery");
        }
        if (control.lasting().isEmpty()) {
            return Optional.empty();
        }
        String which = control.expiring().isEmpty()
                ? ""
                : " for " + inWords(control.lasting().stream().map(Json::name).toList());
        boolean limits = control.allWrites().stream()
                .anyMatch(write -> write.source() == Control.Source.POWER
                        && write.register().is(Register.Trait.SETTING));
        return Optional.of("has no timeout" + which + ": if the gateway dies, the battery stays forced"
                + (limits ? ", or limited to its last power," : "") + " until the gateway starts again");
    }

    private static Optional<String> pv(@Nullable PvLimit limit, ModbusDevice device) {
        if (limit == null) {
            return Optional.of("cannot limit PV: it is logged, but not curtailed; remove curtail: true");
        }
        if (limit.unconfirmed() && !device.allowUnconfirmed()) {
            return Optional.of(
                    "has an unconfirmed PV limit, which is off; to try it, set allow_unconfirmed: true and watch the inverter");
        }
        return limit.timer().isEmpty()
                ? Optional.of("has no timeout for its PV limit: if the gateway dies, PV stays limited until the gateway"
                        + " starts again")
                : Optional.empty();
    }

    private static String inWords(List<String> names) {
        int last = names.size() - 1;
        return (last == 0 ? "" : String.join(", ", names.subList(0, last)) + " and ") + names.get(last);
    }
}
