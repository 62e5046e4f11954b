package energy.ballast.planning;

import energy.ballast.model.Connection;
import energy.ballast.model.Market;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Price;
import energy.ballast.model.Rates;
import energy.ballast.model.Series;
import energy.ballast.planning.ExchangeCost.Hinge;
import energy.ballast.planning.ExchangeCost.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** States the terms of a case's market, or of one home's connection, as an {@link ExchangeCost}. */
final class Exchanges {
    private final int steps;
    private final double hours;
    private final double[] price;
    private final List<Hinge> hinges = new ArrayList<>();

    private Exchanges(PlanningCase source) {
        steps = source.time().steps();
        hours = source.time().stepHours();
        price = new double[steps];
    }

    /**
     * The cost of the bid.
     *
     * @param fixedBills what the homes pay that have nothing to decide
     * @param homesPriceScale the size of the largest price at a home's meter
     */
    static ExchangeCost site(PlanningCase source, double fixedBills, double homesPriceScale) {
        return new Exchanges(source).ofSite(source, fixedBills, homesPriceScale);
    }

    /** The cost at a home's meter. Hinges that its devices cannot reach are left out. */
    static ExchangeCost home(PlanningCase source, Connection connection, Wiring wiring) {
        return new Exchanges(source).ofHome(connection, wiring);
    }

    private ExchangeCost ofSite(PlanningCase source, double fixedBills, double homesPriceScale) {
        Market market = source.market();
        double riskSteps =
                source.budget() == null ? 0 : Math.min(steps, source.budget().price() / hours);
        for (int step = 0; step < steps; step++) {
            double swing = riskSteps == 0
                    ? 0
                    : (market.price().high().get(step) - market.price().low().get(step)) / 2;
            if (!source.billedByHome()) {
                price[step] = market.price().central().get(step);
                add(new Hinge(Kind.FEE, step, 1, 0, 0, market.importFee().get(step)));
            }
            add(new Hinge(Kind.RISK, step, 1, 0, 1 / swing, swing));
            add(new Hinge(Kind.RISK, step, -1, 0, 1 / swing, swing));
            add(limit(step, 1, market::importLimitKw));
            add(limit(step, -1, market::exportLimitKw));
        }
        double fixedCost = fixedBills + addImbalance(market);
        return new ExchangeCost(
                Demand.netLoadKwh(source),
                price,
                hinges,
                riskSteps,
                fixedCost,
                Math.max(0.01, homesPriceScale + dearest(true)));
    }

    /** Both imbalance prices share one kink: the discount is taken off the price, and the hinge puts it back. */
    private double addImbalance(Market market) {
        Series committed = market.committedKwh();
        if (committed == null) {
            return 0;
        }
        Market.Imbalance imbalance = market.imbalanceOrDefault();
        double fixed = 0;
        for (int step = 0; step < Math.min(steps, committed.size()); step++) {
            double discount = imbalance.longDiscount().get(step);
            double premium = imbalance.shortPremium().get(step);
            add(new Hinge(Kind.IMBALANCE, step, 1, committed.get(step), 0, discount + premium));
            price[step] -= discount;
            fixed += discount * committed.get(step);
        }
        return fixed;
    }

    private ExchangeCost ofHome(Connection connection, Wiring wiring) {
        Rates rates = connection.tariff();
        Connection.Peak peak = connection.peak();
        for (int step = 0; step < steps; step++) {
            double lowestKwh = wiring.netKwh[step] + wiring.leastDrawnKwh(step);
            double highestKwh = wiring.netKwh[step] + wiring.mostDrawnKwh(step);
            int first = hinges.size();
            if (rates != null) {
                addRates(step, rates.at(step), lowestKwh, highestKwh);
            }
            if (peak != null) {
                double perKwh = peak.perKw() / hours;
                add(new Hinge(Kind.RISK, step, 1, hours * peak.freeKw().get(step), 1 / perKwh, perKwh));
            }
            if (connection.importLimitKw() != null) {
                add(limit(step, 1, connection.importLimitKw()::get));
            }
            if (connection.exportLimitKw() != null) {
                add(limit(step, -1, connection.exportLimitKw()::get));
            }
            hinges.subList(first, hinges.size())
                    .removeIf(hinge -> hinge.beyondKwh(hinge.sign() > 0 ? highestKwh : lowestKwh) <= 0);
        }
        boolean peaks = hinges.stream().anyMatch(hinge -> hinge.kind() == Kind.RISK);
        return new ExchangeCost(wiring.netKwh, price, hinges, peaks ? 1 : 0, 0, dearest(false));
    }

    private void addRates(int step, Price rate, double lowestKwh, double highestKwh) {
        price[step] = lowestKwh >= 0 ? rate.buy() : rate.sell();
        if (lowestKwh < 0 && highestKwh > 0 && rate.buy() != rate.sell()) {
            hinges.add(new Hinge(Kind.FEE, step, 1, 0, 0, rate.buy() - rate.sell()));
        }
    }

    private Hinge limit(int step, int sign, IntToDoubleFunction limitKw) {
        return new Hinge(Kind.LIMIT, step, sign, hours * limitKw.applyAsDouble(step), 0, StoreModel.FIRM);
    }

    private void add(Hinge hinge) {
        if (hinge.weight() > 0 && Double.isFinite(hinge.offsetKwh())) {
            hinges.add(hinge);
        }
    }

    /** A peak charge is far above any price and falls on one step, so it is no measure of the others. */
    private double dearest(boolean withRisk) {
        double[] sizes = new double[steps];
        for (Hinge hinge : hinges) {
            boolean counts = hinge.kind() != Kind.LIMIT && (withRisk || hinge.kind() != Kind.RISK);
            sizes[hinge.step()] += counts ? Math.abs(hinge.weight()) : 0;
        }
        double dearest = 0;
        for (int step = 0; step < steps; step++) {
            dearest = Math.max(dearest, Math.abs(price[step]) + sizes[step]);
        }
        return dearest;
    }
}
