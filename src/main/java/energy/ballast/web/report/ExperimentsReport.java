package energy.ballast.web.report;

import static energy.ballast.web.report.Table.number;

import energy.ballast.model.Plan;
import energy.ballast.model.Series;
import energy.ballast.risk.BudgetSweep;
import energy.ballast.risk.Distribution;
import energy.ballast.risk.Experiment;
import energy.ballast.risk.Outcome;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The paper's tables and figures, from experiments on one case or more. */
public final class ExperimentsReport {
    private final List<Experiment> experiments;

    public ExperimentsReport(List<Experiment> experiments) {
        this.experiments = List.copyOf(experiments);
    }

    public String summary() {
        return "Cases: " + experiments.size()
                + ". Costs are means over them, in the currency of the prices, written here as EUR. Plans not proved optimal within all rules, sweeps aside: "
                + experiments.stream().mapToInt(Experiment::unproved).sum() + ".";
    }

    public List<Table> tables() {
        return List.of(storage(), fronts(), times(), efficiency(), ageing(), byCase());
    }

    public Report build() {
        return new Report("The paper's experiments", summary())
                .heading("Storage")
                .table(storage())
                .table(efficiency())
                .chart(efficiencyChart())
                .heading("Budgets")
                .table(fronts())
                .chart(gainsChart())
                .table(byCase())
                .heading("Ageing")
                .table(ageing())
                .chart(ageingChart())
                .heading("Time")
                .table(times());
    }

    private Table storage() {
        return new Table(
                "Planned cost by the flexibility used (the paper's Table 1); robust is the budget "
                        + TuneReport.describe(Experiment.FULL_BUDGET),
                List.of("Model and stores", "Ageing (EUR)", "Total (EUR)"),
                List.of(
                        costs(
                                "Deterministic, batteries",
                                one -> one.withoutHeatStorage().deterministic()),
                        costs(
                                "Deterministic, batteries and tanks",
                                one -> one.asGiven().deterministic()),
                        costs(
                                "Robust, batteries",
                                one -> one.withoutHeatStorage().robust()),
                        costs(
                                "Robust, batteries and tanks",
                                one -> one.asGiven().robust())));
    }

    private List<String> costs(String name, Function<Experiment, Plan.Cost> cost) {
        return List.of(
                name,
                number(mean(one -> cost.apply(one).ageing()), 3),
                number(mean(one -> cost.apply(one).total()), 2));
    }

    private Table fronts() {
        Comparator<Experiment> byWidth = Comparator.comparingDouble(Experiment::meanIntervalPercent);
        return new Table(
                "Points of the front that beat the deterministic plan in both, on the cases of highest and lowest MI (the paper's Table 2)",
                List.of(
                        "Case",
                        "Price / net load / hot water",
                        "Mean (%)",
                        "Standard deviation (%)",
                        "Below the deterministic mean (%)"),
                Stream.of(Collections.max(experiments, byWidth), Collections.min(experiments, byWidth))
                        .distinct()
                        .flatMap(ExperimentsReport::frontRows)
                        .toList());
    }

    private static Stream<List<String>> frontRows(Experiment one) {
        Outcome base = one.sweep().deterministic();
        return winners(one)
                .map(point -> List.of(
                        one.name(),
                        TuneReport.describe(point.budget()),
                        number(TuneReport.changePercent(point.outcome().mean(), base.mean()), 1),
                        number(
                                TuneReport.changePercent(point.outcome().standardDeviation(), base.standardDeviation()),
                                1),
                        number(100 * one.sweep().probabilityBelowDeterministic(point.outcome()), 1)));
    }

    private static Stream<BudgetSweep.Candidate> winners(Experiment one) {
        return one.sweep().front().stream()
                .filter(point -> point.outcome().beats(one.sweep().deterministic()));
    }

    /** The most that any budget lowers a statistic, in percent of the deterministic plan's. */
    private static double bestChange(Experiment one, ToDoubleFunction<Outcome> statistic) {
        double least = one.sweep().front().stream()
                .map(BudgetSweep.Candidate::outcome)
                .mapToDouble(statistic)
                .min()
                .orElseThrow();
        return TuneReport.changePercent(
                least, statistic.applyAsDouble(one.sweep().deterministic()));
    }

    private Table byCase() {
        List<ToDoubleFunction<Experiment>> columns = List.of(
                Experiment::meanIntervalPercent,
                one -> bestChange(one, Outcome::mean),
                one -> bestChange(one, Outcome::standardDeviation));
        List<List<String>> rows = new ArrayList<>();
        for (Experiment one : experiments) {
            rows.add(row(one.name(), columns.stream().mapToDouble(column -> column.applyAsDouble(one)), 1));
        }
        rows.add(row("Mean", columns.stream().mapToDouble(this::mean), 1));
        long beaten = experiments.stream()
                .filter(one -> winners(one).findAny().isPresent())
                .count();
        return new Table(
                "The most that any budget gains on the deterministic plan; one gains in both in " + beaten + " of "
                        + experiments.size() + " cases",
                List.of("Case", "MI index (%)", "Mean (%)", "Standard deviation (%)"),
                rows);
    }

