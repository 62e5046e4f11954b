package energy.ballast.simulation;

import energy.ballast.model.Quantiles;
import energy.ballast.model.Rates;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Tariff;
import energy.ballast.model.TimeGrid;
import energy.ballast.replay.Recording;
import energy.ballast.web.report.Axis;
import energy.ballast.web.report.Chart;
import energy.ballast.web.report.Ink;
import energy.ballast.web.report.Layer;
import energy.ballast.web.report.Report;
import energy.ballast.web.report.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Lays out a backtest's result: the comparison, then a few days seen closely. */
final class BacktestReport {
    private static final int CLOSE_DAYS = 3;
    private static final int DEPTH_BINS = 10;

    private final Site site;
    private final Backtest.Options options;
    private final Billing billing;
    private final Recording recording;
    private final Comparison result;
    private final Function<LocalDate, Quantiles> dayAheadKw;
    private final Axis time;
    private final List<LocalDate> closeDays;
    private final TimeGrid close;

    BacktestReport(
            Site site,
            Backtest.Options options,
            Billing billing,
            Recording recording,
            Comparison result,
            Function<LocalDate, Quantiles> dayAheadKw) {
        this.site = site;
        this.options = options;
        this.billing = billing;
        this.recording = recording;
        this.result = result;
        this.dayAheadKw = dayAheadKw;
        time = new Axis.Time(site.zone());
        List<LocalDate> days = options.days();
        closeDays = days.subList(Math.max(0, days.size() - CLOSE_DAYS), days.size());
        close = TimeGrid.between(
                closeDays.get(0).atStartOfDay(site.zone()).toInstant(),
                billing.period().end(),
                billing.period().stepMinutes());
    }

    Report build(Consumer<Report> opening) {
        Score shown = result.headline();
        Report report = new Report("Backtest of " + site.id(), subtitle());
        opening.accept(report);
        report.headlines(headlines(shown))
                .table(result.table().withoutUnknownColumns())
                .paragraph(legend());
        result.gaps().ifPresent(report::paragraph);
        report.heading("Over the whole period");
        Score rival = result.rival();
        if (rival != null && !result.scores().equals(List.of(rival))) {
            report.chart(savings(rival));
        }
        report.chart(dailyCosts());
        if (result.scores().stream().anyMatch(score -> score.cycleDepths().size() > 0)) {
            report.chart(cycleDepths());
        }
        report.heading("The last days, close up").chart(prices()).chart(exchange(shown));
        if (site.homes().stream().anyMatch(home -> home.battery() != null)) {
            report.chart(levels("Batteries", "The energy in all batteries", shown, Score.Trace::batteriesKwh));
        }
        if (site.homes().stream().anyMatch(home -> home.waterHeater() != null)) {
            report.chart(levels("Tanks", "The heat above room temperature in all tanks", shown, Score.Trace::tanksKwh));
        }
        return report.chart(forecast());
    }

    private String legend() {
        boolean idle = result.of(Strategy.NO_CONTROL).isPresent();
        boolean foresight = result.of(Strategy.PERFECT_FORESIGHT).isPresent();
        return "Gain is what a strategy costs less than self-consumption with the tanks on their thermostats, on the bill plus battery wear. "
                + (idle ? "Saving is against idle batteries. " : "")
                + "Energy is the bill, the energy that would bring every store back to its first level, and the heat of unmet hot water. "
                + "Rainflow ageing is the wear of the batteries by the size of each swing; "
                + (site.billedByHome()
                        ? "a household's ageing is the same. "
                        : "ageing is by depth, as the planner counts it for a site without tariffs. ")
                + "Daily SD is the standard deviation of a day's cost"
                + (foresight ? ", and regret SD that of a day's cost over perfect foresight. " : ". ")
                + "Unmet is the share of the hot water that was asked for and not there.";
    }

