package energy.ballast.risk;

import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import energy.ballast.planning.PlanCheck;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One plan, lived through in every scenario. Batteries follow the plan; so do heaters, except that they keep their
 * tanks within the band; and the grid takes up the difference at the imbalance prices.
 */
public final class Settlement {
    private final Scenarios scenarios;
    private final PlanningCase problem;
    private final Series bidKwh;
    /** By step, then by scenario. */
    private final double[][] exchangeKwh;

    private final double[] unmetKwh;
    private final double[] tankDeficitKwh;
    private final double[] totals;
    private final Parts parts;

    /**
     * The mean cost, by its parts.
     *
     * @param energy the exchange at the drawn prices, with the import fee
     * @param tankDeficit the worth of the heat that tanks end short of their start
     */
    public record Parts(double energy, double imbalance, double ageing, double tankDeficit) {}

    /** Each step's exchange less its bid: positive when the site is short and must buy more. */
    public record Imbalance(Series meanKwh, Quantiles kwh) {}

    Settlement(Scenarios scenarios, Plan plan) {
        this.scenarios = scenarios;
        problem = scenarios.problem();
        Series committed = problem.market().committedKwh();
        bidKwh = Series.generate(
                problem.time().steps(),
                step -> committed != null && step < committed.size()
                        ? committed.get(step)
                        : plan.bidKwh().get(step));
        exchangeKwh = exchangeWithoutHeaters(plan);
        unmetKwh = new double[scenarios.count()];
        tankDeficitKwh = new double[scenarios.count()];
        totals = new double[scenarios.count()];
        addHeaters(plan);
        parts = price(PlanCheck.cost(problem, plan.homes()).ageing());
    }

    public Distribution cost() {
        return Distribution.of(totals);
    }

    public Parts meanCost() {
        return parts;
    }

    /** The heat that was drawn and that the tanks could not give, over the horizon. */
    public Distribution unmetHotWaterKwh() {
        return Distribution.of(unmetKwh);
    }

    public Imbalance imbalance() {
        List<Distribution> byStep = IntStream.range(0, exchangeKwh.length)
                .mapToObj(step -> Distribution.of(Series.of(exchangeKwh[step])
                        .map(kwh -> kwh - bidKwh.get(step))
                        .toArray()))
                .toList();
        return new Imbalance(
                Series.generate(byStep.size(), step -> byStep.get(step).mean()), Distribution.quantiles(byStep));
    }

    private double[][] exchangeWithoutHeaters(Plan plan) {
        double hours = problem.time().stepHours();
        double[][] exchange = new double[problem.time().steps()][scenarios.count()];
        for (int step = 0; step < exchange.length; step++) {
            double batteriesKw = 0;
            for (Plan.Home home : plan.homes()) {
                batteriesKw +=
                        home.battery() == null ? 0 : home.battery().powerKw().get(step);
            }
            double[] netLoadKw = scenarios.netLoadKw(step);
            for (int scenario = 0; scenario < netLoadKw.length; scenario++) {
                exchange[step][scenario] = hours * (netLoadKw[scenario] + batteriesKw);
            }
        }
        return exchange;
    }

    private void addHeaters(Plan plan) {
        Map<String, Plan.Home> planned = plan.homes().stream().collect(Collectors.toMap(Plan.Home::id, home -> home));
        for (PlanningCase.Home home : problem.homes()) {
            if (home.waterHeater() != null) {
                Plan.Schedule schedule = Objects.requireNonNull(
                        Objects.requireNonNull(planned.get(home.id())).waterHeater());
                addHeater(home.id(), home.waterHeater(), schedule);
            }
        }
    }

    private void addHeater(String home, PlanningCase.TankStore store, Plan.Schedule schedule) {
        double startKwh = problem.boundary() == PlanningCase.Boundary.CYCLIC
                ? schedule.storedKwh().get(0)
                : store.startKwh();
        double[] levelsKwh = new double[scenarios.count()];
        Arrays.fill(levelsKwh, startKwh);
        for (int step = 0; step < exchangeKwh.length; step++) {
            heat(store, step, schedule.powerKw().get(step), scenarios.drawKw(home, step), levelsKwh);
        }
        for (int scenario = 0; scenario < levelsKwh.length; scenario++) {
            tankDeficitKwh[scenario] += Math.max(0, startKwh - levelsKwh[scenario]);
        }
    }

    /** Moves one tank on by a step. A floor is held like the minimum, but only the minimum decides what is unmet. */
    private void heat(PlanningCase.TankStore store, int step, double plannedKw, double[] drawsKw, double[] levelsKwh) {
        Tank tank = store.tank();
        double hours = problem.time().stepHours();
        double keep = tank.keep(hours);
        double minKwh = tank.minKwh();
        double ratedKwh = hours * tank.powerKw();
        double floorKwh = store.floorKwh() == null
                ? minKwh
                : Math.max(minKwh, store.floorKwh().get(step + 1));
        double ceilingKwh = store.ceilingKwh() == null
                ? tank.maxKwh()
                : Math.min(tank.maxKwh(), store.ceilingKwh().get(step + 1));
        double[] exchange = exchangeKwh[step];
        for (int scenario = 0; scenario < levelsKwh.length; scenario++) {
            double drawnKwh = hours * drawsKw[scenario];
            double unheatedKwh = keep * levelsKwh[scenario] - drawnKwh;
            double wantedKwh = Math.min(ceilingKwh - unheatedKwh, Math.max(floorKwh - unheatedKwh, hours * plannedKw));
            double heatKwh = Math.max(0, Math.min(ratedKwh, wantedKwh));
            // A tank that starts cold lacks more than was drawn, but nobody misses water that they did not ask for.
            double missingKwh = Math.min(drawnKwh, Math.max(0, minKwh - unheatedKwh - heatKwh));
            levelsKwh[scenario] = unheatedKwh + heatKwh + missingKwh;
            unmetKwh[scenario] += missingKwh;
            exchange[scenario] += heatKwh;
        }
    }

    private Parts price(double ageing) {
        Market market = problem.market();
        Market.Imbalance imbalancePrices = market.imbalanceOrDefault();
        double[] energy = new double[totals.length];
        double[] imbalance = new double[totals.length];
        for (int step = 0; step < exchangeKwh.length; step++) {
            double[] prices = scenarios.prices(step);
            double[] exchange = exchangeKwh[step];
            double fee = market.importFee().get(step);
            double bid = bidKwh.get(step);
            double premium = imbalancePrices.shortPremium().get(step);
            double discount = imbalancePrices.longDiscount().get(step);
            for (int scenario = 0; scenario < totals.length; scenario++) {
                double kwh = exchange[scenario];
                energy[scenario] += prices[scenario] * kwh + fee * Math.max(0, kwh);
                imbalance[scenario] += premium * Math.max(0, kwh - bid) + discount * Math.max(0, bid - kwh);
            }
        }
        double heatPrice = market.price().central().mean() + market.importFee().mean();
        Arrays.setAll(
                totals,
                scenario -> energy[scenario] + imbalance[scenario] + ageing + heatPrice * tankDeficitKwh[scenario]);
        return new Parts(
                Series.of(energy).mean(),
                Series.of(imbalance).mean(),
                ageing,
                heatPrice * Series.of(tankDeficitKwh).mean());
    }
}
