package energy.ballast.policy;

import energy.ballast.model.Battery;
import energy.ballast.model.Internal;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;

/** The moves that a battery can make in what is left of a step, each with its wear and all that it costs later. */
@Internal
public final class Choice {
    /**
     * Leaving self-consumption must gain this share of the usual price on each kWh. It settles ties in favour of the
     * inverter's own regulation, and keeps the forecast's noise from causing writes.
     */
    private static final double MARGIN = 0.01;

    /** A power that is this far off, and wholly wasted, is the least loss that is worth a command. */
    private static final double NOTICED_KW = 0.05;

    private static final double DUST_KW = 1e-6;

    private final Battery battery;
    private final Tiers tiers;
    private final double[] fills;
    private final float[] costToGo;
    private final Terms terms;
    private final double hours;
    private final double usualPrice;
    private final double lowestKw;
    private final double highestKw;

    Choice(Tiers tiers, double[] fills, float[] costToGo, Terms terms, double hours, double usualPrice) {
        battery = tiers.battery();
        this.tiers = tiers;
        this.fills = fills;
        this.costToGo = costToGo;
        this.terms = terms;
        this.hours = hours;
        this.usualPrice = usualPrice;
        double level = Tiers.level(fills);
        lowestKw = Math.max(-battery.dischargeKw(), powerKw(-level));
        highestKw = Math.min(battery.chargeKw(), powerKw(Tiers.BAND_CELLS - level));
    }

    public Terms terms() {
        return terms;
    }

    /** How long the move lasts. */
    public double hours() {
        return hours;
    }

    /** The power below which the battery should not go while its home imports; minus infinity if it should give all it can. */
    public double whileImportingKw() {
        double price = terms.price().buy() + MARGIN * usualPrice;
        double mostKw = battery.rules().mayChargeFromGrid() ? highestKw : 0;
        double bestKw = new Search(powerKw -> price * hours * powerKw, lowestKw, mostKw).bestKw;
        return bestKw <= lowestKw + DUST_KW ? Double.NEGATIVE_INFINITY : bestKw;
    }

    /** The power above which it should not go while its home exports; infinite if it should take all it can. */
    public double whileExportingKw() {
        double price = terms.surplusPrice() - MARGIN * usualPrice;
        double leastKw = battery.rules().mayExport() && terms.paysForExport() ? lowestKw : 0;
        double bestKw = new Search(powerKw -> price * hours * powerKw, leastKw, highestKw).bestKw;
        return bestKw >= highestKw - DUST_KW ? Double.POSITIVE_INFINITY : bestKw;
    }

    /** The best power for a home that draws {@code netKw} besides its battery, with PV that could give {@code pvKw}. */
    public double bestKw(double netKw, double pvKw) {
        StepCost bill = new StepCost(battery, terms, hours, netKw, pvKw);
        Search search = new Search(
                withMargin(bill, netKw), Math.max(lowestKw, bill.lowestKw()), Math.min(highestKw, bill.highestKw()));
        bill.bends(search);
        search.accept(-netKw);
        return search.bestKw;
    }

    /** What each kWh of one more load costs, once the battery has answered it. */
    public double priceOfMore(double moreKw, double netKw, double pvKw) {
        return (leastCost(netKw + moreKw, pvKw) - leastCost(netKw, pvKw)) / (moreKw * hours);
    }

    private double leastCost(double netKw, double pvKw) {
        return cost(new StepCost(battery, terms, hours, netKw, pvKw)::at, bestKw(netKw, pvKw));
    }

    /** Whether one power is so much better than another, as far as the battery can follow that, that it is worth a command. */
    public boolean beats(double powerKw, double otherKw, double netKw, double pvKw) {
        DoubleUnaryOperator bill = withMargin(new StepCost(battery, terms, hours, netKw, pvKw), netKw);
        double reachedKw = Math.max(lowestKw, Math.min(highestKw, otherKw));
        return cost(bill, reachedKw) - cost(bill, powerKw) > NOTICED_KW * hours * usualPrice;
    }

    private DoubleUnaryOperator withMargin(StepCost bill, double netKw) {
        return powerKw -> bill.at(powerKw) + MARGIN * usualPrice * hours * Math.abs(netKw + powerKw);
    }

    private double powerKw(double cells) {
        return tiers.powerKw(cells, hours);
    }

    private double cost(DoubleUnaryOperator bill, double powerKw) {
        double[] after = fills.clone();
        double wear = tiers.move(after, tiers.cells(powerKw, hours));
        return bill.applyAsDouble(powerKw) + wear + Tiers.interpolate(costToGo, after);
    }

    /** The cheapest of the powers that it is offered, beginning with all those at which the onward cost bends. */
    private final class Search implements DoubleConsumer {
        private final DoubleUnaryOperator bill;
        private final double fromKw;
        private final double toKw;
        private double bestKw;
        private double bestCost = Double.POSITIVE_INFINITY;

        Search(DoubleUnaryOperator bill, double fromKw, double toKw) {
            this.bill = bill;
            this.fromKw = fromKw;
            this.toKw = toKw;
            accept(0);
            double above = 0;
            double below = 0;
            for (int tier = 0; tier < Tiers.COUNT; tier++) {
                for (int cells = 0; cells <= Tiers.CELLS[tier]; cells++) {
                    accept(powerKw(cells - fills[tier] + (cells > fills[tier] ? above : below)));
                }
                above += Tiers.CELLS[tier] - fills[tier];
                below -= fills[tier];
            }
            accept(fromKw);
            accept(toKw);
        }

        @Override
        public void accept(double powerKw) {
            if (powerKw >= fromKw && powerKw <= toKw) {
                double cost = cost(bill, powerKw);
                if (cost < bestCost) {
                    bestCost = cost;
                    bestKw = powerKw;
                }
            }
        }
    }
}
