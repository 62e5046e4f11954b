package energy.ballast.planning;

import energy.ballast.model.Battery;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Price;
import energy.ballast.model.Rates;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a home's battery, heater and PV may do together within one step. Some of that is a choice between convex
 * alternatives, such as charging from the sun or importing for the heater; each way to choose is a {@link Mode}.
 */
final class Wiring {
    /** There are four choices of two. */
    static final int MAX_MODES = 16;

    private static final double ANY = Double.POSITIVE_INFINITY;
    private static final double SLACK_KWH = 2e-6;

    /** The energies from one to another. */
    record Span(double fromKwh, double toKwh) {
        static final Span ALL = new Span(-ANY, ANY);

        Span and(Span other) {
            return new Span(Math.max(fromKwh, other.fromKwh), Math.min(toKwh, other.toKwh));
        }

        boolean holds(double kwh) {
            return kwh >= fromKwh - SLACK_KWH && kwh <= toKwh + SLACK_KWH;
        }
    }

    /**
     * One convex set of rules for a step.
     *
     * @param battery what the battery draws; it always holds zero
     * @param inverter that and the curtailed PV
     * @param drawn those and the heater
     * @param price on what is drawn, beside the convex part of the meter's cost
     */
    record Mode(Span battery, double curtailableKwh, Span inverter, Span drawn, double price, double fixedCost) {
        static Mode ruled(Span battery, double curtailableKwh, Span inverter, Span drawn) {
            return new Mode(battery, curtailableKwh, inverter, drawn, 0, 0);
        }

        static Mode priced(double price, double fixedCost) {
            return new Mode(Span.ALL, ANY, Span.ALL, Span.ALL, price, fixedCost);
        }

        Mode and(Mode other) {
            return new Mode(
                    battery.and(other.battery),
                    Math.min(curtailableKwh, other.curtailableKwh),
                    inverter.and(other.inverter),
                    drawn.and(other.drawn),
                    price + other.price,
                    fixedCost + other.fixedCost);
        }

        boolean holds(double batteryKwh, double heatKwh, double curtailedKwh) {
            return battery.holds(batteryKwh)
                    && curtailedKwh <= curtailableKwh + SLACK_KWH
                    && inverter.holds(batteryKwh + curtailedKwh)
                    && drawn.holds(batteryKwh + curtailedKwh + heatKwh);
        }

        double cost(double drawnKwh) {
            return fixedCost + price * drawnKwh;
        }
    }

    /** A step's modes, and one convex mode that allows all that they do at no higher cost. */
    record Choice(List<Mode> modes, Mode relaxed) {
        Choice and(Mode rule) {
            return new Choice(modes.stream().map(rule::and).toList(), relaxed.and(rule));
        }

        Choice either(Mode first, Mode second) {
            List<Mode> more = new ArrayList<>();
            for (Mode mode : modes) {
                more.add(mode.and(first));
                more.add(mode.and(second));
            }
            return new Choice(more, relaxed);
        }
    }

    final int steps;
    /** The home's protected net load. */
    final double[] netKwh;

    private final @Nullable Battery battery;
    private final Battery.Rules rules;
    private final @Nullable Rates rates;
    private final boolean curtailable;
    private final double[] pvKwh;
    private final double hours;
    private final double heatKwh;
    private final double ratingKwh;

    Wiring(PlanningCase.Home home, PlanningCase source) {
        steps = source.time().steps();
        hours = source.time().stepHours();
        netKwh = Demand.netLoadKwh(home, source);
        pvKwh = Demand.pvKwh(home, source);
        battery = home.battery() == null ? null : home.battery().battery();
        rules = battery == null ? Battery.Rules.NONE : battery.rules();
        rates = home.connection().tariff();
        curtailable = home.curtailable() && home.pvKw() != null;
        heatKwh = home.waterHeater() == null
                ? 0
                : hours * home.waterHeater().tank().powerKw();
        ratingKwh = rules.inverterKw() == null ? ANY : hours * rules.inverterKw();
    }

    /** Whether any PV can be given up, by a limit or by clipping. */
    boolean curtails() {
        return curtailable || ratingKwh < ANY;
    }

    /** Whether the devices' own ratings are all the rules that there are. */
    boolean isPlain() {
        return !curtails() && rules.mayChargeFromGrid() && rules.mayExport();
    }

    double leastDrawnKwh(int step) {
        return -dischargeKwh(step, heatKwh, curtailableKwh(step));
    }

    double mostDrawnKwh(int step) {
        return chargeKwh(step, 0) + heatKwh + curtailableKwh(step);
    }

    /** The battery's reach if the rest of the home does what suits it best. */
    BatteryModel.Reach reach(Battery of) {
        double[] riseKwh = new double[steps];
        double[] fallKwh = new double[steps];
        for (int step = 0; step < steps; step++) {
            riseKwh[step] = of.storedKw(chargeKwh(step, 0));
            fallKwh[step] = -of.storedKw(leastDrawnKwh(step));
        }
        return new BatteryModel.Reach(riseKwh, fallKwh);
    }

    /** The battery's reach beside the given heating and curtailment. */
    BatteryModel.Reach reach(Battery of, double[] heatedKwh, double[] curtailedKwh) {
        double[] riseKwh = new double[steps];
        double[] fallKwh = new double[steps];
        for (int step = 0; step < steps; step++) {
            double curtailed = Numbers.clamp(curtailedKwh[step], 0, curtailableKwh(step));
            riseKwh[step] = of.storedKw(chargeKwh(step, heatedKwh[step]));
            fallKwh[step] = -of.storedKw(-dischargeKwh(step, heatedKwh[step], curtailed));
        }
        return new BatteryModel.Reach(riseKwh, fallKwh);
    }