    private String subtitle() {
        return site.homes().size() + (site.homes().size() == 1 ? " home" : " homes") + " with simulated devices, "
                + options.from() + " to " + options.to() + ", "
                + (site.billedByHome()
                        ? "each billed at its own meter"
                        : "billed together at the spot price, mean import fee "
                                + Table.number(
                                        site.grid()
                                                .importFee()
                                                .over(billing.period(), site.zone())
                                                .mean(),
                                        2))
                + (billing.committed() ? ", with a committed day-ahead bid" : "")
                + ", mean buying price "
                + Table.number(
                        billing.meters().stream()
                                .mapToDouble(Billing.Meter::usualPrice)
                                .average()
                                .orElseThrow(),
                        2)
                + " per kWh";
    }

    private List<Report.Headline> headlines(Score shown) {
        List<Report.Headline> headlines = new ArrayList<>();
        headlines.add(new Report.Headline(
                Table.number(result.gain(shown), 2), "Gained over self-consumption, on the bill plus wear"));
        headlines.add(new Report.Headline(
                Table.number(shown.totalByRainflow(), 2), shown.strategy().title() + ": bill plus wear"));
        result.of(Strategy.PERFECT_FORESIGHT)
                .ifPresent(best -> headlines.add(
                        new Report.Headline(Table.number(result.gain(best), 2), "Gained with perfect foresight")));
        if (result.hotWaterKwh() > 0) {
            headlines.add(new Report.Headline(
                    Table.number(100 * result.unmetShare(shown), 2) + " %", "Of the hot water unmet"));
        }
        return headlines;
    }

    private Chart savings(Score rival) {
        List<LocalDate> days = options.days();
        Series midnights = Series.generate(days.size() + 1, day ->
                (double) options.from().plusDays(day).atStartOfDay(site.zone()).toEpochSecond());
        List<Layer> lines = result.scores().stream()
                .filter(score -> score.strategy() != rival.strategy())
                .map(score -> {
                    double[] saved = new double[days.size() + 1];
                    for (int day = 0; day < days.size(); day++) {
                        saved[day + 1] = saved[day]
                                + rival.dailyCost().get(day)
                                - score.dailyCost().get(day);
                    }
                    return line(score, midnights, Series.of(saved));
                })
                .toList();
        return new Chart(
                "Cumulative savings",
                "What each strategy has saved over self-consumption, after imbalance and the table's ageing.",
                time,
                "Saving",
                lines);
    }

    private Chart dailyCosts() {
        return new Chart(
                "Distribution of the daily cost",
                "The share of the days that cost at most so much. Further left is cheaper, and steeper is more even.",
                new Axis.Numbers("Cost of a day"),
                "Share of days (%)",
                result.scores().stream()
                        .map(score ->
                                styled(score, Layer.cumulative(score.strategy().title(), ink(score), score.days())))
                        .toList());
    }

    private Chart cycleDepths() {
        List<String> bins = IntStream.range(0, DEPTH_BINS)
                .mapToObj(bin -> bin * 100 / DEPTH_BINS + "-" + (bin + 1) * 100 / DEPTH_BINS)
                .toList();
        List<Layer> bars = result.scores().stream()
                .filter(score -> score.cycleDepths().size() > 0)
                .map(score -> {
                    double[] counts = new double[DEPTH_BINS];
                    // A depth at the very edge of the band belongs to the bin below it, whichever way it was rounded.
                    Arrays.stream(score.cycleDepths().toArray())
                            .forEach(depth -> counts[
                                    Math.max(0, Math.min(DEPTH_BINS - 1, (int) ((depth - 1e-3) * DEPTH_BINS)))]++);
                    return Layer.bars(score.strategy().title(), ink(score), Series.of(counts));
                })
                .toList();
        return new Chart(
                "Cycle depths",
                "Runs of discharging in all batteries, by how empty they left the battery.",
                new Axis.Categories("Depth (%)", bins),
                "Cycles",
                bars);
    }

