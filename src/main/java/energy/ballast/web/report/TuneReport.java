package energy.ballast.web.report;

import static energy.ballast.web.report.Table.number;

import energy.ballast.format.Json;
import energy.ballast.format.Range;
import energy.ballast.model.Budget;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.planning.Planner;
import energy.ballast.risk.BudgetSweep;
import energy.ballast.risk.Distribution;
import energy.ballast.risk.Outcome;
import energy.ballast.risk.Sampling;
import energy.ballast.risk.Scenarios;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The report of one budget sweep. The deterministic plan is vermilion throughout, and the picked one blue. */
public final class TuneReport {
    private static final String DETERMINISTIC = "Deterministic";
    private static final String ROBUST = "Picked budget";
    private static final int BINS = 30;

    private final PlanningCase problem;
    private final Sampling sampling;
    private final BudgetSweep sweep;
    private final double riskAversion;
    private final BudgetSweep.Candidate pick;
    private final Plan deterministic;
    private final Plan robust;
    private final Series edges;

    /** A sweep keeps no plans, which for a large fleet would not fit, so the two that are drawn are solved again. */
    public TuneReport(
            PlanningCase problem, Sampling sampling, Planner.Options solver, BudgetSweep sweep, double riskAversion) {
        this.problem = problem;
        this.sampling = sampling;
        this.sweep = sweep;
        this.riskAversion = riskAversion;
        pick = sweep.pick(riskAversion);
        deterministic = Planner.solve(problem.withBudget(null), solver);
        robust = Planner.solve(problem.withBudget(pick.budget()), solver);
        edges = Series.generate(
                problem.time().steps() + 1, step -> step * problem.time().stepHours());
    }

    /** A budget as its three numbers: price, net load and hot water. */
    static String describe(Budget budget) {
        return Range.show(budget.price()) + " / " + Range.show(budget.netLoad()) + " / "
                + Range.show(budget.hotWater());
    }

    public Report build(String caseName) {
        Scenarios scenarios = new Scenarios(problem, sampling);
        Report report = new Report(
                        "Choosing the uncertainty budget",
                        caseName + ". Homes: " + problem.homes().size() + ". "
                                + sweep.candidates().size() + " budgets, each settled on the same "
                                + sampling.scenarios() + " simulated scenarios (seed " + sampling.seed()
                                + ", correlation " + Range.show(sampling.correlation())
                                + "). Costs are in the currency of the prices, written here as EUR.")
                .headlines(headlines())
                .heading("Cost against risk")
                .chart(budgets(
                        "All budgets",
                        "Each point is one budget's plan; lower and further left is better.",
                        sweep.candidates()))
                .chart(budgets(
                        "The Pareto front, close up",
                        "No budget has both a lower mean and a lower deviation than a point of the front.",
                        nearTheFront()))
                .table(frontTable())
                .chart(histogram())
                .chart(cumulative())
                .heading("The two plans")
                .chart(byStep(
                        "Price",
                        "The central forecast, in the interval that scenarios draw from.",
                        "Price (EUR/MWh)",
                        List.of(priceFan())))
                .chart(byStep(
                        "Net load",
                        "The site's load less its PV in the scenarios: the median, and bands out to 10 and 90 %.",
                        "Net load (kW)",
                        List.of(Layer.fan("Net load", Ink.GREEN, edges, scenarios.netLoadQuantilesKw()))))
                .chart(byStep(
                        "Day-ahead bid",
                        "The energy bought for each step; negative is sold.",
                        "Bid (kWh per step)",
                        List.of(
                                Layer.steps(DETERMINISTIC, Ink.VERMILION, edges, deterministic.bidKwh())
                                        .dashed(),
                                Layer.steps(ROBUST, Ink.BLUE, edges, robust.bidKwh()))))
                .chart(byStep(
                        "Imbalance",
                        "Exchange less bid: the median, and bands of 25 to 75 and 10 to 90 %. Above zero the site is short.",
                        "Imbalance (kWh per step)",
                        List.of(
                                Layer.fan(
                                                DETERMINISTIC,
                                                Ink.VERMILION,
                                                edges,
                                                scenarios
                                                        .settle(deterministic)
                                                        .imbalance()
                                                        .kwh())
                                        .dashed(),
                                Layer.fan(
                                        ROBUST,
                                        Ink.BLUE,
                                        edges,
                                        scenarios.settle(robust).imbalance().kwh()))));
        addLevels(report, "Battery levels", "Stored energy (kWh)", Plan.Home::battery);
        addLevels(report, "Tank levels", "Stored heat (kWh)", Plan.Home::waterHeater);
        return report;
    }

