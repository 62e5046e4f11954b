package energy.ballast.planning;

import java.util.Arrays;
import java.util.List;

/** Turns the master's mixes into a real schedule for each device, and improves plans one device at a time. */
final class Rounding {
    private static final int MAX_SWEEPS = 4;

    /** The gain that a home may leave when it betters its schedule. */
    private static final double HOME_TOLERANCE = 1e-3;

    private final Problem problem;
    private final Effort effort;

    Rounding(Problem problem, Effort effort) {
        this.problem = problem;
        this.effort = effort;
    }

    /** A plan whose bid is close to that of the mix. */
    Candidate round(List<DeviceGroup> blocks) {
        Schedule[] schedules = new Schedule[problem.stores().size()];
        double[] driftKwh = new double[problem.site().steps];
        for (DeviceGroup block : blocks) {
            List<DeviceGroup.Entry> used = block.used();
            if (block.identical) {
                used.sort((a, b) -> Arrays.compare(a.column.schedules[0].down(), b.column.schedules[0].down()));
            }
            for (int i = 0; i < block.devices.length; i++) {
                double share = 1.0 / block.devices.length;
                schedules[block.devices[i]] = block.identical
                        ? blend(block, used, i, i * share, (i + 1) * share)
                        : pick(block, used, i, driftKwh);
            }
        }
        return new Candidate(problem.site(), schedules);
    }

    /**
     * The mean levels over a stretch of the entries' weights. Identical devices take one stretch each, so that few of
     * them blend schedules that move in different directions.
     */
    static Schedule blend(DeviceGroup block, List<DeviceGroup.Entry> used, int member, double from, double to) {
        double[] levelKwh = new double[used.get(0).column.schedules[member].levelKwh().length];
        double before = 0;
        for (DeviceGroup.Entry entry : used) {
            double overlap = Math.min(to, before + entry.weight) - Math.max(from, before);
            if (overlap > 0) {
                Numbers.add(levelKwh, overlap / (to - from), entry.column.schedules[member].levelKwh());
            }
            before += entry.weight;
        }
        return block.members.get(member).store().follow(levelKwh, Restriction.NONE);
    }

    /** In a pool, a device for which blending is dear takes the one schedule that best cancels the drift so far. */
    private static Schedule pick(DeviceGroup block, List<DeviceGroup.Entry> used, int member, double[] driftKwh) {
        double mixedCost = 0;
        for (DeviceGroup.Entry entry : used) {
            Numbers.add(driftKwh, -entry.weight, entry.column.schedules[member].energyKwh());
            mixedCost += entry.weight * entry.column.schedules[member].cost();
        }
        Schedule best = blend(block, used, member, 0, 1);
        if (best.cost() > mixedCost + 1e-6) {
            double least = Double.POSITIVE_INFINITY;
            for (DeviceGroup.Entry entry : used) {
                Schedule schedule = entry.column.schedules[member];
                double drift = Numbers.dot(schedule.energyKwh(), schedule.energyKwh())
                        + 2 * Numbers.dot(schedule.energyKwh(), driftKwh);
                if (drift < least) {
                    least = drift;
                    best = block.members.get(member).store().follow(schedule.levelKwh(), Restriction.NONE);
                }
            }
        }
        Numbers.add(driftKwh, 1, best.energyKwh());
        return best;
    }

    /** Lets each device in turn give its best answer to the site's true costs, until the plan costs {@code enough} or less. */
    Candidate polish(Candidate plan, double enough, double worthwhile) {
        Candidate best = plan;
        for (int sweep = 0; sweep < MAX_SWEEPS && !(best.feasible() && best.cost() <= enough); sweep++) {
            Candidate next = sweep(best);
            boolean again = next.beats(best) && (!best.feasible() || next.cost() < best.cost() - worthwhile);
            best = next.beats(best) ? next : best;
            if (!again) {
                break;
            }
        }
        return best;
    }

    private Candidate sweep(Candidate plan) {
        ExchangeCost site = problem.site();
        Schedule[] schedules = plan.schedules();
        double[] bidKwh = plan.bidKwh().clone();
        for (int device = 0; device < schedules.length && (!plan.feasible() || !effort.outOfTime()); device++) {
            double threshold = site.threshold(bidKwh);
            Numbers.add(bidKwh, -1, schedules[device].energyKwh());
            StepCosts costs = site.costsBeside(
                    bidKwh, threshold, problem.stores().get(device).reachKwh());
            StoreAnswer answer = problem.stores().get(device).answer(costs, Restriction.NONE, schedules[device]);
            answer.improve(HOME_TOLERANCE, 1, effort);
            if (costs.total(answer.schedule()) < costs.total(schedules[device]) - 1e-9) {
                schedules[device] = answer.schedule();
            }
            Numbers.add(bidKwh, 1, schedules[device].energyKwh());
        }
        return new Candidate(site, schedules);
    }
}
