package energy.ballast.risk;

/**
 * How scenarios are drawn.
 *
 * @param correlation the rank correlation, from 0 to 1, between any two steps of one price, load, PV or draw
 */
public record Sampling(int scenarios, long seed, double correlation) {
    /** The paper's: 1,000 scenarios with independent steps. */
    public static final Sampling DEFAULT = new Sampling(1000, 1, 0);

    public Sampling {
        if (scenarios < 1 || !(correlation >= 0 && correlation <= 1)) {
            throw new IllegalArgumentException("Needs a scenario, and a correlation from 0 to 1");
        }
    }
}
