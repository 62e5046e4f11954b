package energy.ballast.simulation;

/** The ways of running a site that a backtest compares. */
public enum Strategy {
    /** Batteries stand still, and tanks keep to their own thermostats. */
    NO_CONTROL("No control"),
    /** Each battery serves its own home, as it does without a gateway. */
    SELF_CONSUMPTION("Self-consumption"),
    /** One plan a night, on median forecasts. */
    DETERMINISTIC("Deterministic"),
    /** One plan a night, with the site's budgets or those that the sweep picks. */
    ROBUST("Robust"),
    /** As robust, but planned as if cycles cost nothing. */
    ROBUST_WITHOUT_AGEING("Robust without ageing"),
    /** As robust, with re-plans during the day. */
    ROBUST_WITH_REPLANNING("Robust with re-planning"),
    /** The benchmark: it knows every price, load and draw, and its devices follow it exactly. */
    PERFECT_FORESIGHT("Perfect foresight"),
    /** Self-consumption, with each tank behind a plain timer. */
    TIMER("Timer");

    private final String title;

    Strategy(String title) {
        this.title = title;
    }

    String title() {
        return title;
    }
}
