package energy.ballast.scheduling;

/** The kinds of planning run. */
public enum Job {
    /** From the present step to midnight, at once and without a sweep, because no plan is in force. */
    REST_OF_TODAY,
    /** The nightly run. A site that settles on its bid commits it here. */
    NEXT_DAY,
    /** From measured levels and a fresh forecast, as far ahead as prices are known. */
    REPLAN
}
