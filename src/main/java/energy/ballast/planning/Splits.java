package energy.ballast.planning;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The decisions on which the schedules in one store's mix disagree, each scored by how much energy hangs on it. */
final class Splits {
    /** What a disagreement between idle and moving counts, beside charging and discharging at once. */
    private static final double DOUBT_WEIGHT = 0.1;

    static final double WHOLE = 1e-7;

    /** One schedule in a mix. */
    record Share(double weight, Schedule schedule) {}

    /**
     * A choice between two restrictions that share all the schedules of a wider one.
     *
     * @param share how much of the mix is on the first side
     */
    record Split(int step, boolean onDirection, Restriction first, Restriction second, double share, double score) {
        Pseudocosts.Side side(int device, boolean isFirst) {
            return new Pseudocosts.Side(device, step, isFirst);
        }
    }

    private final @Nullable BatteryModel battery;
    private final Restriction now;
    private final List<Share> mix;
    private final List<Split> found = new ArrayList<>();
    private final double[] charged;
    private final double[] discharged;
    private final double[] down;

    Splits(StoreModel store, Restriction now, List<Share> mix) {
        this.now = now;
        this.mix = mix;
        battery = store instanceof HomeModel home ? home.battery : store instanceof BatteryModel alone ? alone : null;
        int steps = battery == null ? 0 : battery.steps;
        charged = new double[steps];
        discharged = new double[steps];
        down = new double[steps];
        for (Share share : mix) {
            double[] levelKwh = share.schedule().levelKwh();
            for (int step = 0; battery != null && step < steps; step++) {
                double drawnKwh = battery.battery.terminalKw(levelKwh[step + 1] - levelKwh[step]);
                charged[step] += share.weight() * Math.max(0, drawnKwh);
                discharged[step] += share.weight() * Math.max(0, -drawnKwh);
                down[step] += share.schedule().down()[step] ? share.weight() : 0;
            }
        }
    }

    /** What the mix charges and discharges at once. */
    double burntKwh() {
        double kwh = 0;
        for (int step = 0; step < charged.length; step++) {
            kwh += Math.min(charged[step], discharged[step]);
        }
        return kwh;
    }

    /** Empty if the mix is a schedule. */
    List<Split> all() {
        for (int step = 0; step < down.length; step++) {
            double doubt = Math.min(down[step], 1 - down[step]);
            if (doubt > WHOLE) {
                addDirection(
                        step,
                        down[step],
                        Math.min(charged[step], discharged[step])
                                + DOUBT_WEIGHT * doubt * (charged[step] + discharged[step] + 0.01));
            }
        }
        if (found.isEmpty() && battery != null && battery.ageing.concave()) {
            addDepths(battery);
        }
        for (int step = 0; step < mix.get(0).schedule().modes().length; step++) {
            addMode(step);
        }
        return found;
    }

    private void addDirection(int step, double share, double score) {
        found.add(new Split(step, true, now.withDirection(step, true), now.withDirection(step, false), share, score));
    }

    /** Sets the first schedule's mode against the others, by how far apart their energies are. */
    private void addMode(int step) {
        int mode = mix.get(0).schedule().modes()[step];
        double share = 0;
        double withKwh = 0;
        double withoutKwh = 0;
        for (Share part : mix) {
            double kwh = part.weight() * part.schedule().energyKwh()[step];
            int other = part.schedule().modes()[step];
            boolean same = other == mode || other < 0;
            share += same ? part.weight() : 0;
            withKwh += same ? kwh : 0;
            withoutKwh += same ? 0 : kwh;
        }
        if (mode >= 0 && share > WHOLE && share < 1 - WHOLE) {
            double score = Math.abs(withKwh * (1 - share) - withoutKwh * share) + 0.001 * Math.min(share, 1 - share);
            found.add(new Split(
                    step, false, now.withMode(step, mode, true), now.withMode(step, mode, false), share, score));
        }
    }

    /** With one pattern left, a concave curve is split where the mix books a cycle on several segments. */
    private void addDepths(BatteryModel model) {
        boolean[] pattern = mix.get(0).schedule().down();
        for (int level = 0; level <= model.steps; level++) {
            Restriction.Segments allowed = model.ageing.allowed(now, level);
            int shallowest = allowed.last();
            double share = 0;
            for (Share part : mix) {
                int segment = model.ageing.segment(part.schedule().levelKwh()[level], allowed);
                share = segment < shallowest ? part.weight() : segment == shallowest ? share + part.weight() : share;
                shallowest = Math.min(shallowest, segment);
            }
            if (!model.books(pattern, level) || share > 1 - WHOLE) {
                continue;
            }
            double score = Math.min(share, 1 - share);
            // The turn is pinned first, or the cycle could be booked an idle step later, where any segment is allowed.
            int before = (level + model.steps - 1) % model.steps;
            if ((level > 0 || model.cyclic) && !now.fixes(before)) {
                addDirection(before, 1, score);
            } else if (level < model.steps && !now.fixes(level)) {
                addDirection(level, 0, score);
            } else {
                found.add(new Split(
                        level,
                        false,
                        now.withSegments(level, new Restriction.Segments(allowed.first(), shallowest)),
                        now.withSegments(level, new Restriction.Segments(shallowest + 1, allowed.last())),
                        share,
                        score));
            }
        }
    }
}
