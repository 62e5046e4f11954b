package energy.ballast.control;

import energy.ballast.model.Alarm;
import energy.ballast.model.Cycle;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Plan;
import energy.ballast.model.Reading;
import energy.ballast.model.Site;
import energy.ballast.model.WaterHeater;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Follows one home from tick to tick, and gives the rules their view of it. */
final class HomeObserver {
    private final Site.Home home;
    private final UsageMeter usage;
    private final BaseLoad baseLoad = new BaseLoad();
    private final MeterWatch meterWatch = new MeterWatch();
    private final @Nullable SocFilter socFilter;
    private final @Nullable BatteryWatch batteryWatch;
    private final @Nullable HeaterWatch heaterWatch;
    private final @Nullable DrawWatch drawWatch;
    private HomeMemory memory;
    private RelayAccount relay = RelayAccount.RELEASED;
    private Outcome.Commands last = new Outcome.Commands(null, null);

    HomeObserver(Site.Home home, HomeMemory memory) {
        this.home = home;
        this.memory = memory;
        usage = new UsageMeter(home);
        socFilter = home.battery() == null ? null : new SocFilter(home.battery());
        batteryWatch = home.battery() == null ? null : new BatteryWatch(home.battery());
        heaterWatch = home.waterHeater() == null ? null : new HeaterWatch(home.waterHeater());
        drawWatch = home.waterHeater() == null
                ? null
                : new DrawWatch(home.waterHeater().tank());
    }

    /** Takes the readings that came {@code hours} after the last ones, and hands on a cycle that they complete. */
    HomeView observe(Tick tick, int index, double hours, Consumer<Cycle> cycles) {
        Tick.Home input = tick.homes().get(index);
        Reading.OfBattery battery = input.battery();
        Reading.OfHeater heater = input.heater();
        Double socPercent = socFilter == null ? null : socFilter.filter(battery);
        Double temperatureC = heater == null ? null : heater.temperatureC();
        Double heaterKw = heater == null || heaterWatch == null
                ? null
                : heaterWatch.powerKw(
                        heater, last.heater() == null ? null : last.heater().command(), relay);
        if (batteryWatch != null) {
            batteryWatch.observe(
                    hours,
                    socPercent,
                    battery == null ? null : battery.powerKw(),
                    input.batteryAccess() == Tick.Access.CONTROL ? last.batteryKw() : null);
        }
        if (heaterWatch != null) {
            heaterWatch.observe(hours, heater, last.heater());
        }
        Double gridKw = observeMeter(input, heaterKw, tick.uptime(), hours);
        if (tick.clockTrusted()) {
            remember(tick.now(), socPercent, temperatureC, cycles);
        }
        openRelayAccount(tick, index, hours);

        boolean signSuspect = meterWatch.signReversed() || (batteryWatch != null && batteryWatch.signReversed());
        Duration socAge = battery == null ? Duration.ZERO : tick.uptime().minus(battery.uptime());
        return new HomeView(
                home,
                input,
                socPercent,
                socAge,
                temperatureC,
                heaterKw,
                drawWatch == null ? null : drawWatch.observe(hours, temperatureC, heaterKw),
                baseLoad.baseKw(),
                gridKw,
                baseLoad.shortfallKw(tick.uptime()),
                signSuspect,
                memory,
                relay,
                last);
    }

    /** Returns the meter's power, if it is fresh. */
    private @Nullable Double observeMeter(Tick.Home input, @Nullable Double heaterKw, Duration uptime, double hours) {
        Double gridKw = input.meter() == null ? null : input.meter().gridKw();
        Double batteryKw = batteryKw(input);
        double heaterPartKw = Objects.requireNonNullElse(heaterKw, 0.0);
        baseLoad.observe(uptime, input, batteryKw, heaterPartKw);
        meterWatch.age(hours);
        if (gridKw == null || batteryKw == null || last.batteryKw() == null) {
            meterWatch.interrupt();
        } else if (baseLoad.settled()) {
            meterWatch.observe(gridKw, batteryKw + heaterPartKw);
        }
        return gridKw;
    }

