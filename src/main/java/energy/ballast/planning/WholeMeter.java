package energy.ballast.planning;

import energy.ballast.model.Battery;
import energy.ballast.model.Connection;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Price;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.Variable;

/** One home's PV, rules, limits and bill in the {@link WholeModel}, with a binary for each choice. */
final class WholeMeter {
    private final WholeModel whole;
    private final PlanningCase.Home home;
    private final WholeModel.HomeVariables flows;
    private final Battery.Rules rules;
    private final double hours;
    private final double[] netKwh;
    private final double[] pvKwh;
    private final double ratingKwh;
    /** More than any energy of this home in one step. */
    private final double plentyKwh;

    WholeMeter(WholeModel whole, PlanningCase source, PlanningCase.Home home, WholeModel.HomeVariables flows) {
        this.whole = whole;
        this.home = home;
        this.flows = flows;
        Battery battery = home.battery() == null ? null : home.battery().battery();
        rules = battery == null ? Battery.Rules.NONE : battery.rules();
        hours = source.time().stepHours();
        netKwh = Demand.netLoadKwh(home, source);
        pvKwh = Demand.pvKwh(home, source);
        ratingKwh = rules.inverterKw() == null ? Double.POSITIVE_INFINITY : hours * rules.inverterKw();
        double plenty = 0;
        for (int step = 0; step < netKwh.length; step++) {
            plenty = Math.max(plenty, Math.abs(netKwh[step]) + pvKwh[step]);
        }
        plentyKwh = plenty
                + hours * (battery == null ? 0 : Math.max(battery.chargeKw(), battery.dischargeKw()))
                + hours
                        * (home.waterHeater() == null
                                ? 0
                                : home.waterHeater().tank().powerKw());
    }

    void add() {
        Connection connection = home.connection();
        boolean curtailable = home.curtailable() && home.pvKw() != null;
        Variable peakKw = connection.peak() == null
                ? null
                : whole.costing(connection.peak().perKw());
        for (int step = 0; step < netKwh.length; step++) {
            double clippedKwh = Math.max(0, pvKwh[step] - ratingKwh);
            if (curtailable || rules.inverterKw() != null) {
                flows.curtailed.add(whole.between(0, curtailable ? pvKwh[step] : clippedKwh));
            }
            if (rules.inverterKw() != null) {
                addRating(step, !curtailable && clippedKwh > 0);
            }
            addRules(step, clippedKwh);
            if (connection.tariff() != null) {
                addBill(step, connection.tariff().at(step));
            }
            if (connection.peak() != null && peakKw != null) {
                exported(step)
                        .add(peakKw, hours)
                        .lower(netKwh[step] - hours * connection.peak().freeKw().get(step));
            }
            addLimits(step, connection);
        }
    }

    /** Minus what the devices draw: the home's export, plus its net load. */
    private Expression exported(int step) {
        return flows.subtractFrom(whole.row(), step);
    }

    /** What the battery draws, and the PV that is given up. */
    private Expression inverter(int step) {
        return whole.row()
                .add(flows.charged.get(step), 1)
                .add(flows.discharged.get(step), -1)
                .add(flows.curtailed.get(step), 1);
    }

    private void addRating(int step, boolean clipsOnly) {
        inverter(step).lower(pvKwh[step] - ratingKwh).upper(pvKwh[step] + ratingKwh);
        whole.row().add(flows.discharged.get(step), 1).upper(Math.max(0, ratingKwh - pvKwh[step]));
        if (clipsOnly) {
            Variable clips = whole.binary();
            whole.row().add(flows.curtailed.get(step), 1).add(clips, -plentyKwh).upper(0);
            inverter(step).add(clips, plentyKwh).upper(pvKwh[step] - ratingKwh + plentyKwh);
        }
    }

    private void addRules(int step, double clippedKwh) {
        if (!rules.mayChargeFromGrid()) {
            Variable imports = whole.binary();
            exported(step).add(imports, plentyKwh).lower(netKwh[step]);
            whole.row().add(flows.charged.get(step), 1).add(imports, plentyKwh).upper(clippedKwh + plentyKwh);
            if (clippedKwh > 0) {
                inverter(step).add(imports, plentyKwh).upper(pvKwh[step] + plentyKwh);
            }
        }
        if (!rules.mayExport()) {
            Variable exports = whole.binary();
            exported(step).add(exports, -plentyKwh).upper(netKwh[step]);
            whole.row()
                    .add(flows.discharged.get(step), 1)
                    .add(exports, plentyKwh)
                    .upper(plentyKwh);
        }
    }

    private void addBill(int step, Price price) {
        Variable bought = whole.costing(price.buy());
        Variable sold = whole.costing(-price.sell());
        exported(step).add(bought, 1).add(sold, -1).level(netKwh[step]);
        if (price.sell() > price.buy()) {
            Variable imports = whole.binary();
            whole.row().add(bought, 1).add(imports, -plentyKwh).upper(0);
            whole.row().add(sold, 1).add(imports, plentyKwh).upper(plentyKwh);
        }
    }

    private void addLimits(int step, Connection connection) {
        if (connection.importLimitKw() != null) {
            whole.givesWay(
                    WholeModel.Goal.GRID_EXCESS,
                    exported(step)
                            .lower(netKwh[step]
                                    - hours * connection.importLimitKw().get(step)));
        }
        if (connection.exportLimitKw() != null) {
            Variable soldKwh = whole.between(0, plentyKwh);
            exported(step).add(soldKwh, -1).upper(netKwh[step]);
            whole.givesWay(
                    WholeModel.Goal.GRID_EXCESS,
                    whole.row()
                            .add(soldKwh, -1)
                            .lower(-hours * connection.exportLimitKw().get(step)));
        }
    }
}
