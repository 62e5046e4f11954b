package energy.ballast.simulation;

import energy.ballast.model.Bill;
import energy.ballast.model.Cycle;
import energy.ballast.model.Rainflow;
import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import energy.ballast.replay.Recording;
import energy.ballast.replay.ReplayedSite;
import energy.ballast.replay.SimulatedBattery;
import energy.ballast.replay.SimulatedHome;
import energy.ballast.replay.SimulatedTank;
import java.time.Instant;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One strategy living through the recorded days, and the bills for what its meters measured. */
final class Replay {
    private final Strategy strategy;
    private final Pilot pilot;
    private final Recording recording;
    private final Billing billing;
    private final TimeGrid period;
    private final ReplayedSite site;
    private final boolean wearBySwing;
    private final @Nullable Trace trace;
    private final List<Bill> bills;
    private final Map<SimulatedBattery, Rainflow> rainflows = new LinkedHashMap<>();
    private final double[] exchangeKwh;
    private final double[] bidKwh;
    private final double[] batteriesKwh;
    private final double[] tanksKwh;
    private final NavigableMap<Instant, Double> dailyCost = new TreeMap<>();
    private final double firstStores;
    private double imbalance;
    private double curtailedKwh;

    Replay(
            Strategy strategy,
            Pilot pilot,
            ReplayedSite site,
            Recording recording,
            Billing billing,
            @Nullable Trace trace) {
        this.strategy = strategy;
        this.pilot = pilot;
        this.site = site;
        this.recording = recording;
        this.billing = billing;
        this.trace = trace;
        period = billing.period();
        wearBySwing = site.billedByHome();
        bills = billing.meters().stream()
                .map(meter -> new Bill(meter.tariff(), billing.zone()))
                .toList();
        site.batteries()
                .forEach(battery ->
                        rainflows.put(battery, new Rainflow(battery.ratings().ageing())));
        countSwings();
        exchangeKwh = new double[period.steps()];
        bidKwh = new double[period.steps()];
        batteriesKwh = new double[period.steps()];
        tanksKwh = new double[period.steps()];
        firstStores = worth(Replay::storedKwh);
    }

    @Nullable
    Trace trace() {
        return trace;
    }

    /** Days must come in order. */
    void live(LocalDate day) {
        TimeGrid today = TimeGrid.day(day, billing.zone(), period.stepMinutes());
        double before = cost(0).total();
        pilot.beginDay(day, site);
        for (int step = period.stepAt(today.start()); step < period.stepAt(today.end()); step++) {
            for (Instant now = period.startOf(step);
                    now.isBefore(period.startOf(step + 1));
                    now = now.plus(ReplayedSite.TICK)) {
                exchangeKwh[step] += tick(now);
            }
            bidKwh[step] = pilot.bidKwh(period.startOf(step));
            batteriesKwh[step] =
                    site.batteries().mapToDouble(SimulatedBattery::storedKwh).sum();
            tanksKwh[step] = site.tanks().mapToDouble(SimulatedTank::storedKwh).sum();
            imbalance += billing.imbalance(step, exchangeKwh[step], bidKwh[step]);
        }
        dailyCost.put(today.start(), cost(0).total() - before);
    }

    /** Returns the site's exchange. */
    private double tick(Instant now) {
        pilot.steer(now, site);
        if (trace != null) {
            trace.begin(now, site.homes());
        }
        site.advance(now, recording.history());
        if (trace != null) {
            trace.add(site.homes().size(), ReplayedSite.TICK_HOURS);
        }
        countSwings();
        double[] meteredKwh = new double[bills.size()];
        for (int home = 0; home < site.homes().size(); home++) {
            meteredKwh[billing.meterOf(home)] +=
                    ReplayedSite.TICK_HOURS * site.homes().get(home).gridKw();
            curtailedKwh += ReplayedSite.TICK_HOURS * site.homes().get(home).curtailedKw();
        }
        int quarter = billing.quarters().stepAt(now);
        for (int meter = 0; meter < meteredKwh.length; meter++) {
            bills.get(meter)
                    .add(
                            now,
                            now.plus(ReplayedSite.TICK),
                            meteredKwh[meter],
                            billing.meters().get(meter).byQuarter().at(quarter));
        }
        return Series.of(meteredKwh).sum();
    }

    /** The cost so far. A household's wear is by swing, and the site's is that of its cycles by depth. */
    private Score.Cost cost(double ageingByDepth) {
        return new Score.Cost(
                sum(Bill::total),
                imbalance,
                wearBySwing ? rainflowAgeing() : ageingByDepth,
                firstStores - worth(Replay::storedKwh),
                worth(home -> home.tank() == null ? 0 : home.tank().unmetKwh()));
    }

    Score score() {
        List<Cycle> cycles = site.cycles();
        SortedMap<Instant, Double> days = new TreeMap<>(dailyCost);
        if (!wearBySwing) {
            cycles.forEach(cycle -> days.merge(dailyCost.floorKey(cycle.time()), cycle.cost(), Double::sum));
        }
        double imbalanceKwh = billing.committed()
                ? Series.generate(period.steps(), step -> Math.abs(exchangeKwh[step] - bidKwh[step]))
                        .sum()
                : 0;
        return new Score(
                strategy,
                cost(cycles.stream().mapToDouble(Cycle::cost).sum()),
                rainflowAgeing(),
                site.tanks().mapToDouble(SimulatedTank::unmetKwh).sum(),
                site.tanks().mapToDouble(SimulatedTank::lostKwh).sum(),
                imbalanceKwh,
                Series.of(
                        days.values().stream().mapToDouble(Double::doubleValue).toArray()),
                Series.of(cycles.stream().mapToDouble(Cycle::depth).toArray()),
                new Score.Trace(
                        Series.of(exchangeKwh), Series.of(bidKwh), Series.of(batteriesKwh), Series.of(tanksKwh)),
                pilot.plans(),
                new Score.Metered(sum(Bill::importKwh), sum(Bill::exportKwh), curtailedKwh, sum(Bill::peakCost)));
    }

    private double sum(ToDoubleFunction<Bill> part) {
        return bills.stream().mapToDouble(part).sum();
    }

    /** Some energy of each home at that home's usual price. */
    private double worth(ToDoubleFunction<SimulatedHome> kwh) {
        return IntStream.range(0, site.homes().size())
                .mapToDouble(home -> kwh.applyAsDouble(site.homes().get(home))
                        * billing.meters().get(billing.meterOf(home)).usualPrice())
                .sum();
    }

    private static double storedKwh(SimulatedHome home) {
        return (home.battery() == null ? 0 : home.battery().storedKwh())
                + (home.tank() == null ? 0 : home.tank().storedKwh());
    }

    private void countSwings() {
        rainflows.forEach((battery, rainflow) -> rainflow.add(battery.socPercent() / 100));
    }

    private double rainflowAgeing() {
        return rainflows.values().stream().mapToDouble(Rainflow::cost).sum();
    }
}
