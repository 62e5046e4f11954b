package energy.ballast.device.mqtt;

import energy.ballast.device.HeaterReports;
import energy.ballast.device.Payload;
import energy.ballast.format.Spelling;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the tank's probe and the relay's power in a Tasmota sensor report. */
final class TasmotaSensors {
    private static final String TEMPERATURE = "Temperature";
    private final @Nullable String sensor;
    private final @Nullable String secondSensor;
    private final int relay;
    private final HeaterReports reports;

    TasmotaSensors(@Nullable String sensor, @Nullable String secondSensor, int relay, HeaterReports reports) {
        this.secondSensor = secondSensor;
        this.sensor = sensor;
        this.relay = relay;
        this.reports = reports;
    }

    void read(Payload report) {
        Payload power = report.get("ENERGY").get("Power");
        reports.power((power.items().isEmpty() ? power : power.at(Integer.toString(relay - 1))).number());
        if (secondSensor != null) {
            reports.secondTemperature(probes(report, secondSensor).stream()
                    .findFirst()
                    .map(name -> celsius(report, name))
                    .orElse(null));
        }
        List<String> probes = probes(report, sensor);
        if (probes.size() == 1) {
            reports.temperature(celsius(report, probes.get(0)));
        } else if (probes.isEmpty()) {
            reports.gap(
                    sensor == null
                            ? "it reports no temperature probe"
                            : "it reports no probe " + Spelling.quote(sensor));
        } else {
            reports.gap("it has several probes; name one with `sensor`, such as " + Spelling.quote(probes.get(0)));
        }
    }

    private static @Nullable Double celsius(Payload report, String probe) {
        Double value = report.get(probe).get(TEMPERATURE).number();
        return "F".equals(report.get("TempUnit").text()) ? HeaterReports.celsius(value) : value;
    }

    private static List<String> probes(Payload report, @Nullable String sensor) {
        List<String> all = report.keys().stream()
                .filter(name -> report.get(name).get(TEMPERATURE).exists())
                .toList();
        if (sensor != null) {
            return all.stream()
                    .filter(name -> sensor.equalsIgnoreCase(name)
                            || sensor.equalsIgnoreCase(
                                    report.get(name).get("Id").text()))
                    .toList();
        }
        // The chip and the relay have warm sensors of their own, which must not stand in for a probe that fell off.
        return all.stream()
                .filter(name -> !name.startsWith("ESP32") && !name.equals("ANALOG") && !name.equals("ENERGY"))
                .toList();
    }
}