    private List<Report.Headline> headlines() {
        Outcome picked = pick.outcome();
        Outcome base = sweep.deterministic();
        return List.of(
                new Report.Headline(
                        describe(pick.budget()),
                        "picked budget (price / net load / hot water), at a risk aversion of "
                                + Range.show(riskAversion)),
                new Report.Headline(
                        change(picked.mean(), base.mean()),
                        "mean cost: " + number(picked.mean(), 2) + " EUR, against " + number(base.mean(), 2)
                                + " for the deterministic plan"),
                new Report.Headline(
                        change(picked.standardDeviation(), base.standardDeviation()),
                        "standard deviation: " + number(picked.standardDeviation(), 3) + " EUR, against "
                                + number(base.standardDeviation(), 3)),
                new Report.Headline(
                        number(100 * sweep.probabilityBelowDeterministic(picked), 0) + " %",
                        "of the scenarios cost less than the deterministic mean"));
    }

    /** Negative is lower, also where the base is an income. */
    static double changePercent(double value, double base) {
        return value == base ? 0 : 100 * (value - base) / Math.abs(base);
    }

    private static String change(double value, double base) {
        return (value > base ? "+" : "") + number(changePercent(value, base), 1) + " %";
    }

    private List<BudgetSweep.Candidate> nearTheFront() {
        List<BudgetSweep.Candidate> front = sweep.front();
        double mean = Math.max(
                sweep.deterministic().mean(),
                front.get(front.size() - 1).outcome().mean());
        double deviation = Math.max(
                sweep.deterministic().standardDeviation(),
                front.get(0).outcome().standardDeviation());
        return sweep.candidates().stream()
                .filter(one -> one.outcome().mean() <= mean && one.outcome().standardDeviation() <= deviation)
                .toList();
    }

    private Chart budgets(String title, String caption, List<BudgetSweep.Candidate> shown) {
        Outcome base = sweep.deterministic();
        return new Chart(
                title,
                caption,
                new Axis.Numbers("Mean cost (EUR)"),
                "Standard deviation (EUR)",
                List.of(
                        points("Budgets", Ink.GREY, shown),
                        Layer.line(
                                "Pareto front",
                                Ink.BLACK,
                                column(sweep.front(), Outcome::mean),
                                column(sweep.front(), Outcome::standardDeviation)),
                        points("Its points", Ink.BLACK, sweep.front()),
                        points(ROBUST, Ink.BLUE, List.of(pick)),
                        Layer.points(
                                DETERMINISTIC,
                                Ink.VERMILION,
                                Series.of(base.mean()),
                                Series.of(base.standardDeviation()),
                                List.of())));
    }

    private static Layer points(String label, Ink ink, List<BudgetSweep.Candidate> candidates) {
        return Layer.points(
                label,
                ink,
                column(candidates, Outcome::mean),
                column(candidates, Outcome::standardDeviation),
                candidates.stream().map(one -> describe(one.budget())).toList());
    }

    private static Series column(List<BudgetSweep.Candidate> candidates, ToDoubleFunction<Outcome> value) {
        return Series.generate(
                candidates.size(),
                index -> value.applyAsDouble(candidates.get(index).outcome()));
    }

