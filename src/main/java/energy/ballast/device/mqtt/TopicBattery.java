package energy.ballast.device.mqtt;

import energy.ballast.config.MqttBattery;
import energy.ballast.config.MqttMeter;
import energy.ballast.device.Actuator;
import energy.ballast.device.AsyncLedger;
import energy.ballast.device.Fallback;
import energy.ballast.device.HeaterFault;
import energy.ballast.device.Plausible;
import energy.ballast.device.Timing;
import energy.ballast.format.Json;
import energy.ballast.model.Alarm;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Reading;
import energy.ballast.model.TimeSource;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A battery that another program commands for the gateway. Each window says when it runs out, and is sent again in good time. */
final class TopicBattery implements Actuator<Reading.OfBattery, BatteryCommand> {
    /** Commands are not retained, so a receiver that has restarted goes without one for this long. */
    private static final Duration REPEAT = Duration.ofMinutes(1);

    private final MqttBattery device;
    private final Battery ratings;
    private final AsyncLedger ledger;
    private final Timing timing;
    private final Requests requests;
    private final TopicValue soc;
    private final @Nullable TopicValue powerKw;
    private CompletableFuture<Boolean> sending = CompletableFuture.completedFuture(false);
    private @Nullable BatteryCommand sent;
    private Duration sentAt = Duration.ZERO;
    private volatile @Nullable String writeFault;

    TopicBattery(MqttBattery device, Battery ratings, AsyncLedger ledger, MqttLink link, Timing timing) {
        this.device = device;
        this.ratings = ratings;
        this.ledger = ledger;
        this.timing = timing;
        requests = new Requests(link, timing.ioTimeout());
        TimeSource clock = timing.clock();
        Plausible plausible = new Plausible(ratings);
        soc = new TopicValue(device.soc(), requests, clock, percent -> plausible.socPercent(percent, clock.uptime()));
        MqttMeter.Part part = device.power();
        powerKw = part == null
                ? null
                : new TopicValue(
                        part.source(),
                        requests,
                        clock,
                        number -> Plausible.batteryKw(number * part.watts(), ratings, false));
    }

    @Override
    public CompletableFuture<Void> poll() {
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public Optional<Reading.OfBattery> latest() {
        Double kw = Optional.ofNullable(powerKw)
                .flatMap(TopicValue::heard)
                .filter(heard -> heard.uptime().compareTo(freshSince()) >= 0)
                .map(TopicValue.Heard::number)
                .orElse(null);
        return soc.heard().map(heard -> new Reading.OfBattery(heard.uptime(), heard.number(), kw, null));
    }

    @Override
    public Optional<String> readFault() {
        return soc.fault(freshSince());
    }

    @Override
    public Map<Alarm.Kind, String> concerns() {
        return Optional.ofNullable(powerKw)
                .filter(any -> readFault().isEmpty())
                .flatMap(value -> value.fault(freshSince()))
                .map(fault -> Map.of(Alarm.Kind.READING_STALE, "Its power is unknown: " + fault))
                .orElse(Map.of());
    }

    private Duration freshSince() {
        return timing.clock().uptime().minus(device.maxAge());
    }

    @Override
    public synchronized CompletableFuture<Boolean> apply(BatteryCommand wanted) {
        String topic = device.commandTopic();
        if (topic == null) {
            return ledger.setForced(false).thenApply(noted -> !wanted.forced());
        }
        BatteryCommand command = Fallback.nearest(wanted, ratings, this::supports);
        Duration now = timing.clock().uptime();
        boolean due = sending.isDone()
                && (!sending.join() || (command.forced() && now.minus(sentAt).compareTo(REPEAT) >= 0));
        if (due || !command.equals(sent)) {
            sent = command;
            sentAt = now;
            // In turn, so that an older command cannot overtake this one.
            sending = sending.thenCompose(earlier -> send(topic, command));
        }
        return sending;
    }

    private CompletableFuture<Boolean> send(String topic, BatteryCommand command) {
        return ledger.setForced(command.forced() || ledger.forced())
                .thenCompose(noted -> requests.tell(topic, payload(command)))
                .thenCompose(told -> ledger.setForced(command.forced()))
                .handle((done, failure) -> {
                    writeFault =
                            failure == null ? null : HeaterFault.of(failure).reason();
                    return failure == null;
                });
    }

    private String payload(BatteryCommand command) {
        Instant now = timing.clock().now().truncatedTo(ChronoUnit.SECONDS);
        return Json.text(json -> json.put("time", now)
                .put("mode", command.intent())
                .put("power_kw", command.powerKw())
                .put("min_kw", rated(command.lowestKw()))
                .put("max_kw", rated(command.highestKw()))
                .put("valid_seconds", timing.lease().toSeconds())
                .put("valid_until", now.plus(timing.lease())));
    }

    private double rated(double powerKw) {
        return Math.max(-ratings.dischargeKw(), Math.min(ratings.chargeKw(), powerKw));
    }

    @Override
    public void endBackOff() {}

    @Override
    public Optional<String> writeFault() {
        return Optional.ofNullable(writeFault);
    }

    @Override
    public boolean controllable() {
        return device.commandTopic() != null;
    }

    @Override
    public boolean supports(BatteryCommand command) {
        return device.modes().contains(command.intent());
    }
}