    private Chart prices() {
        Rates rates = billing.meters().get(0).byQuarter();
        TimeGrid quarters = TimeGrid.between(close.start(), close.end(), Tariff.QUARTER_MINUTES);
        int all = rates.buy().size();
        Series edges = Axis.Time.edges(quarters);
        return new Chart(
                "Prices",
                "What a kWh costs and earns at "
                        + (site.billedByHome()
                                ? "the meter of " + site.homes().get(0).id()
                                : "the site's connection") + ".",
                time,
                "Price per kWh",
                List.of(
                        Layer.steps("Buy", Ink.BLACK, edges, rates.buy().slice(all - quarters.steps(), all)),
                        Layer.steps("Sell", Ink.ORANGE, edges, rates.sell().slice(all - quarters.steps(), all))
                                .dashed()));
    }

    private Chart exchange(Score shown) {
        Series edges = Axis.Time.edges(close);
        return new Chart(
                "Bid and exchange",
                shown.strategy().title() + ": the exchange with the grid that was "
                        + (billing.committed() ? "bid the day before" : "last planned")
                        + ", and that measured. Import is positive.",
                time,
                "Energy per step (kWh)",
                List.of(
                        Layer.steps(
                                        billing.committed() ? "Bid" : "Planned",
                                        Ink.VERMILION,
                                        edges,
                                        closely(shown.trace().bidKwh()))
                                .dashed(),
                        Layer.steps(
                                "Measured",
                                Ink.BLUE,
                                edges,
                                closely(shown.trace().exchangeKwh()))));
    }

    private Chart levels(String title, String caption, Score shown, Function<Score.Trace, Series> level) {
        Set<Strategy> drawn = EnumSet.of(Strategy.SELF_CONSUMPTION, shown.strategy(), Strategy.PERFECT_FORESIGHT);
        Series ends = Axis.Time.edges(close).slice(1, close.steps() + 1);
        return new Chart(
                title,
                caption + " at the end of each step.",
                time,
                "Stored (kWh)",
                result.scores().stream()
                        .filter(score -> drawn.contains(score.strategy()))
                        .map(score -> line(score, ends, closely(level.apply(score.trace()))))
                        .toList());
    }

    private Chart forecast() {
        List<Quantiles> days = closeDays.stream().map(dayAheadKw).toList();
        SortedMap<Integer, Series> joined = new TreeMap<>();
        for (int percent : days.get(0).byPercent().keySet()) {
            joined.put(
                    percent,
                    Series.of(days.stream()
                            .flatMapToDouble(
                                    day -> Arrays.stream(day.at(percent).toArray()))
                            .toArray()));
        }
        Series edges = Axis.Time.edges(close);
        return new Chart(
                "Forecast and outcome",
                "The site's load less its PV: the forecast of the night before, as its median within bands out to 10-90 %, and what was measured.",
                time,
                "Net load (kW)",
                List.of(
                        Layer.fan("Forecast", Ink.BLUE, edges, new Quantiles(joined)),
                        Layer.steps("Measured", Ink.BLACK, edges, recording.netLoadKw(close))));
    }

    private Series closely(Series wholePeriod) {
        return wholePeriod.slice(wholePeriod.size() - close.steps(), wholePeriod.size());
    }

    private static Layer line(Score score, Series x, Series y) {
        return styled(score, Layer.line(score.strategy().title(), ink(score), x, y));
    }

    private static Layer styled(Score score, Layer layer) {
        return score.strategy() == Strategy.PERFECT_FORESIGHT ? layer.dashed() : layer;
    }

    private static Ink ink(Score score) {
        return switch (score.strategy()) {
            case NO_CONTROL -> Ink.GREY;
            case SELF_CONSUMPTION -> Ink.ORANGE;
            case DETERMINISTIC -> Ink.PURPLE;
            case ROBUST -> Ink.GREEN;
            case ROBUST_WITHOUT_AGEING -> Ink.VERMILION;
            case ROBUST_WITH_REPLANNING -> Ink.BLUE;
            case PERFECT_FORESIGHT -> Ink.BLACK;
            case TIMER -> Ink.SKY;
        };
    }
}
