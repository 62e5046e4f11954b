package energy.ballast.aggregator;

import energy.ballast.model.GridLimits;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import java.util.List;

/** Divides one limit in one step among gateways. Wants are met in the order of their urgency, and what is left is shared evenly. */
final class Shares {
    /** The load that nothing can shift; the elements that are planned to heat; the rest of the plan; room for a surprise. */
    static final int WANTS = 4;

    /** An element is no use at part of its power. */
    private static final int ELEMENTS = 1;

    private Shares() {}

    /** What a gateway's homes want of a limit, each want including those before it. */
    static double[] wants(GridLimits.Kind kind, List<PlansAhead.Part> homes) {
        double medianKw = 0;
        double highKw = 0;
        double lowKw = 0;
        double batteryKw = 0;
        double heatingKw = 0;
        double elementsKw = 0;
        for (PlansAhead.Part part : homes) {
            Plan.Home schedules = part.schedules();
            PlanningCase.TankStore tank = part.inCase().waterHeater();
            double elementKw = tank == null ? 0 : tank.tank().powerKw();
            medianKw += part.inCase().netKw(50, part.step());
            highKw += part.inCase().netKw(90, part.step());
            lowKw += part.inCase().netKw(10, part.step());
            batteryKw += schedules.battery() == null
                    ? 0
                    : schedules.battery().powerKw().get(part.step());
            heatingKw += schedules.waterHeater() != null
                            && schedules.waterHeater().powerKw().get(part.step()) > 1e-3
                    ? elementKw
                    : 0;
            elementsKw += elementKw;
        }
        double servedKw = highKw + Math.min(0, batteryKw);
        return switch (kind) {
            case IMPORT ->
                new double[] {
                    medianKw + Math.min(0, batteryKw),
                    heatingKw > 0 ? servedKw + heatingKw : 0,
                    medianKw + batteryKw + heatingKw,
                    highKw + batteryKw + elementsKw
                };
            case DEVICES_IMPORT ->
                new double[] {0, heatingKw, batteryKw + heatingKw, Math.max(0, batteryKw) + elementsKw};
            case EXPORT ->
                new double[] {-medianKw - Math.max(0, batteryKw), 0, -medianKw - batteryKw, -lowKw - batteryKw};
            case DEVICES_EXPORT -> new double[] {0, 0, -batteryKw, -batteryKw};
        };
    }

    /**
     * Each gateway's share, never above its own limit.
     *
     * @param turn says where the queue for elements begins, so that it is not always the same homes that wait
     */
    static double[] of(double limitKw, double[][] wantsKw, double[] ownLimitKw, int turn) {
        int count = wantsKw.length;
        double[] sharesKw = new double[count];
        double leftKw = limitKw;
        for (int want = 0; want <= WANTS; want++) {
            double[] moreKw = new double[count];
            for (int at = 0; at < count; at++) {
                moreKw[at] = Math.max(
                        0,
                        Math.min(ownLimitKw[at], want < WANTS ? wantsKw[at][want] : sharesKw[at] + leftKw / count)
                                - sharesKw[at]);
            }
            double part = want == ELEMENTS
                    ? 1
                    : Math.min(1, leftKw / Math.max(1e-9, Series.of(moreKw).sum()));
            for (int place = 0; place < count; place++) {
                int at = Math.floorMod(place + turn, count);
                double givenKw = want == ELEMENTS && moreKw[at] > leftKw ? 0 : Math.min(leftKw, part * moreKw[at]);
                sharesKw[at] += givenKw;
                leftKw -= givenKw;
            }
        }
        return sharesKw;
    }
}
