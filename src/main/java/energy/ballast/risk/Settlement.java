package energy.ballast.risk;

import energy.ballast.model.Connection;
import energy.ballast.model.Internal;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Price;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Rates;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import energy.ballast.planning.PlanCheck;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One plan, lived through in every scenario. Batteries follow the plan; so do heaters, except that they keep their
 * tanks within the band; PV is curtailed as planned, as far as there is any, and further where an export limit or a
 * hybrid's rating binds; and the grid takes up the difference at the imbalance prices.
 */
public final class Settlement {
    /** A plan that runs along a limit does not pass it. */
    private static final double ROUNDING_KWH = 1e-4;

    private final Scenarios scenarios;
    private final PlanningCase problem;
    private final Series bidKwh;
    /** By step, then by scenario. */
    private final double[][] exchangeKwh;

    private final double[] unmetKwh;
    private final double[] beyondHomesLimitsKwh;
    private final double[] tankDeficit;
    private final double[] bills;
    private final double[] totals;
    private final Parts parts;

    /**
     * The mean cost, by its parts.
     *
     * @param energy the exchange at the drawn prices, with the import fee; or the homes' bills, and what the drawn prices
     *     add to the central ones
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
        beyondHomesLimitsKwh = new double[scenarios.count()];
        tankDeficit = new double[scenarios.count()];
        bills = new double[scenarios.count()];
        totals = new double[scenarios.count()];
        Map<String, Plan.Home> planned = plan.homes().stream().collect(Collectors.toMap(Plan.Home::id, home -> home));
        Rates spot = Rates.of(problem.market());
        for (PlanningCase.Home home : problem.homes()) {
            addHome(home, planned.getOrDefault(home.id(), new Plan.Home(home.id(), null, null)), spot);
        }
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

    /** What passes the homes' limits and the site's, over the horizon. A gateway would have to leave the plan by as much. */
    @Internal
    public Distribution beyondLimitsKwh() {
        Market market = problem.market();
        double[] kwh = beyondHomesLimitsKwh.clone();
        for (int step = 0; step < exchangeKwh.length; step++) {
            for (int scenario = 0; scenario < kwh.length; scenario++) {
                kwh[scenario] +=
                        beyondKwh(exchangeKwh[step][scenario], market.importLimitKw(step), market.exportLimitKw(step));
            }
        }
        return Distribution.of(kwh);
    }

    private double beyondKwh(double kwh, double importKw, double exportKw) {
        double beyondKwh = Math.abs(kwh) - problem.time().stepHours() * (kwh > 0 ? importKw : exportKw);
        return beyondKwh > ROUNDING_KWH ? beyondKwh : 0;
    }