    /** The battery's part of the meter's reading, or null if that cannot be told. */
    private @Nullable Double batteryKw(Tick.Home input) {
        Reading.OfBattery battery = input.battery();
        if (home.battery() == null || input.batteryAccess() == Tick.Access.NONE) {
            return 0.0;
        }
        if (battery == null) {
            return null;
        }
        if (battery.powerKw() != null || last.batteryKw() == null) {
            return battery.powerKw();
        }
        // Counting a command that has not arrived would promise the fuse more room than it has.
        return input.batteryAccess() == Tick.Access.CONTROL_PENDING ? Double.valueOf(0) : last.batteryKw();
    }

    private void remember(
            Instant now, @Nullable Double socPercent, @Nullable Double temperatureC, Consumer<Cycle> cycles) {
        if (socPercent != null && home.battery() != null) {
            HomeMemory.Turn turn = CycleCounter.next(memory.turn(), socPercent, now);
            CycleCounter.completed(
                            memory.turn(), turn, home.id(), home.battery().ageing())
                    .ifPresent(cycles);
            memory = new HomeMemory(
                    turn, memory.hygieneDoneAt(), memory.hygieneDueAt(), memory.hotSince(), memory.hotSeenAt());
        }
        WaterHeater.Hygiene hygiene = hygiene();
        if (temperatureC != null && hygiene != null) {
            memory = HygieneCycle.observe(memory, hygiene, temperatureC, now);
        }
    }

    private void openRelayAccount(Tick tick, int index, double hours) {
        WaterHeater heater = home.waterHeater();
        PlanStep step = heater == null ? null : PlanStep.at(tick);
        PlanStep.Home planned = step == null ? null : step.home(home.id(), index);
        Plan.Schedule schedule = planned == null ? null : planned.schedules().waterHeater();
        if (heater != null && step != null && schedule != null) {
            relay = relay.ran(hours, heater.tank().powerKw())
                    .opened(step, schedule.powerKw().get(step.index()), heater, tick);
        }
    }

    void decided(Outcome.Commands commands, Duration uptime) {
        last = commands;
        baseLoad.commanded(commands.batteryKw(), uptime);
        if (commands.heater() != null) {
            relay = relay.after(commands.heater().command(), uptime);
        }
    }

    /** The alarms that hold now; each is dated now. */
    void report(Instant now, Consumer<Alarm> alarms) {
        if (batteryWatch != null && batteryWatch.signReversed()) {
            alarms.accept(new Alarm(
                    Alarm.Kind.SIGN_REVERSED,
                    home.id(),
                    Alarm.Device.BATTERY,
                    "The state of charge moves against the reported power: the sign is probably reversed. See invert_sign.",
                    now));
        } else if (batteryWatch != null && batteryWatch.notFollowing()) {
            alarms.accept(new Alarm(
                    Alarm.Kind.NOT_FOLLOWING,
                    home.id(),
                    Alarm.Device.BATTERY,
                    "The battery does not follow its setpoint. Check that it allows external control and charging from the grid.",
                    now));
        }
        if (meterWatch.signReversed()) {
            alarms.accept(new Alarm(
                    Alarm.Kind.SIGN_REVERSED,
                    home.id(),
                    Alarm.Device.METER,
                    "The meter falls when the battery's power rises: the sign is probably reversed. See invert_sign.",
                    now));
        }
        if (heaterWatch != null && heaterWatch.notFollowing()) {
            alarms.accept(new Alarm(
                    Alarm.Kind.NOT_FOLLOWING,
                    home.id(),
                    Alarm.Device.WATER_HEATER,
                    "The water heater does not follow its command.",
                    now));
        }
        if (heaterWatch != null && heaterWatch.hygieneStalled()) {
            alarms.accept(new Alarm(
                    Alarm.Kind.HYGIENE_STALLED,
                    home.id(),
                    Alarm.Device.WATER_HEATER,
                    "The tank has stalled below the hygiene temperature. Check its own thermostat and its element.",
                    now));
        }
        if (hygiene() != null && memory.hygieneDueAt() != null && now.isAfter(memory.hygieneDueAt())) {
            alarms.accept(new Alarm(
                    Alarm.Kind.HYGIENE_OVERDUE,
                    home.id(),
                    Alarm.Device.WATER_HEATER,
                    "The hygiene cycle is overdue.",
                    now));
        }
    }

    UsageMeter usage() {
        return usage;
    }

    HomeMemory memory() {
        return memory;
    }

    private WaterHeater.@Nullable Hygiene hygiene() {
        return home.waterHeater() == null ? null : home.waterHeater().hygiene();
    }
}
