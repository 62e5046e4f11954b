package energy.ballast.control;

import energy.ballast.model.Alarm;
import energy.ballast.model.Cycle;
import energy.ballast.model.Durations;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Site;
import energy.ballast.model.Usage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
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
        observers = IntStream.range(0, site.homes().size())
                .mapToObj(index -> new HomeObserver(
                        site,
                        index,
                        memories.getOrDefault(site.homes().get(index).id(), HomeMemory.EMPTY)))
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
        List<Usage> usage = new ArrayList<>();
        List<HomeView> views = new ArrayList<>(observers.size());
        for (HomeObserver observer : observers) {
            views.add(observer.observe(
                    tick, tick.homes().get(views.size()), Durations.hours(elapsed), cycles::add, usage::add));
        }
        List<Verdict> verdicts = Controller.decide(site, tick, views);
        List<Outcome.Commands> commands =
                verdicts.stream().map(Verdict::commands).toList();
        List<HomeStatus> homes = new ArrayList<>(observers.size());
        List<Alarm> alarms = new ArrayList<>();
        for (int index = 0; index < observers.size(); index++) {
            HomeObserver observer = observers.get(index);
            homes.add(verdicts.get(index).status(views.get(index)));
            observer.decided(commands.get(index), tick.uptime());
            observer.report(tick.now(), alarms::add);
            if (!unbroken) {
                observer.usage().interrupt();
            }
            observer.usage().observe(tick.now(), views.get(index), usage::add);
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
}
