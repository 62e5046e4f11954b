package energy.ballast.simulation;

import energy.ballast.model.Series;
import energy.ballast.risk.Distribution;
import energy.ballast.web.report.Table;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The result of a backtest. A figure that needs a strategy which was not run is NaN.
 *
 * @param hotWaterKwh all the heat that the taps asked for
 * @param filledShare the share of the homes' values that were not measured, and are a forecast's median instead
 * @param estimatedPriceShare the share of the prices that are estimates
 * @param rival self-consumption, whether or not it is among the scores; null if it was not replayed
 */
public record Comparison(
        List<Score> scores,
        double hotWaterKwh,
        double filledShare,
        double estimatedPriceShare,
        @Nullable Score rival) {
    public Comparison {
        scores = List.copyOf(scores);
    }

    public Comparison(List<Score> scores, double hotWaterKwh, double filledShare, double estimatedPriceShare) {
        this(
                scores,
                hotWaterKwh,
                filledShare,
                estimatedPriceShare,
                scores.stream()
                        .filter(score -> score.strategy() == Strategy.SELF_CONSUMPTION)
                        .findFirst()
                        .orElse(null));
    }

    /** How much less a strategy costs than the homes would without a gateway, on the bill plus rainflow wear. */
    public double gain(Score score) {
        return rival == null ? Double.NaN : rival.totalByRainflow() - score.totalByRainflow();
    }

    /** The strategy that the result is about: the daemon's own if it was run, or else the nearest to it. */
    Score headline() {
        return scores.stream()
                .filter(score -> score.strategy() != Strategy.PERFECT_FORESIGHT && score.strategy() != Strategy.TIMER)
                .reduce((first, second) -> second)
                .orElse(scores.get(0));
    }

    /** The result in a sentence. */
    public String summary() {
        double gain = gain(headline());
        return headline().strategy().title() + " costs " + Table.number(Math.abs(gain), 2)
                + (gain < 0 ? " more" : " less") + " than self-consumption, on the bill plus rainflow wear.";
    }

    public Optional<Score> of(Strategy strategy) {
        return scores.stream().filter(score -> score.strategy() == strategy).findFirst();
    }

    /** How much less than no control a strategy costs. */
    public double saving(Score score) {
        return of(Strategy.NO_CONTROL)
                .map(none -> none.cost().total() - score.cost().total())
                .orElse(Double.NaN);
    }

    /** A strategy's saving as a share of that of perfect foresight. */
    public double shareOfForesight(Score score) {
        return saving(score)
                / of(Strategy.PERFECT_FORESIGHT)
                        .map(this::saving)
                        .filter(saving -> saving > 0)
                        .orElse(Double.NaN);
    }

    /** The standard deviation of what each day costs over perfect foresight: the spread without that of prices and seasons. */
    public double regretDeviation(Score score) {
        return of(Strategy.PERFECT_FORESIGHT)
                .map(best -> Series.generate(
                        score.dailyCost().size(),
                        day -> score.dailyCost().get(day) - best.dailyCost().get(day)))
                .map(regret -> Distribution.of(regret.toArray()).standardDeviation())
                .orElse(Double.NaN);
    }

    public double unmetShare(Score score) {
        return hotWaterKwh > 0 ? score.unmetHotWaterKwh() / hotWaterKwh : 0;
    }

    /** A sentence on what was not measured, if anything. */
    public Optional<String> gaps() {
        return filledShare == 0 && estimatedPriceShare == 0
                ? Optional.empty()
                : Optional.of("The history has gaps: " + Table.number(100 * filledShare, 1)
                        + " % of the homes' values are forecasts, and " + Table.number(100 * estimatedPriceShare, 1)
                        + " % of the prices are estimates.");
    }

    /** The main figures, one row for each strategy. */
    public Table table() {
        return new Table(
                "Costs over the whole period, in the currency of the prices",
                List.of(
                        "Strategy",
                        "Gain",
                        "Energy",
                        "Imbalance",
                        "Ageing",
                        "Total",
                        "Saving",
                        "Of foresight (%)",
                        "Rainflow ageing",
                        "Daily SD",
                        "Regret SD",
                        "Unmet (%)"),
                scores.stream()
                        .map(score -> List.of(
                                score.strategy().title(),
                                Table.number(gain(score), 2),
                                Table.number(
                                        score.cost().energy()
                                                + score.cost().stores()
                                                + score.cost().unmetHotWater(),
                                        2),
                                Table.number(score.cost().imbalance(), 2),
                                Table.number(score.cost().ageing(), 2),
                                Table.number(score.cost().total(), 2),
                                Table.number(saving(score), 2),
                                Table.number(100 * shareOfForesight(score), 1),
                                Table.number(score.rainflowAgeing(), 2),
                                Table.number(score.days().standardDeviation(), 2),
                                Table.number(regretDeviation(score), 2),
                                Table.number(100 * unmetShare(score), 2)))
                        .toList());
    }
}
