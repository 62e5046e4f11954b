package energy.ballast.gateway;

import energy.ballast.config.SiteConfig;
import energy.ballast.control.Outcome;
import energy.ballast.control.SiteControl;
import energy.ballast.control.Tick;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.model.Alarm;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Reason;
import energy.ballast.model.SiteStatus;
import energy.ballast.store.Recorder;
import energy.ballast.store.Store;
import energy.ballast.telemetry.Telemetry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The tick: freeze the readings, decide, write, then record and publish. It waits for no device, broker or solver. */
final class Dispatcher {
    /** A broker's restart, or the first connection, is no reason for an alarm. */
    private static final Duration BROKER_PATIENCE = Duration.ofMinutes(1);

    private final Pace pace;
    private final Fleet fleet;
    private final Planning planning;
    private final Recorder recorder;
    private final @Nullable MqttLink broker;
    private final Leases leases;
    private final Operators operators;
    private final SiteControl control;
    private final ClockWatch clockWatch;
    private final AlarmBoard alarmBoard = new AlarmBoard();
    private final @Nullable Telemetry telemetry;
    private final AtomicReference<@Nullable SiteStatus> status = new AtomicReference<>();
    private volatile @Nullable String siteFileFault;
    private boolean resumed;
    private Duration brokerSeenAt;

    Dispatcher(SiteConfig config, Pace pace, Store store, @Nullable MqttLink broker, Fleet fleet, Planning planning) {
        this.pace = pace;
        this.fleet = fleet;
        this.planning = planning;
        this.broker = broker;
        recorder = store.recorder();
        leases = new Leases(pace.clock());
        operators = new Operators(config, store, leases, pace.clock(), planning::replan, this::status);
        control = new SiteControl(config.site(), Records.read("what control remembered", store::memories, Map.of()));
        Optional<Instant> lastRecorded =
                Records.read("the last sample's time", store::lastSampleTime, Optional.empty());
        clockWatch = pace.simulated()
                ? new ClockWatch(Instant.EPOCH, lastRecorded, () -> false, () -> false)
                : ClockWatch.system(lastRecorded);
        brokerSeenAt = pace.clock().uptime();
        telemetry = broker == null || config.mqtt() == null
                ? null
                : Telemetry.start(broker, config.mqtt(), config.site(), pace.clock(), operators);
    }

    /** Returns the writes that it began. */
    CompletableFuture<Void> tick() {
        Instant now = pace.clock().now();
        Duration uptime = pace.clock().uptime();
        Optional<String> clockDoubt = clockWatch.doubt(now, uptime);
        boolean trusted = clockDoubt.isEmpty();
        if (trusted && !resumed) {
            // The one time that a tick reads the disk: what an earlier run left means nothing until the time is known.
            resumed = true;
            planning.resume(now);
            operators.resumePauses(now);
        }
        Tick tick = new Tick(
                now,
                uptime,
                pace.tick(),
                trusted,
                trusted ? planning.inForce(now) : null,
                fleet.freeze(uptime, leases),
                planning.policies());
        Outcome outcome = control.step(tick);
        CompletableFuture<Void> writes = fleet.apply(outcome.commands());

        List<Alarm> alarms = new ArrayList<>();
        clockDoubt.ifPresent(doubt -> alarms.add(AlarmBoard.siteAlarm(Alarm.Kind.CLOCK_UNTRUSTED, doubt, now)));
        reportServices(now, uptime, alarms::add);
        alarms.addAll(outcome.alarms());
        SiteStatus seen = new SiteStatus(now, tick.plan(), outcome.homes(), alarmBoard.update(alarms));
        Map<String, HomeMemory> memories = control.memories();
        status.set(seen);

        recorder.record(seen, outcome.cycles(), outcome.usage(), memories);
        if (telemetry != null) {
            telemetry.publish(seen);
            outcome.cycles().forEach(telemetry::publish);
        }
        if (trusted) {
            planning.consider(tick, outcome.homes(), memories, leases);
        }
        return writes;
    }

    private void reportServices(Instant now, Duration uptime, Consumer<Alarm> alarms) {
        recorder.fault()
                .ifPresent(fault -> alarms.accept(AlarmBoard.siteAlarm(Alarm.Kind.DATABASE_FAILING, fault, now)));
        Optional<String> rival = broker == null ? Optional.empty() : broker.rival();
        rival.ifPresent(cause -> alarms.accept(AlarmBoard.siteAlarm(Alarm.Kind.BROKER_UNREACHABLE, cause, now)));
        if (broker == null || broker.connected() || rival.isPresent()) {
            brokerSeenAt = uptime;
        } else if (uptime.minus(brokerSeenAt).compareTo(BROKER_PATIENCE) >= 0) {
            alarms.accept(AlarmBoard.siteAlarm(
                    Alarm.Kind.BROKER_UNREACHABLE,
                    "The broker cannot be reached"
                            + broker.fault().map(fault -> ": " + fault).orElse("."),
                    now));
        }
        String rejected = siteFileFault;
        if (rejected != null) {
            alarms.accept(AlarmBoard.siteAlarm(Alarm.Kind.SITE_FILE_REJECTED, rejected, now));
        }
        planning.report(now, alarms);
        fleet.report(now, uptime, alarms);
    }

    /** The log has every mistake; the alarm has the first. */
    void siteFileRejected(@Nullable String why) {
        siteFileFault = why == null
                ? null
                : "The earlier site file stays in force, but the daemon would not start with this one: "
                        + why.lines().findFirst().orElse("");
    }

    /** The last tick's status. Any thread may ask. */
    Optional<SiteStatus> status() {
        return Optional.ofNullable(status.get());
    }

    /** Publishes that the devices are on their own, so that no retained topic goes on claiming a setpoint. */
    void signOff() {
        if (telemetry == null) {
            return;
        }
        status().map(last -> new SiteStatus(
                        last.time(),
                        last.plan(),
                        last.homes().stream().map(Dispatcher::released).toList(),
                        last.alarms()))
                .ifPresent(telemetry::publish);
        telemetry.close();
    }

    private static HomeStatus released(HomeStatus home) {
        HomeStatus.BatteryStatus battery = home.battery();
        HomeStatus.HeaterStatus heater = home.waterHeater();
        return new HomeStatus(
                home.id(),
                battery == null
                        ? null
                        : new HomeStatus.BatteryStatus(battery.socPercent(), battery.powerKw(), null, Reason.SHUTDOWN),
                heater == null
                        ? null
                        : new HomeStatus.HeaterStatus(
                                heater.temperatureC(),
                                heater.powerKw(),
                                null,
                                Reason.SHUTDOWN,
                                heater.hotWaterLitres(),
                                heater.meanC()),
                home.meter(),
                home.pv() == null ? null : new HomeStatus.PvStatus(home.pv().powerKw(), null, Reason.SHUTDOWN));
    }
}
