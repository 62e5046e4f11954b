package energy.ballast.model;

/**
 * What one meter was billed over some time, and what that saved against self-consumption and a thermostat, after wear.
 * A figure that cannot be told is NaN.
 *
 * @param hours how much of the time was measured and had a price
 * @param measured what the devices did save
 * @param alone what they would have saved under a gateway that controls them and is in no fleet
 */
@Internal
public record Saving(double hours, double cost, Parts measured, Parts alone, Energy energy) {
    public static final Saving NONE =
            new Saving(0, Double.NaN, Parts.UNKNOWN, Parts.UNKNOWN, new Energy(0, 0, 0, 0, 0, 0));

    /** A saving by device. Curtailment counts as the battery's. */
    @Internal
    public record Parts(double battery, double tank) {
        public static final Parts UNKNOWN = new Parts(Double.NaN, Double.NaN);

        public double total() {
            return sum(battery, tank);
        }

        Parts plus(Parts other) {
            return new Parts(sum(battery, other.battery), sum(tank, other.tank));
        }
    }

    /** What flowed, in kWh. */
    @Internal
    public record Energy(
            double imported, double exported, double pv, double charged, double discharged, double heated) {
        public Energy plus(Energy other) {
            return new Energy(
                    imported + other.imported,
                    exported + other.exported,
                    pv + other.pv,
                    charged + other.charged,
                    discharged + other.discharged,
                    heated + other.heated);
        }
    }

    /**
     * The sums up to now.
     *
     * @param fleetThisMonth what the fleet's requests earned, over the days on which that can be told
     */
    @Internal
    public record SoFar(Saving today, Saving month, Saving year, Saving ever, double fleetThisMonth) {
        public SoFar plus(SoFar other) {
            return new SoFar(
                    today.plus(other.today),
                    month.plus(other.month),
                    year.plus(other.year),
                    ever.plus(other.ever),
                    sum(fleetThisMonth, other.fleetThisMonth));
        }
    }

    /** What a household is told: for a site that only monitors, what would have been. */
    public Parts shown(boolean monitorOnly) {
        return monitorOnly ? alone : measured;
    }

    public Saving plus(Saving other) {
        return new Saving(
                hours + other.hours,
                sum(cost, other.cost),
                measured.plus(other.measured),
                alone.plus(other.alone),
                energy.plus(other.energy));
    }

    private static double sum(double one, double other) {
        return Double.isNaN(one) ? other : Double.isNaN(other) ? one : one + other;
    }
}
