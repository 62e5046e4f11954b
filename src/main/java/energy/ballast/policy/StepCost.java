package energy.ballast.policy;

import energy.ballast.model.Battery;
import java.util.function.DoubleConsumer;

/** What a home pays for a time in which its load and sun are known, as a function of its battery's power. */
final class StepCost {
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
        // PV is not curtailed to make room for a discharge.
        return terms.cost(netKw + powerKw + clippedKw, powerKw < 0 ? 0 : pvKw - clippedKw, hours);
    }
}
