package energy.ballast.cli;

import energy.ballast.config.SiteConfig;
import energy.ballast.feed.HistoryFolder;
import energy.ballast.forecast.ForecastScore;
import energy.ballast.format.BadInputException;
import energy.ballast.model.History;
import energy.ballast.model.Site;
import energy.ballast.web.report.Table;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "score",
        description = "Forecasts each day of a history folder from the days before it, and compares with what came.",
        footer = "By default, all days but the first 28 are scored.")
final class ScoreCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Mixin
    private HistoryOptions input;

    @Mixin
    private DayRange range;

    @Option(
            names = "--notice",
            paramLabel = "WHEN",
            description =
                    "When each forecast is made: midnight (default), evening (23:00 the day before) or hourly (for the next hour).")
    private ForecastScore.Notice notice = ForecastScore.Notice.MIDNIGHT;

    @Override
    public void run() {
        SiteConfig config = input.config();
        Site site = config.site();
        HistoryFolder folder = input.folder(config);
        input.notes().forEach(spec.commandLine().getErr()::println);
        List<LocalDate> days = days(site, folder.history());
        ForecastScore score = new ForecastScore(site, folder.history(), folder.weather(), notice);
        Progress progress = new Progress(spec.commandLine().getErr(), "days", days.size());
        for (LocalDate day : days) {
            score.addDay(day);
            progress.advance();
        }
        Table table = new Table(
                "Forecasts from " + days.get(0) + " to " + days.get(days.size() - 1) + ", against the deciles of the "
                        + ForecastScore.BASELINE_DAYS + " days before",
                List.of(
                        "Quantity",
                        "Values",
                        "Pinball loss (kW)",
                        "Baseline (kW)",
                        "Ratio",
                        "Within q10-q90 (%)",
                        "Width (kW)"),
                score.scores().stream().map(ScoreCommand::row).toList());
        spec.commandLine().getOut().print(table.title() + "\n\n" + table.markdown());
    }

    private List<LocalDate> days(Site site, History measured) {
        List<LocalDate> bounds = site.homes().stream()
                .map(home -> measured.home(home.id()).loadKw())
                .flatMap(load ->
                        Stream.concat(load.start().stream(), load.end().map(end -> end.minusSeconds(1)).stream()))
                .map(time -> LocalDate.ofInstant(time, site.zone()))
                .sorted()
                .toList();
        if (bounds.isEmpty()) {
            throw new BadInputException(input.dir() + ": has no load for any home of " + input.siteFile());
        }
        LocalDate earliest = bounds.get(0);
        LocalDate latest = bounds.get(bounds.size() - 1);
        LocalDate first = range.first().orElse(earliest.plusDays(ForecastScore.BASELINE_DAYS));
        LocalDate last = range.last().filter(latest::isAfter).orElse(latest);
        // The first measured day has no baseline to be compared with.
        LocalDate start = first.isAfter(earliest) ? first : earliest.plusDays(1);
        if (start.isAfter(last)) {
            throw new BadInputException(input.dir() + ": has load from " + earliest + " to " + latest
                    + (range.first().isEmpty()
                            ? ", and the first " + ForecastScore.BASELINE_DAYS
                                    + " days are left to learn from; choose an earlier start with --from"
                            : ", so no day from " + start + " to "
                                    + range.last().orElse(start)
                                    + " can be scored; choose others with --from and --to"));
        }
        return start.datesUntil(last.plusDays(1)).toList();
    }

    private static List<String> row(ForecastScore.Score score) {
        String name = switch (score.quantity()) {
            case LOAD -> "Load, per home";
            case PV -> "PV, per home, by day";
            case HOT_WATER -> "Hot water, daily mean";
            case SITE_NET_LOAD -> "Net load of the site";
        };
        return List.of(
                name,
                Integer.toString(score.values()),
                Table.number(score.pinballKw(), 4),
                Table.number(score.baselinePinballKw(), 4),
                Table.number(score.relativeLoss(), 3),
                Table.number(100 * score.coverage(), 1),
                Table.number(score.widthKw(), 2));
    }
}
