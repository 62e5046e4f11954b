package energy.ballast.gateway;

import energy.ballast.config.SiteConfig;
import energy.ballast.control.Outcome;
import energy.ballast.control.SiteControl;
import energy.ballast.control.Tick;
import energy.ballast.daemon.AlarmBoard;
import energy.ballast.daemon.BrokerWatch;
import energy.ballast.daemon.ClockWatch;
import energy.ballast.daemon.Records;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.model.Alarm;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.Standing;
import energy.ballast.store.Recorder;
import energy.ballast.store.Store;
import energy.ballast.telemetry.CommandDesk;
import energy.ballast.telemetry.Telemetry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The tick: freeze the readings, decide, write, then record and publish. It waits for no device, broker or solver. */
final class Dispatcher {
    private final Pace pace;
    private final SiteDevices devices;
    private final Planning planning;
    private final Recorder recorder;
    private final List<BrokerWatch> brokers = new ArrayList<>();
    private final Leases leases;
    private final Operators operators;
    private final SiteControl control;
    private final ClockWatch clockWatch;
    private final AlarmBoard alarmBoard;
    private final Accounts accounts;
    private final CommandDesk desk;
    private final boolean monitorOnly;
    private final @Nullable Telemetry telemetry;
    private final AtomicReference<@Nullable SiteStatus> status = new AtomicReference<>();
    private volatile @Nullable String siteFileFault;
    private boolean resumed;

    Dispatcher(
            SiteConfig config,
            Pace pace,
            Store store,
            @Nullable MqttLink broker,
            SiteDevices devices,
            Planning planning,
            Accounts accounts) {
        this.accounts = accounts;
        monitorOnly = config.monitorOnly();
        alarmBoard = new AlarmBoard(config.site().zone());
        this.pace = pace;
        this.devices = devices;
        this.planning = planning;

        recorder = store.recorder();
        leases = new Leases(pace.clock());
        operators = new Operators(config, store, leases, pace.clock(), planning, this::status);
        desk = new CommandDesk(config.site(), pace.clock(), operators);
        control = new SiteControl(config.site(), Records.read("what control remembered", store::memories, Map.of()));
        clockWatch = ClockWatch.of(pace.simulated(), store);
        planning.ownFleetLink()
                .ifPresent(link -> brokers.add(
                        new BrokerWatch(link, "The fleet's broker", pace.clock().uptime())));
        if (broker != null) {
            brokers.add(new BrokerWatch(broker, "The broker", pace.clock().uptime()));
        }
        telemetry = broker == null || config.mqtt() == null
                ? null
                : Telemetry.start(
                        broker,
                        config.mqtt(),
                        config.site(),
                        MqttLink.siteTopic(config.site().id()),
                        desk);
    }

    CommandDesk desk() {
        return desk;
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
                devices.freeze(uptime, leases),
                planning.policies(now),
                planning.limits(now));
        Outcome outcome = control.step(tick);
        CompletableFuture<Void> writes = devices.apply(outcome.commands());

        List<Alarm> alarms = new ArrayList<>();
        clockDoubt.ifPresent(doubt -> alarms.add(AlarmBoard.siteAlarm(Alarm.Kind.CLOCK_UNTRUSTED, doubt, now)));
        reportServices(now, uptime, alarms::add);
        alarms.addAll(outcome.alarms());
        Map<String, HomeMemory> memories = control.memories();
        SiteStatus seen =
                new SiteStatus(now, tick.plan(), outcome.homes(), alarmBoard.update(alarms), standing(now, memories));
        status.set(seen);

        recorder.record(seen, outcome.cycles(), outcome.usage(), memories);
        if (telemetry != null) {
            telemetry.publish(seen);
            outcome.cycles().forEach(telemetry::publish);
        }
        if (trusted) {
            planning.consider(tick, seen, memories, leases);
            accounts.consider(now, uptime);
        }
        return writes;
    }

    private Standing standing(Instant now, Map<String, HomeMemory> memories) {
        Map<String, Standing.Asked> asked = new HashMap<>();
        memories.forEach((home, memory) -> asked.put(home, leases.asked(home, memory.awayUntil())));
        asked.values().removeIf(Standing.Asked.NONE::equals);
        return new Standing(
                asked,
                accounts.sums(),
                monitorOnly,
                planning.statedLimits(now),
                planning.runner().lastAsked(),
                planning.membership(now),
                null);
    }

    private void reportServices(Instant now, Duration uptime, Consumer<Alarm> alarms) {
        recorder.fault()
                .ifPresent(fault -> alarms.accept(AlarmBoard.siteAlarm(Alarm.Kind.DATABASE_FAILING, fault, now)));
        brokers.forEach(watch -> watch.report(now, uptime, alarms));
        String rejected = siteFileFault;
        if (rejected != null) {
            alarms.accept(AlarmBoard.siteAlarm(Alarm.Kind.SITE_FILE_REJECTED, rejected, now));
        }
        planning.report(now, alarms);
        devices.report(now, uptime, alarms);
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

    void signOff() {
        if (telemetry != null) {
            telemetry.signOff();
        }
    }
}