    /** The curtailment nearest to the wanted one that the rules allow beside these moves. */
    double curtailedKwh(int step, double batteryKwh, double heatedKwh, double wantedKwh) {
        double least = Math.max(0, pvKwh[step] - ratingKwh - batteryKwh);
        double most = curtailable ? pvKwh[step] + Math.min(0, ratingKwh - batteryKwh) : least;
        double exportKwh = -netKwh[step] - heatedKwh - batteryKwh;
        if (batteryKwh > 0 && !rules.mayChargeFromGrid()) {
            boolean onlyClipped = batteryKwh <= clippedKwh(step) + SLACK_KWH;
            most = Math.min(most, Math.max(exportKwh, onlyClipped ? pvKwh[step] - batteryKwh : 0));
        } else if (batteryKwh < 0 && !rules.mayExport()) {
            least = Math.max(least, Math.min(most, exportKwh));
        }
        return Math.max(least, Math.min(most, wantedKwh));
    }

    /** What a hybrid loses while its battery is idle. */
    private double clippedKwh(int step) {
        return Math.max(0, pvKwh[step] - ratingKwh);
    }

    private double curtailableKwh(int step) {
        return curtailable ? pvKwh[step] : clippedKwh(step);
    }

    private double chargeKwh(int step, double heatedKwh) {
        double most = battery == null ? 0 : Math.min(hours * battery.chargeKw(), pvKwh[step] + ratingKwh);
        return rules.mayChargeFromGrid() ? most : Math.min(most, Math.max(clippedKwh(step), -netKwh[step] - heatedKwh));
    }

    private double dischargeKwh(int step, double heatedKwh, double curtailedKwh) {
        double most = battery == null ? 0 : Math.min(hours * battery.dischargeKw(), ratingKwh - pvKwh[step]);
        return Math.max(0, rules.mayExport() ? most : Math.min(most, netKwh[step] + heatedKwh + curtailedKwh));
    }

    Choice choice(int step) {
        Mode rated = Mode.ruled(
                new Span(leastDrawnKwh(step), chargeKwh(step, 0)),
                curtailableKwh(step),
                ratingKwh < ANY ? new Span(pvKwh[step] - ratingKwh, pvKwh[step] + ratingKwh) : Span.ALL,
                Span.ALL);
        Choice choice = new Choice(List.of(rated), rated);
        choice = curtailable || clippedKwh(step) == 0 ? choice : clipping(step, choice);
        choice = rules.mayChargeFromGrid() ? choice : fromPvOnly(step, choice);
        choice = rules.mayExport() ? choice : toHomeOnly(step, choice);
        return rates != null && takesSides(step) ? sellingAboveBuying(step, choice, rates.at(step)) : choice;
    }

    /** A hybrid clips just what its battery leaves above the rating. */
    private Choice clipping(int step, Choice choice) {
        Span clipped = new Span(-ANY, clippedKwh(step));
        Mode atRating = Mode.ruled(clipped, ANY, clipped, Span.ALL);
        return chargeKwh(step, 0) <= clippedKwh(step)
                ? choice.and(atRating)
                : choice.either(atRating, Mode.ruled(Span.ALL, 0, Span.ALL, Span.ALL));
    }

    /** Either the home does not import, or the battery takes no more than would be clipped. */
    private Choice fromPvOnly(int step, Choice choice) {
        double spareKwh = -netKwh[step];
        Mode clippedOnly = Mode.ruled(new Span(-ANY, clippedKwh(step)), ANY, new Span(-ANY, pvKwh[step]), Span.ALL);
        if (chargeKwh(step, 0) <= clippedKwh(step) && spareKwh <= pvKwh[step]) {
            return choice.and(clippedOnly);
        }
        return mostDrawnKwh(step) <= spareKwh || (heatKwh == 0 && !curtailable)
                ? choice
                : choice.either(Mode.ruled(Span.ALL, ANY, Span.ALL, new Span(-ANY, spareKwh)), clippedOnly);
    }

    /** Either the home does not export, or the battery does not discharge. */
    private Choice toHomeOnly(int step, Choice choice) {
        Mode notExporting = Mode.ruled(Span.ALL, ANY, Span.ALL, new Span(-netKwh[step], ANY));
        if (leastDrawnKwh(step) >= Math.min(0, -netKwh[step])) {
            return choice;
        }
        return netKwh[step] >= 0
                ? choice.and(notExporting)
                : choice.either(Mode.ruled(new Span(0, ANY), ANY, Span.ALL, Span.ALL), notExporting);
    }

    /** Whether the step's modes come in pairs: all at the buying price, then all at the selling price. */
    boolean takesSides(int step) {
        return rates != null
                && rates.sell().get(step) > rates.buy().get(step)
                && netKwh[step] + leastDrawnKwh(step) < 0
                && netKwh[step] + mostDrawnKwh(step) > 0;
    }

    /**
     * Such a bill is the lesser of two lines: all at the selling price, or all at the buying price. So neither mode needs
     * a rule on the exchange, and the chord between the ends of its range lies below both.
     */
    private Choice sellingAboveBuying(int step, Choice choice, Price price) {
        double buyLessSell = price.buy() - price.sell();
        double lowestKwh = netKwh[step] + leastDrawnKwh(step);
        double highestKwh = netKwh[step] + mostDrawnKwh(step);
        double chord = buyLessSell * highestKwh / (highestKwh - lowestKwh);
        Choice sides = choice.either(Mode.priced(buyLessSell, buyLessSell * netKwh[step]), Mode.priced(0, 0));
        return new Choice(sides.modes(), sides.relaxed().and(Mode.priced(chord, -chord * leastDrawnKwh(step))));
    }
}
