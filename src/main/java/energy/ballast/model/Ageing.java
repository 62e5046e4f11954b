package energy.ballast.model;

/** What a cycle costs by its depth (equations 23 and 24). */
public record Ageing(double replacementCost, double cyclesAtFullDepth, double exponent, int segments) {
    public static final double PAPER_CYCLES = 5135.7;
    public static final double PAPER_EXPONENT = 1.759;
    public static final int DEFAULT_SEGMENTS = 5;

    /** The paper's cell, at the given price of a new battery. */
    public static Ageing paper(double replacementCost) {
        return new Ageing(replacementCost, PAPER_CYCLES, PAPER_EXPONENT, DEFAULT_SEGMENTS);
    }

    /**
     * The curve on which the planner prices a cycle by its swing. It never bends downwards, or a deep cycle would cost
     * less than the same energy in shallow ones, and it has at most ten pieces, since each is a store to be planned.
     */
    @Internal
    public Ageing bySwing() {
        return new Ageing(replacementCost, cyclesAtFullDepth, Math.max(1, exponent), Math.min(segments, 10));
    }

    /** The cost on the smooth curve, for a depth from 0 to 1. */
    public double exactCost(double depth) {
        return replacementCost / cyclesAtFullDepth * StrictMath.pow(depth, exponent);
    }

    /** The cost as the planner counts it: the curve interpolated at equally spaced depths. */
    public double cost(double depth) {
        double position = Math.max(0, Math.min(1, depth)) * segments;
        int segment = Math.min((int) position, segments - 1);
        double shallow = exactCost((double) segment / segments);
        return shallow + (position - segment) * (exactCost((segment + 1.0) / segments) - shallow);
    }
}