    private static double limitKw(@Nullable Series byStep, int step) {
        return byStep == null ? Double.POSITIVE_INFINITY : byStep.get(step);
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

    /** Adds the home's heater and curtailment to the site's exchange, and its bill to the others. */
    private void addHome(PlanningCase.Home home, Plan.Home planned, Rates spot) {
        PlanningCase.TankStore store = home.waterHeater();
        Plan.Schedule heater = planned.waterHeater();
        if (store == null && planned.curtailedKw() == null && !Scenarios.isMetered(home) && !Scenarios.isCapped(home)) {
            return;
        }
        double startKwh = store == null
                ? 0
                : problem.boundary() == PlanningCase.Boundary.CYCLIC
                        ? Objects.requireNonNull(heater).storedKwh().get(0)
                        : store.startKwh();
        double[] levelsKwh = new double[scenarios.count()];
        double[] drawnKwh = new double[scenarios.count()];
        double[] peaksKw = new double[scenarios.count()];
        Arrays.fill(levelsKwh, startKwh);
        for (int step = 0; step < exchangeKwh.length; step++) {
            Arrays.fill(drawnKwh, 0);
            if (store != null) {
                double plannedKw = Objects.requireNonNull(heater).powerKw().get(step);
                heat(store, step, plannedKw, scenarios.drawKw(home.id(), step), levelsKwh, drawnKwh);
            }
            curtail(home, planned, step, drawnKwh);
            for (int scenario = 0; scenario < drawnKwh.length; scenario++) {
                exchangeKwh[step][scenario] += drawnKwh[scenario];
            }
            if (Scenarios.isMetered(home)) {
                meter(home, planned, step, drawnKwh, peaksKw);
            }
        }
        Connection connection = home.connection();
        double heatPrice =
                Objects.requireNonNullElse(connection.tariff(), spot).buy().mean();
        for (int scenario = 0; scenario < levelsKwh.length; scenario++) {
            tankDeficit[scenario] += heatPrice * Math.max(0, startKwh - levelsKwh[scenario]);
            bills[scenario] += connection.peak() == null ? 0 : connection.peak().perKw() * peaksKw[scenario];
        }
    }

    private void curtail(PlanningCase.Home home, Plan.Home planned, int step, double[] drawnKwh) {
        // What a hybrid clips follows from the sun that comes, and not from the plan.
        double plannedKw = planned.curtailedKw() == null || !home.curtailable()
                ? 0
                : planned.curtailedKw().get(step);
        if (plannedKw == 0 && !Scenarios.isCapped(home)) {
            return;
        }
        double hours = problem.time().stepHours();
        double exportKw = limitKw(home.connection().exportLimitKw(), step);
        Double inverterKw =
                home.battery() == null ? null : home.battery().battery().rules().inverterKw();
        double batteryKw =
                planned.battery() == null ? 0 : planned.battery().powerKw().get(step);
        double[] loadKw = scenarios.loadKw(home.id(), step);
        double[] pvKw = scenarios.pvKw(home.id(), step);
        for (int scenario = 0; scenario < drawnKwh.length; scenario++) {
            double outputKw = pvKw[scenario] - batteryKw;
            double clippedKw = inverterKw == null ? 0 : outputKw - inverterKw;
            double overKw = outputKw - loadKw[scenario] - drawnKwh[scenario] / hours - exportKw;
            drawnKwh[scenario] += hours * Math.min(pvKw[scenario], Math.max(plannedKw, Math.max(clippedKw, overKw)));
        }
    }

    /** Bills one step at the home's own meter, holds it against the limits, and raises the peaks above what is free. */
    private void meter(PlanningCase.Home home, Plan.Home planned, int step, double[] drawnKwh, double[] peaksKw) {
        double hours = problem.time().stepHours();
        Connection connection = home.connection();
        Price price = connection.tariff() == null
                ? new Price(0, 0)
                : connection.tariff().at(step);
        Connection.Peak peak = connection.peak();
        double importKw = limitKw(connection.importLimitKw(), step);
        double exportKw = limitKw(connection.exportLimitKw(), step);
        double batteryKw =
                planned.battery() == null ? 0 : planned.battery().powerKw().get(step);
        double[] loadKw = scenarios.loadKw(home.id(), step);
        double[] pvKw = scenarios.pvKw(home.id(), step);
        for (int scenario = 0; scenario < drawnKwh.length; scenario++) {
            double kwh = hours * (loadKw[scenario] - pvKw[scenario] + batteryKw) + drawnKwh[scenario];
            bills[scenario] += price.cost(kwh);
            beyondHomesLimitsKwh[scenario] += beyondKwh(kwh, importKw, exportKw);
            if (peak != null) {
                peaksKw[scenario] =
                        Math.max(peaksKw[scenario], kwh / hours - peak.freeKw().get(step));
            }
        }
    }

    /** Moves one tank on by a step. A floor is held like the minimum, but only the minimum decides what is unmet. */
    private void heat(
            PlanningCase.TankStore store,
            int step,
            double plannedKw,
            double[] drawsKw,
            double[] levelsKwh,
            double[] heatsKwh) {
        Tank tank = store.tank();
        double hours = problem.time().stepHours();

        double minKwh = tank.minKwh();
        double ratedKwh = hours * tank.powerKw();
        double floorKwh = store.floorKwh() == null
                ? minKwh
                : Math.max(minKwh, store.floorKwh().get(step + 1));
        double ceilingKwh = store.ceilingKwh() == null
                ? tank.maxKwh()
                : Math.min(tank.maxKwh(), store.ceilingKwh().get(step + 1));
        for (int scenario = 0; scenario < levelsKwh.length; scenario++) {
            double drawnKwh = hours * drawsKw[scenario];
            double unheatedKwh = tank.after(levelsKwh[scenario], -drawsKw[scenario], hours);
            double wantedKwh = Math.min(ceilingKwh - unheatedKwh, Math.max(floorKwh - unheatedKwh, hours * plannedKw));
            double heatKwh = Math.max(0, Math.min(ratedKwh, wantedKwh));
            // A tank that starts cold lacks more than was drawn, but nobody misses water that they did not ask for.
            double missingKwh = Math.min(drawnKwh, Math.max(0, minKwh - unheatedKwh - heatKwh));
            levelsKwh[scenario] = unheatedKwh + heatKwh + missingKwh;
            unmetKwh[scenario] += missingKwh;
            heatsKwh[scenario] = heatKwh;
        }
    }

    private Parts price(double ageing) {
        Market market = problem.market();
        Market.Imbalance imbalancePrices = market.imbalanceOrDefault();
        double[] energy = bills.clone();
        double[] imbalance = new double[totals.length];
        for (int step = 0; step < exchangeKwh.length; step++) {
            double[] prices = scenarios.prices(step);
            double[] exchange = exchangeKwh[step];
            // The homes' tariffs hold the central price, so the site is left with what the drawn one adds.
            double passedOn = problem.billedByHome() ? market.price().central().get(step) : 0;
            double fee = problem.billedByHome() ? 0 : market.importFee().get(step);
            double bid = bidKwh.get(step);
            Price offBid = imbalancePrices.at(step);
            for (int scenario = 0; scenario < totals.length; scenario++) {
                double spot = prices[scenario] - passedOn;
                energy[scenario] += new Price(spot + fee, spot).cost(exchange[scenario]);
                imbalance[scenario] += offBid.cost(exchange[scenario] - bid);
            }
        }
        Arrays.setAll(totals, scenario -> energy[scenario] + imbalance[scenario] + ageing + tankDeficit[scenario]);
        return new Parts(
                Series.of(energy).mean(),
                Series.of(imbalance).mean(),
                ageing,
                Series.of(tankDeficit).mean());
    }
}
