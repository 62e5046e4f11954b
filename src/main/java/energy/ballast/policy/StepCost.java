package energy.ballast.policy;

import energy.ballast.model.Battery;
import java.util.function.DoubleConsumer;

/** What a home pays for a time in which its load and sun are known, as a function of its battery's power. */
final class StepCost {
    /** A load beyond the import limit is worth avoiding at many times any usual price. */
    private static final double OVERLOAD_PRICES = 10;

    private final Battery battery;
    private final Terms terms;
    private final double hours;
    private final double netKw;
    private final double pvKw;
    private final double inverterKw;

    /** {@code netKw} is the home's load less all that its PV could give, which is {@code pvKw}. */
    StepCost(Battery battery, Terms terms, double hours, double netKw, double pvKw) {
        this.battery = battery;
        this.terms = terms;
        this.hours = hours;
        this.netKw = netKw;
        this.pvKw = Math.max(pvKw, Math.max(0, -netKw));
        Double ratedKw = battery.rules().inverterKw();
        inverterKw = ratedKw == null ? Double.POSITIVE_INFINITY : ratedKw;
    }

    /** A battery never exports for nothing, or in the place of PV: that would only burn energy. */
    double lowestKw() {
        double exportKw = battery.rules().mayExport() && terms.paysForExport() ? terms.exportLimitKw() : 0;
        return Math.min(0, Math.max(-battery.dischargeKw(), Math.max(-exportKw - netKw, pvKw - inverterKw)));
    }

    double highestKw() {
        double importKw = battery.rules().mayChargeFromGrid() ? terms.importLimitKw() : 0;
        return Math.max(0, Math.min(battery.chargeKw(), Math.min(importKw - netKw, pvKw + inverterKw)));
    }

    /** The powers between those two at which the cost can bend, some of them more than once. */
    void bends(DoubleConsumer powersKw) {
        double lowestKw = lowestKw();
        double highestKw = highestKw();
        for (double powerKw : new double[] {
            -netKw - terms.nettedKwh() / hours,
            pvKw - inverterKw,
            -terms.exportLimitKw() - netKw,
            terms.importLimitKw() - netKw,
            terms.freeKw() - netKw
        }) {
            if (powerKw > lowestKw && powerKw < highestKw) {
                powersKw.accept(powerKw);
            }
        }
    }

    double at(double powerKw) {
        double clippedKw = Math.max(0, pvKw - powerKw - inverterKw);
        double exchangeKw = Math.max(-terms.exportLimitKw(), netKw + powerKw + clippedKw);
        double cost = ofExchange(exchangeKw);
        if (!terms.curtailable() || powerKw < 0) {
            return cost;
        }
        double mostKw = Math.min(netKw + powerKw + pvKw, Math.min(terms.importLimitKw(), terms.freeKw()));
        return Math.min(cost, Math.min(ofExchange(Math.max(exchangeKw, 0)), ofExchange(Math.max(exchangeKw, mostKw))));
    }

    private double ofExchange(double exchangeKw) {
        double overloadKw = Math.max(0, exchangeKw - terms.importLimitKw());
        return terms.price().cost(terms.nettedKwh() + hours * exchangeKw)
                + OVERLOAD_PRICES * Math.abs(terms.price().buy()) * hours * overloadKw
                + terms.peakPerKw() * Math.max(0, exchangeKw - terms.freeKw());
    }
}
