package energy.ballast.planning;

/** A store's best schedule so far at given costs, and how much better one could be. */
interface StoreAnswer {
    Schedule schedule();

    /** No schedule costs less, with its energy. */
    double bound();

    /** How far the schedule is above the bound; infinite if it is not allowed and another might be. */
    double doubt();

    /**
     * Searches on until the doubt is within the tolerance, for at most the given rounds. Returns how many it took, which is
     * none if it can do no more.
     */
    int improve(double tolerance, int rounds, Effort effort);

    /** An answer that will not change: a device's exact optimum, or a home's once it is good enough. */
    record Settled(Schedule schedule, double bound, double doubt) implements StoreAnswer {
        static Settled exactly(Schedule schedule, StepCosts costs) {
            return new Settled(schedule, costs.total(schedule), 0);
        }

        Settled(StoreAnswer answer) {
            this(answer.schedule(), answer.bound(), answer.doubt());
        }

        @Override
        public int improve(double tolerance, int rounds, Effort effort) {
            return 0;
        }
    }
}
