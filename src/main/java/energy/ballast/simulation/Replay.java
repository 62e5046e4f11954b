package energy.ballast.simulation;

import energy.ballast.model.Cycle;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/** One strategy living through the recorded days, and the bill for what its meters measured. */
final class Replay {
    private final Strategy strategy;
    private final Pilot pilot;
    private final ZoneId zone;
    private final Recording recording;
    private final Tariff tariff;
    private final TimeGrid period;
    private final ReplayedSite site;
    private final Map<SimulatedBattery, Rainflow> rainflows = new LinkedHashMap<>();
    private final double[] exchangeKwh;
    private final double[] bidKwh;
    private final double[] batteriesKwh;
    private final double[] tanksKwh;
    private final NavigableMap<Instant, Score.Cost> days = new TreeMap<>();

    Replay(Strategy strategy, Pilot pilot, Site site, Recording recording, Tariff tariff) {
        this.strategy = strategy;
        this.pilot = pilot;
        this.zone = site.zone();
        this.recording = recording;
        this.tariff = tariff;
        period = tariff.period();
        this.site = new ReplayedSite(site, period.start());
        this.site
                .batteries()
                .forEach(battery ->
                        rainflows.put(battery, new Rainflow(battery.ratings().ageing())));
        countSwings();
        exchangeKwh = new double[period.steps()];
        bidKwh = new double[period.steps()];
        batteriesKwh = new double[period.steps()];
        tanksKwh = new double[period.steps()];
    }

    /** Days must come in order. */
    void live(LocalDate day) {
        TimeGrid today = TimeGrid.day(day, zone, period.stepMinutes());
        double storedKwh = batteriesKwh() + tanksKwh();
        double unmetKwh = unmetKwh();
        double energy = 0;
        double imbalance = 0;
        pilot.beginDay(day, site);
        for (int step = period.stepAt(today.start()); step < period.stepAt(today.end()); step++) {
            energy += live(step) + tariff.fee(step, exchangeKwh[step]);
            imbalance += tariff.imbalance(step, exchangeKwh[step], bidKwh[step]);
        }
        double usualPrice = tariff.usualPrice();
        days.put(
                today.start(),
                new Score.Cost(
                        energy,
                        imbalance,
                        0,
                        usualPrice * (storedKwh - batteriesKwh() - tanksKwh()),
                        usualPrice * (unmetKwh() - unmetKwh)));
    }

    /** Returns the spot price of the step's exchange. Prices may change within a step. */
    private double live(int step) {
        double cost = 0;
        for (Instant now = period.startOf(step);
                now.isBefore(period.startOf(step + 1));
                now = now.plus(ReplayedSite.TICK)) {
            pilot.steer(now, site);
            double kwh = ReplayedSite.TICK_HOURS * site.advance(now, recording.history());
            exchangeKwh[step] += kwh;
            cost += kwh * recording.prices().at(now).orElseThrow();
            countSwings();
        }
        bidKwh[step] = pilot.bidKwh(period.startOf(step));
        batteriesKwh[step] = batteriesKwh();
        tanksKwh[step] = tanksKwh();
        return cost;
    }

    Score score() {
        List<Cycle> cycles = site.cycles();
        SortedMap<Instant, Double> dailyCost = new TreeMap<>();
        days.forEach((start, cost) -> dailyCost.put(start, cost.total()));
        cycles.forEach(cycle -> dailyCost.merge(days.floorKey(cycle.time()), cycle.cost(), Double::sum));
        Score.Cost cost = new Score.Cost(
                sum(Score.Cost::energy),
                sum(Score.Cost::imbalance),
                cycles.stream().mapToDouble(Cycle::cost).sum(),
                sum(Score.Cost::stores),
                sum(Score.Cost::unmetHotWater));
        double imbalanceKwh = tariff.committed()
                ? Series.generate(period.steps(), step -> Math.abs(exchangeKwh[step] - bidKwh[step]))
                        .sum()
                : 0;
        return new Score(
                strategy,
                cost,
                rainflows.values().stream().mapToDouble(Rainflow::cost).sum(),
                unmetKwh(),
                site.tanks().mapToDouble(SimulatedTank::lostKwh).sum(),
                imbalanceKwh,
                Series.of(dailyCost.values().stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray()),
                Series.of(cycles.stream().mapToDouble(Cycle::depth).toArray()),
                new Score.Trace(
                        Series.of(exchangeKwh), Series.of(bidKwh), Series.of(batteriesKwh), Series.of(tanksKwh)),
                pilot.plans());
    }

    private double sum(ToDoubleFunction<Score.Cost> part) {
        return days.values().stream().mapToDouble(part).sum();
    }

    private void countSwings() {
        rainflows.forEach((battery, rainflow) -> rainflow.add(battery.socPercent() / 100));
    }

    private double batteriesKwh() {
        return site.batteries().mapToDouble(SimulatedBattery::storedKwh).sum();
    }

    private double tanksKwh() {
        return site.tanks().mapToDouble(SimulatedTank::storedKwh).sum();
    }

    private double unmetKwh() {
        return site.tanks().mapToDouble(SimulatedTank::unmetKwh).sum();
    }
}
