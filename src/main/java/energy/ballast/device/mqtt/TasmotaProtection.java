package energy.ballast.device.mqtt;

import energy.ballast.device.HeaterCondition;
import energy.ballast.device.HeaterReports;
import energy.ballast.device.Payload;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;

/**
 * Finds out why a Tasmota relay went off unasked. It announces a limit of power or energy, but cuts out at the
 * temperature of {@code SetOption42} without a word. Thread-safe.
 */
final class TasmotaProtection {
    private static final String LIMIT = "SetOption42";
    /** It begins to cool at once, and its last report before that may be some seconds old. */
    private static final double MARGIN_C = 5;

    private final String commands;
    private final Requests requests;
    private final HeaterReports reports;
    private final HeaterCondition condition;
    private volatile double hottestC;
    private volatile CompletableFuture<?> inquiry = CompletableFuture.completedFuture(null);

    TasmotaProtection(String commands, Requests requests, HeaterReports reports) {
        this.commands = commands;
        this.requests = requests;
        this.reports = reports;
        condition = reports.condition();
    }

    /** Only a device that meters has this protection, and which of its sensors counts depends on the version. */
    void noteSensors(Payload report) {
        boolean fahrenheit = "F".equals(report.get("TempUnit").text());
        hottestC = !report.get("ENERGY").exists()
                ? 0
                : report.keys().stream()
                        .map(report::get)
                        .flatMap(sensor -> sensor.keys().stream()
                                .filter(key -> key.startsWith("Temperature"))
                                .map(key -> sensor.get(key).number()))
                        .map(value -> fahrenheit ? HeaterReports.celsius(value) : value)
                        .filter(Objects::nonNull)
                        .mapToDouble(Double::doubleValue)
                        .max()
                        .orElse(0);
    }

    void noteAnswer(Payload answer) {
        if (answer.get("MaxPowerReached").exists()
                || answer.get("MaxEnergyReached").exists()) {
            condition.trip(HeaterCondition.Trip.OVERPOWER);
        }
    }

    void wentOn() {
        condition.trip(null);
    }

    void wentOffUnasked() {
        double beforeC = hottestC;
        if (beforeC > 0) {
            // Answers come in order, so the sensors have been read again by the time that the limit is known.
            requests.post(commands + "Status", "10");
            inquiry = requests.ask(commands + LIMIT, "", answer -> TasmotaSettings.value(answer, LIMIT))
                    .thenAccept(limitC -> {
                        boolean onAgain = Objects.equals(reports.on(), true);
                        if (!onAgain && Math.max(beforeC, hottestC) >= limitC - MARGIN_C) {
                            condition.trip(HeaterCondition.Trip.OVERTEMP);
                        }
                    })
                    .exceptionally(unanswered -> null);
        }
    }

    /** Completes, always normally, when the last going off is explained as far as it can be. */
    CompletableFuture<?> settled() {
        return inquiry;
    }
}
