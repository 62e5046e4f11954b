package energy.ballast.risk;

import energy.ballast.model.Connection;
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

    /** The homes' own draws are kept while they number no more than this, and otherwise drawn again for each plan. */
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
    private final Map<String, IntFunction<double[]>> loadsKw = new HashMap<>();
    private final Map<String, IntFunction<double[]>> pvsKw = new HashMap<>();
    private long kept;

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
        for (int index = 0; index < problem.homes().size(); index++) {
            PlanningCase.Home home = problem.homes().get(index);
            boolean needed = isMetered(home) || isCapped(home) || home.curtailable();
            loadsKw.put(home.id(), drawn(LOAD + PER_HOME * index, home.loadKw(), needed));
            pvsKw.put(home.id(), drawn(PV + PER_HOME * index, home.pvKw(), needed));
            if (home.waterHeater() != null) {
                drawsKw.put(
                        home.id(),
                        drawn(DRAW + PER_HOME * index, home.waterHeater().drawKw(), true));
            }
        }
        netLoadKw = site == null ? sumOverHomes() : all(Draws.of(sampling, NET_LOAD, site, Double.NEGATIVE_INFINITY));
    }

    /** Whether the home's own exchange is billed or limited. */
    static boolean isMetered(PlanningCase.Home home) {
        return !home.connection().equals(Connection.NONE);
    }

    /** Whether an export limit or a hybrid's rating can cost the home some of its PV. */
    static boolean isCapped(PlanningCase.Home home) {
        return home.pvKw() != null
                && (home.connection().exportLimitKw() != null
                        || (home.battery() != null
                                && home.battery().battery().rules().inverterKw() != null));
    }

    private IntFunction<double[]> drawn(int series, @Nullable Quantiles quantiles, boolean neededAgain) {
        if (quantiles == null) {
            return step -> new double[count()];
        }
        Draws draws = Draws.of(sampling, series, quantiles, 0);
        kept += neededAgain ? (long) problem.time().steps() * count() : 0;
        return !neededAgain || kept > KEPT_DRAWS ? draws::at : List.of(all(draws))::get;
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

    double[] loadKw(String home, int step) {
        return Objects.requireNonNull(loadsKw.get(home), home).apply(step);
    }

    double[] pvKw(String home, int step) {
        return Objects.requireNonNull(pvsKw.get(home), home).apply(step);
    }

    private double[][] all(Draws draws) {
        return IntStream.range(0, problem.time().steps()).mapToObj(draws::at).toArray(double[][]::new);
    }

    private double[][] sumOverHomes() {
        double[][] sum = new double[problem.time().steps()][count()];
        for (PlanningCase.Home home : problem.homes()) {
            for (int step = 0; step < sum.length; step++) {
                double[] loadKw = loadKw(home.id(), step);
                double[] pvKw = pvKw(home.id(), step);
                for (int scenario = 0; scenario < loadKw.length; scenario++) {
                    sum[step][scenario] = sum[step][scenario] + loadKw[scenario] - pvKw[scenario];
                }
            }
        }
        return sum;
    }
}
