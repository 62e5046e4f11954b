package energy.ballast.planning;

/** One schedule for each store, priced. */
final class Candidate {
    private final Schedule[] schedules;
    private final double[] bidKwh;
    private final double cost;
    private final double excessKwh;

    Candidate(ExchangeCost site, Schedule[] schedules) {
        this.schedules = schedules;
        bidKwh = site.loadKwh.clone();
        double own = 0;
        for (Schedule schedule : schedules) {
            Numbers.add(bidKwh, 1, schedule.energyKwh());
            own += schedule.cost();
        }
        cost = own + site.cost(bidKwh);
        double excess = site.excessKwh(bidKwh);
        excessKwh = cost == Double.POSITIVE_INFINITY ? cost : excess > ExchangeCost.SLACK_KWH ? excess : 0;
    }

    Schedule schedule(int device) {
        return schedules[device];
    }

    double[] levelKwh(int device) {
        return schedules[device].levelKwh();
    }

    Schedule[] schedules() {
        return schedules.clone();
    }

    double[] bidKwh() {
        return bidKwh;
    }

    double cost() {
        return cost;
    }

    boolean feasible() {
        return excessKwh == 0;
    }

    /** Keeping the grid limits comes before cost. */
    boolean beats(Candidate other) {
        return excessKwh == other.excessKwh ? cost < other.cost : excessKwh < other.excessKwh;
    }
}
