package energy.ballast.control;

import energy.ballast.model.Alarm;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Cycle;
import energy.ballast.model.Decision;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Reading;
import energy.ballast.model.Site;
import energy.ballast.model.Usage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A site's control from tick to tick, the same in the daemon and in a backtest. One thread drives it. */
public final class SiteControl {
    /** Wall clock and uptime drift apart by less than this in one tick, unless the clock was set. */
    private static final Duration CLOCK_SLIP = Duration.ofSeconds(30);
    /** A reading says nothing of a longer time before it. */
    private static final Duration LONGEST_TICK = Duration.ofMinutes(16);

    private final Site site;
    private final List<HomeObserver> observers;
    private @Nullable Tick last;

    /** Starts from what an earlier run remembered, by home id. */
    public SiteControl(Site site, Map<String, HomeMemory> memories) {
        this.site = site;
        observers = site.homes().stream()
                .map(home -> new HomeObserver(home, memories.getOrDefault(home.id(), HomeMemory.EMPTY)))
                .toList();
    }

    public Outcome step(Tick tick) {
        Duration elapsed = last == null ? Duration.ZERO : tick.uptime().minus(last.uptime());
        boolean unbroken = last != null
                && tick.clockTrusted()
                && last.clockTrusted()
                && elapsed.compareTo(LONGEST_TICK) <= 0
                && Duration.between(last.now(), tick.now()).minus(elapsed).abs().compareTo(CLOCK_SLIP) <= 0;
        last = tick;
        List<Cycle> cycles = new ArrayList<>();
        List<HomeView> views = new ArrayList<>(observers.size());
        for (HomeObserver observer : observers) {
            views.add(observer.observe(tick, views.size(), Durations.hours(elapsed), cycles::add));
        }
        List<Outcome.Commands> commands = Controller.decide(site, tick, views);
        List<HomeStatus> homes = new ArrayList<>(observers.size());
        List<Usage> usage = new ArrayList<>();
        List<Alarm> alarms = new ArrayList<>();
        for (int index = 0; index < observers.size(); index++) {
            HomeObserver observer = observers.get(index);
            HomeStatus status = status(views.get(index), commands.get(index));
            homes.add(status);
            observer.decided(commands.get(index), tick.uptime());
            observer.report(tick.now(), alarms::add);
            if (!unbroken) {
                observer.usage().interrupt();
            }
            observer.usage().observe(tick.now(), views.get(index), status.meter(), usage::add);
        }
        return new Outcome(commands, homes, cycles, usage, alarms);
    }

    /** What must survive a restart, by home id. */
    public Map<String, HomeMemory> memories() {
        Map<String, HomeMemory> memories = new LinkedHashMap<>();
        for (int index = 0; index < observers.size(); index++) {
            memories.put(site.homes().get(index).id(), observers.get(index).memory());
        }
        return memories;
    }

    private static HomeStatus status(HomeView view, Outcome.Commands commands) {
        Decision<BatteryCommand> battery = commands.battery();
        Decision<HeaterCommand> heater = commands.heater();
        Reading.OfBattery reading = view.input().battery();
        return new HomeStatus(
                view.home().id(),
                battery == null
                        ? null
                        : new HomeStatus.BatteryStatus(
                                view.socPercent(),
                                reading == null ? null : reading.powerKw(),
                                battery.setpointKw(),
                                battery.reason()),
                heater == null
                        ? null
                        : new HomeStatus.HeaterStatus(
                                view.temperatureC(), view.heaterKw(), heater.setpointKw(), heater.reason()),
                view.home().metered() ? meterStatus(view) : null);
    }

    private static HomeStatus.MeterStatus meterStatus(HomeView view) {
        Reading.OfMeter meter = view.input().meter();
        Double pvKw = pvKw(view);
        Double baseKw = view.netLoadKw();
        return new HomeStatus.MeterStatus(
                meter == null ? null : meter.gridKw(),
                pvKw,
                baseKw != null && pvKw != null ? Math.max(0, baseKw + pvKw) : null);
    }

    private static @Nullable Double pvKw(HomeView view) {
        Reading.OfMeter meter = view.input().meter();
        Reading.OfBattery battery = view.input().battery();
        if (meter != null && meter.pvKw() != null) {
            return meter.pvKw();
        }
        if (battery != null && battery.pvKw() != null) {
            return battery.pvKw();
        }
        return view.home().pvKwp() == 0 ? 0.0 : null;
    }
}
