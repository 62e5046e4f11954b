package energy.ballast.gateway;

import energy.ballast.device.Actuator;
import energy.ballast.device.Sensor;
import energy.ballast.model.Alarm;
import energy.ballast.model.Reading;
import energy.ballast.store.Ledgers;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One device as the tick sees it: a reading only while it is fresh, and an alarm when it is not. */
final class WatchedDevice<R extends Reading> {
    /** One failed write is retried at the next tick; an alarm is for those that keep failing. */
    private static final Duration WRITE_PATIENCE = Duration.ofSeconds(30);

    private final Ledgers.Key key;
    private final Sensor<R> sensor;
    private final Duration maxAge;
    private final Predicate<R> complete;
    private final Predicate<Instant> asleep;

    private Duration completeAt;
    private Duration writtenAt;

    /**
     * @param complete whether a reading has the quantity that control cannot do without
     * @param asleep the times at which it is no fault to have none
     */
    WatchedDevice(
            Ledgers.Key key,
            Sensor<R> sensor,
            Duration maxAge,
            Predicate<R> complete,
            Predicate<Instant> asleep,
            Duration uptime) {
        this.key = key;
        this.sensor = sensor;
        this.maxAge = maxAge;
        this.complete = complete;
        this.asleep = asleep;
        completeAt = uptime;
        writtenAt = uptime;
    }

    CompletableFuture<Void> poll() {
        return sensor.poll();
    }

    /** The newest reading, if it is fresh. */
    @Nullable
    R freeze(Duration uptime) {
        Optional<R> latest = sensor.latest();
        latest.filter(complete).ifPresent(reading -> completeAt = reading.uptime());
        return latest.filter(reading -> uptime.minus(reading.uptime()).compareTo(maxAge) <= 0)
                .orElse(null);
    }

    void report(Instant now, Duration uptime, Consumer<Alarm> alarms) {
        if (stale(uptime) && !asleep.test(now)) {
            Optional<String> fault = sensor.readFault();
            String age = "No usable reading for more than " + maxAge.toSeconds() + " s";
            alarms.accept(HomeBatteries.alarm(
                    fault.isPresent() || sensor.latest().isEmpty()
                            ? Alarm.Kind.DEVICE_SILENT
                            : Alarm.Kind.READING_STALE,
                    key,
                    age + fault.map(cause -> ": " + cause).orElse("."),
                    now));
        }
        if (sensor instanceof Actuator<R, ?> actuator) {
            actuator.concerns().forEach((kind, message) -> alarms.accept(HomeBatteries.alarm(kind, key, message, now)));
        }
        Optional<String> writeFault =
                sensor instanceof Actuator<R, ?> actuator ? actuator.writeFault() : Optional.empty();
        // A device that cannot be read either has its alarm above.
        if (writeFault.isEmpty() || sensor.readFault().isPresent()) {
            writtenAt = uptime;
        } else if (uptime.minus(writtenAt).compareTo(WRITE_PATIENCE) >= 0) {
            alarms.accept(HomeBatteries.alarm(
                    Alarm.Kind.WRITE_FAILED, key, "Commands do not arrive: " + writeFault.get(), now));
        }
    }

    private boolean stale(Duration uptime) {
        return uptime.minus(completeAt).compareTo(maxAge) > 0;
    }
}
