package energy.ballast.device.mqtt;

import energy.ballast.device.HeaterPort;
import energy.ballast.device.Payload;
import energy.ballast.format.Json;
import energy.ballast.format.Range;
import org.jspecify.annotations.Nullable;

/** How a setpoint is sent to, and recognised in the reports of, a thermostat on MQTT. */
final class Setpoints {
    private Setpoints() {}

    /** A bare number, or JSON with the number at a dotted path. A whole degree has no decimals, which some devices refuse. */
    static String command(@Nullable String field, double celsius) {
        return field == null ? Range.show(celsius) : Json.text(json -> put(json, field, celsius));
    }

    private static void put(Json json, String path, double celsius) {
        int dot = path.indexOf('.');
        if (dot >= 0) {
            json.object(path.substring(0, dot), inner -> put(inner, path.substring(dot + 1), celsius));
        } else if (celsius == Math.rint(celsius)) {
            json.put(path, (long) celsius);
        } else {
            json.put(path, celsius);
        }
    }

    static boolean confirms(Payload reported, double celsius) {
        Double value = reported.number();
        return value != null && Math.abs(value - celsius) <= HeaterPort.Thermostat.ROUNDING_C;
    }
}
