package energy.ballast.control;

import energy.ballast.forecast.DrawOdds;
import energy.ballast.model.Alarm;
import energy.ballast.model.Cycle;
import energy.ballast.model.Decision;
import energy.ballast.model.DrawOutlook;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanStep;
import energy.ballast.model.Reading;
import energy.ballast.model.Usage;
import energy.ballast.model.WaterHeater;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Follows a home's water heater: its power, its draws, its relay's share of the step, and its hygiene cycle. */
final class HeaterWatch implements DeviceWatch {
    private final String home;
    private final int index;
    private final WaterHeater heater;
    private final HeaterFollowing following;
    private final HotWaterGauge gauge;
    private final DrawOutlook unknownDraws;
    private final RecentPowers recent = new RecentPowers();
    private RelayAccount relay = RelayAccount.RELEASED;
    private @Nullable Decision<HeaterCommand> last;
    private @Nullable HotWater water;
    private @Nullable Double confirmedC;

    HeaterWatch(String home, int index, WaterHeater heater, ZoneId zone) {
        this.home = home;
        this.index = index;
        this.heater = heater;
        following = new HeaterFollowing(heater);
        gauge = new HotWaterGauge(home, heater);
        unknownDraws = DrawOdds.unknown(zone);
    }

    @Override
    public View observe(Tick tick, Tick.Home input, double hours, HomeMemory memory, Consumer<Usage> usage) {
        Reading.OfHeater reading = input.heater();
        HeaterCommand command = last == null ? null : last.command();
        DrawOutlook draws = Objects.requireNonNullElse(tick.policies().draws().get(home), unknownDraws);
        water = gauge.observe(
                tick.now(),
                hours,
                reading,
                element(reading, command),
                tick.clockTrusted() && !memory.isAway(tick.now()) ? draws : null,
                usage);
        Double probeC = reading == null ? null : reading.temperatureC();
        confirmedC = probeC == null || water == null ? null : bottomC(probeC, water);
        HeaterFollowing.Power power = reading == null ? null : following.power(reading, confirmedC, command, relay);
        Double powerKw = power == null ? null : power.kw();
        following.observe(hours, reading, confirmedC, last);
        recent.read(tick.uptime(), Objects.requireNonNullElse(powerKw, 0.0));
        if (power != null && power.mayRest()) {
            // Else a meter that has not risen would pass for room under the fuse, just before the element starts.
            recent.add(tick.uptime(), 0);
        }
        openRelayAccount(tick, hours);
        return new HeaterView(heater, input.heaterAccess(), probeC, confirmedC, water, powerKw, relay, last);
    }

    /** A probe near the element reads the water there. A higher one says nothing of it, so that is what the estimate is sure of. */
    private double bottomC(double probeC, HotWater estimate) {
        return HeaterView.isProbeLow(heater) ? probeC : Math.min(probeC, estimate.bottomC());
    }

    private HotWaterGauge.Element element(Reading.@Nullable OfHeater reading, @Nullable HeaterCommand command) {
        Boolean on = reading == null ? null : reading.on();
        Double meteredKw = reading == null ? null : reading.powerKw();
        if (heater.kind() == WaterHeater.Kind.THERMOSTAT) {
            double setpointC = command instanceof HeaterCommand.Thermostat set ? set.setpointC() : heater.thermostatC();
            return new HotWaterGauge.Element(
                    true,
                    meteredKw == null && on != null
                            ? Double.valueOf(on ? heater.tank().powerKw() : 0)
                            : meteredKw,
                    setpointC);
        }
        boolean supplied = on != null ? on : !(command instanceof HeaterCommand.Relay told) || told.on();
        return new HotWaterGauge.Element(
                supplied, meteredKw == null && !supplied ? Double.valueOf(0) : meteredKw, heater.thermostatC());
    }

    private void openRelayAccount(Tick tick, double hours) {
        PlanStep step = PlanStep.at(tick.plan(), tick.now());
        PlanStep.Home planned = step == null ? null : step.home(home, index);
        Plan.Schedule schedule = planned == null ? null : planned.schedules().waterHeater();
        if (step != null && schedule != null) {
            relay = relay.ran(hours, heater.tank().powerKw()).opened(step, shareKw(step, schedule), heater, tick);
        }
    }

    /** The plan heats where that is cheap. So what the taps took beyond its forecast is made up there, or just after. */
    private double shareKw(PlanStep step, Plan.Schedule schedule) {
        int at = step.index();
        double plannedKw = schedule.powerKw().get(at);

        boolean cheap =
                plannedKw > PlanStep.IDLE_KW || (at > 0 && schedule.powerKw().get(at - 1) > PlanStep.IDLE_KW);
        if (!cheap || water == null || water.trust() != HotWater.Trust.SOUND) {
            return plannedKw;
        }
        double shortKwh = schedule.storedKwh().get(at) - heater.tank().storedKwh(water.meanC());
        return Math.min(heater.tank().powerKw(), plannedKw + Math.max(0, shortKwh) / step.hours());
    }

    @Override
    public Share share(Duration meterUptime) {
        return recent.share(meterUptime);
    }

    @Override
    public HomeMemory remember(HomeMemory memory, Instant now, Consumer<Cycle> cycles) {
        WaterHeater.Hygiene hygiene = heater.hygiene();
        return confirmedC == null || hygiene == null ? memory : HygieneCycle.observe(memory, hygiene, confirmedC, now);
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
        if (water != null && water.trust() == HotWater.Trust.DOUBTED) {
            alarms.accept(alarm(
                    Alarm.Kind.PROBE_DOUBTED,
                    "The tank's probe does not move as its water must. Check that it is fixed at probe_height_percent, and the tank's size.",
                    now));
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
