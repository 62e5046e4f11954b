package energy.ballast.control;

import energy.ballast.model.Alarm;
import energy.ballast.model.Cycle;
import energy.ballast.model.Decision;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Plan;
import energy.ballast.model.Reading;
import energy.ballast.model.Tank;
import energy.ballast.model.WaterHeater;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Follows a home's water heater: its power, its draws, its relay's share of the step, and its hygiene cycle. */
final class HeaterWatch implements DeviceWatch {
    private final String home;
    private final int index;
    private final WaterHeater heater;
    private final HeaterFollowing following;
    private final DrawWatch draws;
    private final RecentPowers recent = new RecentPowers();
    private RelayAccount relay = RelayAccount.RELEASED;
    private @Nullable Decision<HeaterCommand> last;
    private @Nullable Double temperatureC;
    private double shareKw;

    HeaterWatch(String home, int index, WaterHeater heater) {
        this.home = home;
        this.index = index;
        this.heater = heater;
        following = new HeaterFollowing(heater);
        draws = new DrawWatch(heater.tank());
    }

    @Override
    public View observe(Tick tick, Tick.Home input, double hours) {
        Reading.OfHeater reading = input.heater();
        Double beforeC = temperatureC;
        temperatureC = reading == null ? null : reading.temperatureC();
        Double powerKw =
                reading == null ? null : following.powerKw(reading, last == null ? null : last.command(), relay);
        following.observe(hours, reading, last);
        shareKw = Objects.requireNonNullElse(powerKw, 0.0);
        recent.add(tick.uptime(), shareKw);
        openRelayAccount(tick, hours);
        return new HeaterView(
                heater,
                input.heaterAccess(),
                temperatureC,
                powerKw,
                draws.observe(hours, temperatureC, powerKw),
                hotWaterKw(beforeC, powerKw, hours),
                relay,
                last);
    }

    /** Hot water is not metered: it is the heat that went in, less what the tank gained and lost. */
    private @Nullable Double hotWaterKw(@Nullable Double beforeC, @Nullable Double powerKw, double hours) {
        if (beforeC == null || temperatureC == null || powerKw == null || hours <= 0) {
            return null;
        }
        Tank tank = heater.tank();
        return powerKw - tank.gainKw(tank.storedKwh(beforeC), tank.storedKwh(temperatureC), hours);
    }

    private void openRelayAccount(Tick tick, double hours) {
        PlanStep step = PlanStep.at(tick);
        PlanStep.Home planned = step == null ? null : step.home(home, index);
        Plan.Schedule schedule = planned == null ? null : planned.schedules().waterHeater();
        if (step != null && schedule != null) {
            relay = relay.ran(hours, heater.tank().powerKw())
                    .opened(step, schedule.powerKw().get(step.index()), heater, tick);
        }
    }

    @Override
    public Share share(Duration meterUptime) {
        return recent.share(shareKw, meterUptime);
    }

    @Override
    public HomeMemory remember(HomeMemory memory, Instant now, Consumer<Cycle> cycles) {
        WaterHeater.Hygiene hygiene = heater.hygiene();
        return temperatureC == null || hygiene == null
                ? memory
                : HygieneCycle.observe(memory, hygiene, temperatureC, now);
    }

    @Override
    public void decided(Outcome.Commands commands, Duration uptime) {
        last = commands.heater();
        if (last != null) {
            relay = relay.after(last.command(), uptime);
        }
    }

    @Override
    public void report(HomeMemory memory, Instant now, Consumer<Alarm> alarms) {
        if (following.notFollowing()) {
            alarms.accept(alarm(Alarm.Kind.NOT_FOLLOWING, "The water heater does not follow its command.", now));
        }
        if (following.hygieneStalled()) {
            alarms.accept(alarm(
                    Alarm.Kind.HYGIENE_STALLED,
                    "The tank has stalled below the hygiene temperature. Check its own thermostat and its element.",
                    now));
        }
        if (heater.hygiene() != null && memory.hygieneDueAt() != null && now.isAfter(memory.hygieneDueAt())) {
            alarms.accept(alarm(Alarm.Kind.HYGIENE_OVERDUE, "The hygiene cycle is overdue.", now));
        }
    }

    private Alarm alarm(Alarm.Kind kind, String message, Instant now) {
        return new Alarm(kind, home, Alarm.Device.WATER_HEATER, message, now);
    }
}