    private Table times() {
        return new Table(
                "Time of one solve, on a warm JVM (the paper's Table 3)",
                List.of("Model", "Mean (ms)", "Least (ms)", "Most (ms)", "Standard deviation (ms)"),
                List.of(
                        times("Robust", Experiment.Seconds::robust),
                        times("Robust, without ageing", Experiment.Seconds::naive),
                        times("Deterministic", Experiment.Seconds::deterministic)));
    }

    private List<String> times(String name, ToDoubleFunction<Experiment.Seconds> seconds) {
        Distribution millis = Distribution.of(
                column(one -> 1000 * seconds.applyAsDouble(one.seconds())).toArray());
        return row(
                name,
                DoubleStream.of(millis.mean(), millis.quantile(0), millis.quantile(1), millis.standardDeviation()),
                1);
    }

    private Table efficiency() {
        Series deterministic = byEfficiency(Experiment.Pair::deterministic);
        Series robust = byEfficiency(Experiment.Pair::robust);
        return new Table(
                "Planned cost by the batteries' efficiency each way (the paper's Figure 13)",
                List.of("Efficiency", "Deterministic (EUR)", "Robust (EUR)"),
                IntStream.range(0, robust.size())
                        .mapToObj(index -> row(
                                number(Experiment.EFFICIENCIES.get(index), 2),
                                DoubleStream.of(deterministic.get(index), robust.get(index)),
                                2))
                        .toList());
    }

    private Series byEfficiency(Function<Experiment.Pair, Plan.Cost> model) {
        return Series.generate(
                Experiment.EFFICIENCIES.size(),
                index -> mean(one -> model.apply(one.byEfficiency().get(index)).total()));
    }

    private Table ageing() {
        return new Table(
                "Mean settled cost with and without regard to ageing (the paper's section 4.4), at the budget "
                        + TuneReport.describe(Experiment.HALF_BUDGET),
                List.of("Plan", "Cost (EUR)"),
                List.of(
                        List.of(
                                "Naive, as it appears",
                                number(mean(one -> one.ageing().naive()), 2)),
                        List.of(
                                "Naive, with its ageing",
                                number(mean(one -> one.ageing().naiveReal()), 2)),
                        List.of("Ageing-aware", number(mean(one -> one.ageing().aware()), 2))));
    }

    private Chart efficiencyChart() {
        Series efficiencies = Series.generate(Experiment.EFFICIENCIES.size(), Experiment.EFFICIENCIES::get);
        UnaryOperator<Series> overLossless = costs -> costs.map(cost -> cost - costs.last());
        return new Chart(
                "What losses cost",
                "The planned cost above that with lossless batteries.",
                new Axis.Numbers("Efficiency each way"),
                "Extra cost (EUR)",
                List.of(
                        Layer.line(
                                        "Deterministic",
                                        Ink.VERMILION,
                                        efficiencies,
                                        overLossless.apply(byEfficiency(Experiment.Pair::deterministic)))
                                .dashed(),
                        Layer.line(
                                "Robust",
                                Ink.BLUE,
                                efficiencies,
                                overLossless.apply(byEfficiency(Experiment.Pair::robust)))));
    }

    private Chart gainsChart() {
        return new Chart(
                "What a budget can gain",
                "Each point is a case: its least mean and its least deviation, against the deterministic plan's.",
                new Axis.Numbers("Change in mean cost (%)"),
                "Change in standard deviation (%)",
                List.of(Layer.points(
                        "Cases",
                        Ink.BLUE,
                        column(one -> bestChange(one, Outcome::mean)),
                        column(one -> bestChange(one, Outcome::standardDeviation)),
                        experiments.stream().map(Experiment::name).toList())));
    }

    private Chart ageingChart() {
        Series edges = Series.generate(experiments.size() + 1, index -> index + 0.5);
        return new Chart(
                "The hidden cost of ignoring ageing",
                "The mean settled cost of each case, in the order of the table of gains.",
                new Axis.Numbers("Case"),
                "Cost (EUR)",
                List.of(
                        Layer.steps(
                                        "Naive, as it appears",
                                        Ink.GREY,
                                        edges,
                                        column(one -> one.ageing().naive()))
                                .dashed(),
                        Layer.steps(
                                "Naive, with its ageing",
                                Ink.VERMILION,
                                edges,
                                column(one -> one.ageing().naiveReal())),
                        Layer.steps(
                                "Ageing-aware",
                                Ink.BLUE,
                                edges,
                                column(one -> one.ageing().aware()))));
    }

    private static List<String> row(String name, DoubleStream values, int decimals) {
        return Stream.concat(Stream.of(name), values.mapToObj(value -> number(value, decimals)))
                .toList();
    }

    private Series column(ToDoubleFunction<Experiment> value) {
        return Series.of(experiments.stream().mapToDouble(value).toArray());
    }

    private double mean(ToDoubleFunction<Experiment> value) {
        return column(value).mean();
    }
}
