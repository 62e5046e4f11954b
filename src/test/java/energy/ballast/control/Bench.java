package energy.ballast.control;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.Alarm;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Cycle;
import energy.ballast.model.Decision;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.ImportFee;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Reading;
import energy.ballast.model.Site;
import energy.ballast.model.Tank;
import energy.ballast.model.Usage;
import energy.ballast.model.WaterHeater;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One home under control, whose readings a test sets by hand between ticks. */
final class Bench {
    static final Instant START = Instant.parse("2026-03-02T00:00:00Z");
    static final Battery BATTERY = Battery.paper(10, 7.5);
    static final Tank TANK = Tank.ofLitres(200, 2, 45, 70, 568);

    final ManualTime time = new ManualTime(START);
    final List<Cycle> cycles = new ArrayList<>();
    final List<Usage> usage = new ArrayList<>();

    @Nullable
    Double socPercent = 50.0;

    @Nullable
    Double batteryKw = 0.0;

    @Nullable
    Double gridKw = 0.0;

    @Nullable
    Double temperatureC = 55.0;

    @Nullable
    Double heaterKw = 0.0;

    @Nullable
    ActivePlan plan;

    @Nullable
    Double reservePercent;

    Tick.Overrides overrides = Tick.Overrides.NONE;
    boolean batteryAnswers = true;
    Tick.Access batteryAccess = Tick.Access.CONTROL;
    Duration tickLength = Duration.ofSeconds(10);

    private final Site site;
    private SiteControl control;
    private Outcome outcome;
    private Reading.OfBattery batteryReading;

    private Bench(Site.Home home, double fee) {
        site = new Site("bench", ZoneOffset.UTC, 38, -8, new Site.Grid(100, 100, ImportFee.flat(fee)), List.of(home));
        control = new SiteControl(site, Map.of());
    }

    static Bench battery(@Nullable Double fuseKw, double fee) {
        return new Bench(new Site.Home("h", 0, fuseKw, true, BATTERY, null), fee);
    }

    static Bench heater(WaterHeater.Kind kind) {
        return new Bench(new Site.Home("h", 0, null, true, null, waterHeater(kind)), 0);
    }

    static WaterHeater waterHeater(WaterHeater.Kind kind) {
        return new WaterHeater(
                TANK, kind, 70, Duration.ofMinutes(5), Duration.ofMinutes(5), WaterHeater.Hygiene.DEFAULT);
    }

    Bench planBattery(double powerKw, double exchangeKw) {
        plan = Plans.flat(site, time.now(), 48, powerKw, 0, 55, exchangeKw);
        return this;
    }

    Bench planHeater(double powerKw, double tankC) {
        plan = Plans.flat(site, time.now(), 48, 0, powerKw, tankC, powerKw);
        return this;
    }

    void restart(UnaryOperator<HomeMemory> stored) {
        control = new SiteControl(site, Map.of("h", stored.apply(memory())));
    }

    Bench tick() {
        Duration uptime = time.uptime();
        batteryReading = batteryAnswers
                ? new Reading.OfBattery(uptime, socPercent, batteryKw, null, reservePercent)
                : batteryReading;
        Tick.Home home = new Tick.Home(
                batteryReading,
                temperatureC == null ? null : new Reading.OfHeater(uptime, temperatureC, heaterKw, null),
                gridKw == null ? null : new Reading.OfMeter(uptime, gridKw, null),
                batteryAccess,
                Tick.Access.CONTROL,
                overrides);
        outcome = control.step(new Tick(time.now(), uptime, tickLength, true, plan, List.of(home)));
        cycles.addAll(outcome.cycles());
        usage.addAll(outcome.usage());
        time.advance(tickLength);
        return this;
    }

    /** Ticks for a time, calling {@code between} after each tick. */
    void run(Duration duration, Runnable between) {
        for (long left = duration.dividedBy(tickLength); left > 0; left--) {
            tick();
            between.run();
        }
    }

    Decision<BatteryCommand> batteryDecision() {
        return outcome.commands().get(0).battery();
    }

    Decision<HeaterCommand> heaterDecision() {
        return outcome.commands().get(0).heater();
    }

    HomeStatus status() {
        return outcome.homes().get(0);
    }

    List<Alarm> alarms() {
        return outcome.alarms();
    }

    HomeMemory memory() {
        return control.memories().get("h");
    }
}