    private Table frontTable() {
        Stream<List<String>> front = sweep.front().stream()
                .map(one -> row(describe(one.budget()) + (one.equals(pick) ? " (picked)" : ""), one.outcome()));
        return new Table(
                "The Pareto front",
                List.of(
                        "Price / net load / hot water",
                        "Mean (EUR)",
                        "Standard deviation (EUR)",
                        "Below the deterministic mean (%)",
                        "Unmet hot water (kWh)",
                        "Plan"),
                Stream.concat(Stream.of(row(DETERMINISTIC, sweep.deterministic())), front)
                        .toList());
    }

    private List<String> row(String name, Outcome outcome) {
        return List.of(
                name,
                number(outcome.mean(), 3),
                number(outcome.standardDeviation(), 4),
                number(100 * sweep.probabilityBelowDeterministic(outcome), 1),
                number(outcome.unmetHotWaterKwh(), 3),
                Json.name(outcome.status()));
    }

    private Chart histogram() {
        Distribution base = sweep.deterministic().cost();
        Distribution picked = pick.outcome().cost();
        double least = Math.min(base.quantile(0), picked.quantile(0));
        // The last edge lies just past the dearest scenario, so that the bin holds it.
        double width = (Math.max(base.quantile(1), picked.quantile(1)) - least + 1e-3) / BINS;
        Series bins = Series.generate(BINS + 1, edge -> least + edge * width);
        Function<Distribution, Series> percent = cost -> Series.generate(
                BINS, bin -> 100 * (cost.shareBelow(bins.get(bin + 1)) - cost.shareBelow(bins.get(bin))));
        return new Chart(
                "Distribution of the cost",
                "The settled cost of the whole horizon.",
                new Axis.Numbers("Cost (EUR)"),
                "Share of scenarios (%)",
                List.of(
                        Layer.histogram(DETERMINISTIC, Ink.VERMILION, bins, percent.apply(base))
                                .dashed(),
                        Layer.histogram(ROBUST, Ink.BLUE, bins, percent.apply(picked))));
    }

    private Chart cumulative() {
        return new Chart(
                "Cumulative distribution of the cost",
                "Where a curve crosses the vertical line is its chance of costing less than the deterministic mean.",
                new Axis.Numbers("Cost (EUR)"),
                "Scenarios at or below (%)",
                List.of(
                        Layer.cumulative(
                                        DETERMINISTIC,
                                        Ink.VERMILION,
                                        sweep.deterministic().cost())
                                .dashed(),
                        Layer.cumulative(ROBUST, Ink.BLUE, pick.outcome().cost()),
                        Layer.rule(
                                "Deterministic mean",
                                Ink.BLACK,
                                sweep.deterministic().mean())));
    }

    private Layer priceFan() {
        Market.Prices price = problem.market().price();
        return Layer.fan(
                "Price",
                Ink.ORANGE,
                edges,
                Quantiles.of(price.low(), price.central(), price.high())
                        .map(series -> series.map(perKwh -> 1000 * perKwh)));
    }

    private void addLevels(
            Report report, String title, String yLabel, Function<Plan.Home, Plan.@Nullable Schedule> store) {
        Function<Plan, Series> totalKwh = plan -> Series.generate(
                edges.size(),
                level -> plan.homes().stream()
                        .map(store)
                        .filter(Objects::nonNull)
                        .mapToDouble(schedule -> schedule.storedKwh().get(level))
                        .sum());
        if (robust.homes().stream().map(store).anyMatch(Objects::nonNull)) {
            report.chart(byStep(
                    title,
                    "The planned levels, summed over the homes.",
                    yLabel,
                    List.of(
                            Layer.line(DETERMINISTIC, Ink.VERMILION, edges, totalKwh.apply(deterministic))
                                    .dashed(),
                            Layer.line(ROBUST, Ink.BLUE, edges, totalKwh.apply(robust)))));
        }
    }

    private Chart byStep(String title, String caption, String yLabel, List<Layer> layers) {
        return new Chart(
                title, caption, new Axis.Numbers("Hours from " + problem.time().start()), yLabel, layers);
    }
}
