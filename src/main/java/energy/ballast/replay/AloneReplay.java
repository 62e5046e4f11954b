package energy.ballast.replay;

import energy.ballast.device.modbus.Profile;
import energy.ballast.feed.HistoryFolder;
import energy.ballast.forecast.DrawOdds;
import energy.ballast.model.History;
import energy.ballast.model.Internal;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Quotes;
import energy.ballast.model.Saving;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import energy.ballast.scheduling.Forecasts;
import energy.ballast.scheduling.Scheduler;
import energy.ballast.scheduling.Solver;
import energy.ballast.store.Savings;
import energy.ballast.store.Store;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Lives the last days again under a gateway that controls the devices and is in no fleet. That is what a site which only
 * monitors would have saved, and what a fleet's member is held against.
 */
@Internal
public final class AloneReplay {
    /** It takes as long as a backtest of a week. */
    public static final int MOST_HOMES = 100;

    /** The first days only bring the stores to their usual levels. */
    private static final int DAYS = 5;

    private static final int DAYS_KEPT = 3;
    private static final double LEAST_HOURS = 20;

    private final Site site;
    private final PlanningPolicy policy;
    private final Function<String, Profile> profiles;
    private final Store store;

    /** {@code profiles} gives each battery's driver by its home's id. */
    public AloneReplay(Site site, PlanningPolicy policy, Function<String, Profile> profiles, Store store) {
        this.site = site;
        this.policy = policy.withSettlement(PlanningPolicy.Settlement.SPOT);
        this.profiles = profiles;
        this.store = store;
    }

    /** Stores the savings of the last whole days before {@code today}. */
    public void run(LocalDate today) throws IOException, InterruptedException {
        if (store.savings().sums(today.minusDays(DAYS_KEPT), today.minusDays(1)).values().stream()
                .allMatch(days -> days.hours() < LEAST_HOURS)) {
            return;
        }
        LocalDate first = today.minusDays(DAYS);
        if (site.homes().stream().map(site::tariffOf).anyMatch(tariff -> tariff != null && tariff.peak() != null)) {
            first = today.minusDays(DAYS_KEPT).withDayOfMonth(1).minusDays(DAYS - DAYS_KEPT);
        }
        Instant start = first.atStartOfDay(site.zone()).toInstant();
        Instant end = today.atStartOfDay(site.zone()).toInstant();
        Instant learnt = start.minus(Duration.ofDays(DrawOdds.DAYS_LEARNT));
        Quotes quotes = store.quotes(learnt, Instant.MAX);
        HistoryFolder folder = new HistoryFolder(
                store.hourlyHistory(learnt, start)
                        .followedBy(store.history(start, end).since(start)),
                quotes.spot(),
                store.weather(learnt, Instant.MAX));
        History happened = Recording.of(site, folder, start, end).history();
        ReplayedSite homes = new ReplayedSite(site, start, profiles, true);
        ReplayedGateway gateway = new ReplayedGateway(
                new Scheduler(site, policy, new Forecasts(site, policy, 1), Solver.withoutSweep(Solver.of(policy, 1))),
                policy,
                new Hindsight(folder, quotes, site.zone(), LocalTime.of(13, 0)),
                new ReplayedGateway.Listener() {});
        Map<String, Reckoning> bills = new HashMap<>();
        Reckoning.of(site, policy.stepMinutes()).forEach((id, fresh) -> bills.put(id, fresh.get()));
        for (LocalDate day : first.datesUntil(today).toList()) {
            Map<String, List<Savings.Sample>> samples = live(day, gateway, homes, happened);
            for (Map.Entry<String, Reckoning> bill : bills.entrySet()) {
                Saving saving = bill.getValue()
                        .day(
                                day,
                                quotes,
                                (home, from, to) -> new Reckoning.Lived(
                                        samples.getOrDefault(home.id(), List.of()),
                                        happened.home(home.id()).hotWaterKw()));
                if (!day.isBefore(today.minusDays(DAYS_KEPT))) {
                    store.savings().saveAlone(bill.getKey(), day, saving.measured(), LEAST_HOURS);
                }
            }
        }
    }

    private Map<String, List<Savings.Sample>> live(
            LocalDate day, ReplayedGateway gateway, ReplayedSite homes, History happened) throws InterruptedException {
        TimeGrid ticks = TimeGrid.day(day, site.zone(), (int) ReplayedSite.TICK.toMinutes());
        Map<String, List<Savings.Sample>> samples = new HashMap<>();
        gateway.beginDay(day, homes);
        for (int tick = 0; tick <= ticks.steps(); tick++) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            Instant now = ticks.startOf(tick);
            homes.homes()
                    .forEach(home -> samples.computeIfAbsent(home.home().id(), id -> new ArrayList<>())
                            .add(sample(now, home)));
            if (tick < ticks.steps()) {
                gateway.steer(now, homes);
                homes.advance(now, happened);
            }
        }
        return samples;
    }

    private static Savings.Sample sample(Instant now, SimulatedHome home) {
        SimulatedBattery battery = home.battery();
        SimulatedTank tank = home.tank();
        return new Savings.Sample(
                now,
                home.gridKw(),
                home.pvKw(),
                battery == null ? Double.NaN : battery.powerKw(),
                battery == null ? Double.NaN : battery.socPercent(),
                tank == null ? Double.NaN : tank.powerKw(),
                tank == null ? Double.NaN : tank.meanC());
    }
}
