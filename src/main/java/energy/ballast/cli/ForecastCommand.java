package energy.ballast.cli;

import energy.ballast.config.SiteConfig;
import energy.ballast.feed.HistoryFolder;
import energy.ballast.forecast.Forecast;
import energy.ballast.forecast.Forecaster;
import energy.ballast.format.CaseFile;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import energy.ballast.scheduling.Agenda;
import energy.ballast.scheduling.Cases;
import energy.ballast.scheduling.HomeState;
import java.io.PrintWriter;
import java.time.LocalDate;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "forecast",
        description =
                "Prints a local day's planning case: its published prices, and forecasts from the data before the day alone.")
final class ForecastCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private HistoryOptions input;

    @Option(
            names = "--day",
            required = true,
            paramLabel = "DATE",
            converter = HistoryOptions.Day.class,
            description = "The day, such as 2025-03-30.")
    private LocalDate day;

    @Override
    public Integer call() {
        SiteConfig config = input.config();
        Site site = config.site();
        HistoryFolder folder = input.folder(config);
        TimeGrid grid = TimeGrid.day(day, site.zone(), config.planning().stepMinutes());
        Forecast forecast = Forecaster.fit(site, folder.history(), folder.weather(), grid.start())
                .predict(folder.history(), folder.weather(), grid);
        Map<String, HomeState> levels = site.homes().stream()
                .collect(Collectors.toMap(Site.Home::id, home -> HomeState.assumed(home, Agenda.EMPTY, grid.start())));
        PlanningCase problem = Cases.plain(
                        site,
                        grid,
                        forecast,
                        input.quotes(config, folder).map(series -> series.before(grid.end())),
                        levels)
                .withBudget(config.planning().budget());
        warnOfGuesses(problem);
        CaseFile.print(spec.commandLine().getOut(), problem, site.zone());
        return ExitCode.OK;
    }

    private void warnOfGuesses(PlanningCase problem) {
        PrintWriter err = spec.commandLine().getErr();
        input.notes().forEach(err::println);
        long unlearnt = problem.homes().stream()
                .filter(PlanningCase.Home::defaultProfile)
                .count();
        if (unlearnt > 0) {
            err.println("warning: " + unlearnt + " of " + problem.homes().size()
                    + " homes have too little history before " + day + ", and get a default profile");
        }
        int estimated = problem.market().price().estimated().size();
        if (estimated > 0) {
            err.println("warning: " + estimated + " of " + problem.time().steps()
                    + " steps have no published price, and get an estimate");
        }
    }
}
