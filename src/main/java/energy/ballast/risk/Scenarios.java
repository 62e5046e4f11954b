package energy.ballast.risk;

import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Possible courses of a case's prices, net load and hot water (section 3.2). Plans that are settled on the same
 * scenarios differ by what they do, not by luck.
 */
public final class Scenarios {
    /** The most scenarios times steps. A settlement holds three numbers for each. */
    public static final int MAX_VALUES = 5_000_000;

    /** Hot water draws are kept while they number no more than this, and otherwise drawn again for each plan. */
    private static final long KEPT_DRAWS = 1_500_000;

    // Each series has a number of its own, from which its random values derive.
    private static final int PRICE = 0;
    private static final int NET_LOAD = 1;
    private static final int LOAD = 2;
    private static final int PV = 3;
    private static final int DRAW = 4;
    private static final int PER_HOME = 3;

    private final PlanningCase problem;
    private final Sampling sampling;
    private final double[][] prices;
    private final double[][] netLoadKw;
    private final Map<String, IntFunction<double[]>> drawsKw = new HashMap<>();

    public Scenarios(PlanningCase problem, Sampling sampling) {
        int steps = problem.time().steps();
        if ((long) steps * sampling.scenarios() > MAX_VALUES) {
            throw new IllegalArgumentException("Too many scenarios for " + steps + " steps: " + sampling.scenarios());
        }
        this.problem = problem;
        this.sampling = sampling;
        prices = all(Draws.uniform(
                sampling,
                PRICE,
                problem.market().price().low(),
                problem.market().price().high()));
        Quantiles site = problem.netLoadKw();
        netLoadKw = site == null ? sumOverHomes() : all(Draws.of(sampling, NET_LOAD, site, Double.NEGATIVE_INFINITY));
        long kept = 0;
        for (int index = 0; index < problem.homes().size(); index++) {
            PlanningCase.Home home = problem.homes().get(index);
            if (home.waterHeater() != null) {
                Draws draws = Draws.of(
                        sampling, DRAW + PER_HOME * index, home.waterHeater().drawKw(), 0);
                kept += (long) steps * sampling.scenarios();
                drawsKw.put(home.id(), kept > KEPT_DRAWS ? draws::at : List.of(all(draws))::get);
            }
        }
    }

    /** What the plan's powers and bid cost in each scenario. The plan may have been made with any budget. */
    public Settlement settle(Plan plan) {
        return new Settlement(this, plan);
    }

    /** How the site's net load is spread over the scenarios. */
    public Quantiles netLoadQuantilesKw() {
        return Distribution.quantiles(
                Arrays.stream(netLoadKw).map(Distribution::of).toList());
    }

    PlanningCase problem() {
        return problem;
    }

    int count() {
        return sampling.scenarios();
    }

    double[] prices(int step) {
        return prices[step];
    }

    double[] netLoadKw(int step) {
        return netLoadKw[step];
    }

    double[] drawKw(String home, int step) {
        return Objects.requireNonNull(drawsKw.get(home), home).apply(step);
    }

    private double[][] all(Draws draws) {
        return IntStream.range(0, problem.time().steps()).mapToObj(draws::at).toArray(double[][]::new);
    }

    private double[][] sumOverHomes() {
        double[][] sum = new double[problem.time().steps()][count()];
        for (int index = 0; index < problem.homes().size(); index++) {
            PlanningCase.Home home = problem.homes().get(index);
            add(sum, 1, LOAD + PER_HOME * index, home.loadKw());
            add(sum, -1, PV + PER_HOME * index, home.pvKw());
        }
        return sum;
    }

    private void add(double[][] sum, int sign, int series, @Nullable Quantiles quantiles) {
        if (quantiles == null) {
            return;
        }
        Draws draws = Draws.of(sampling, series, quantiles, 0);
        for (int step = 0; step < sum.length; step++) {
            double[] values = draws.at(step);
            for (int scenario = 0; scenario < values.length; scenario++) {
                sum[step][scenario] += sign * values[scenario];
            }
        }
    }
}
