package energy.ballast.risk;

import energy.ballast.model.Plan;

/** How one plan fared over the scenarios. */
public record Outcome(Plan.Status status, Distribution cost, double unmetHotWaterKwh, double beyondLimitsKwh) {
    public Outcome(Plan.Status status, Distribution cost, double unmetHotWaterKwh) {
        this(status, cost, unmetHotWaterKwh, 0);
    }

    static Outcome of(Plan plan, Settlement settlement) {
        return new Outcome(
                plan.status(),
                settlement.cost(),
                settlement.unmetHotWaterKwh().mean(),
                settlement.beyondLimitsKwh().mean());
    }

    public double mean() {
        return cost.mean();
    }

    public double standardDeviation() {
        return cost.standardDeviation();
    }

    /** What a choice between plans minimises. */
    double score(double riskAversion) {
        return mean() + riskAversion * standardDeviation();
    }

    /** Whether this has both the lower mean and the lower standard deviation. */
    public boolean beats(Outcome other) {
        return mean() < other.mean() && standardDeviation() < other.standardDeviation();
    }
}
