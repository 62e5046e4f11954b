package energy.ballast.planning;

import static energy.ballast.planning.PlanCheck.TOLERANCE;

import energy.ballast.model.Battery;
import energy.ballast.model.Connection;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The part of {@link PlanCheck} that looks at one home's meter: its PV, its battery's rules, and its bill. */
final class MeterCheck {
    private final PlanningCase.Home home;
    private final Plan.Home planned;
    private final Consumer<String> faults;

    MeterCheck(PlanningCase.Home home, Plan.@Nullable Home planned, Consumer<String> faults) {
        this.home = home;
        this.planned = planned == null ? new Plan.Home(home.id(), null, null) : planned;
        this.faults = faults;
    }

    double curtailedKw(int step) {
        return planned.curtailedKw() == null ? 0 : planned.curtailedKw().get(step);
    }

    double exchangeKw(int step, double netLoadKw) {
        return netLoadKw + powerKw(planned.battery(), step) + powerKw(planned.waterHeater(), step) + curtailedKw(step);
    }

    private static double powerKw(Plan.@Nullable Schedule schedule, int step) {
        return schedule == null ? 0 : schedule.powerKw().get(step);
    }

    void checkRules(int step, double exchangeKw) {
        Battery.Rules rules = home.battery() == null
                ? Battery.Rules.NONE
                : home.battery().battery().rules();
        double ratingKw = rules.inverterKw() == null ? Double.POSITIVE_INFINITY : rules.inverterKw();
        double pvKw = home.pvKw() == null ? 0 : home.pvKw().median().get(step);
        double batteryKw = powerKw(planned.battery(), step);
        double mostCurtailedKw = home.curtailable() ? pvKw : Math.max(0, pvKw - batteryKw - ratingKw);
        double outputKw = pvKw - curtailedKw(step) - batteryKw;
        if (curtailedKw(step) < -TOLERANCE || curtailedKw(step) > mostCurtailedKw + TOLERANCE) {
            fault("curtailment of %.5f kW in step %d is outside 0 to %.5f", curtailedKw(step), step, mostCurtailedKw);
        }
        if (Math.abs(outputKw) > ratingKw + TOLERANCE || -batteryKw > Math.max(0, ratingKw - pvKw) + TOLERANCE) {
            fault("PV and battery pass the inverter's %.5f kW in step %d", ratingKw, step);
        }
        boolean onlyClipped = batteryKw <= Math.max(0, pvKw - ratingKw) + TOLERANCE && outputKw >= -TOLERANCE;
        if (!rules.mayChargeFromGrid() && exchangeKw > TOLERANCE && !onlyClipped) {
            fault("the battery charges from the grid in step %d", step);
        }
        if (!rules.mayExport() && exchangeKw < -TOLERANCE && batteryKw < -TOLERANCE) {
            fault("the battery discharges into the grid in step %d", step);
        }
    }

    double bill(Series exchangeKw, double hours) {
        Connection connection = home.connection();
        double bill = 0;
        double peakCharge = 0;
        for (int step = 0; step < exchangeKw.size(); step++) {
            double kw = exchangeKw.get(step);
            if (connection.tariff() != null) {
                bill += hours
                        * kw
                        * (kw > 0
                                        ? connection.tariff().buy()
                                        : connection.tariff().sell())
                                .get(step);
            }
            if (connection.peak() != null) {
                double aboveKw = kw - connection.peak().freeKw().get(step);
                peakCharge = Math.max(peakCharge, connection.peak().perKw() * aboveKw);
            }
        }
        return bill + peakCharge;
    }

    private void fault(String format, Object... values) {
        faults.accept(home.id() + ": " + String.format(Locale.ROOT, format, values));
    }
}
