package energy.ballast.cli;

import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.feed.HistoryFolder;
import energy.ballast.format.BadInputException;
import energy.ballast.format.Json;
import energy.ballast.format.Spelling;
import energy.ballast.model.ImportFee;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Quotes;
import energy.ballast.model.Site;
import energy.ballast.model.Tariff;
import energy.ballast.model.Timeline;
import energy.ballast.risk.Distribution;
import energy.ballast.simulation.Backtest;
import energy.ballast.simulation.Comparison;
import energy.ballast.simulation.Score;
import energy.ballast.simulation.Strategy;
import energy.ballast.web.report.Report;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

@Command(
        name = "backtest",
        description = "Replays a history folder under each strategy, and prints what each cost as JSON.",
        footer =
                "By default it leaves the first 28 days, or half of a shorter history, to learn from, and ends with the last whole day.")
final class BacktestCommand implements Callable<Integer> {
    private static final int LEARNING_DAYS = 28;
    private static final int MAX_DAYS = 3660;
    private static final double MAX_FEE = 1e6;

    @Spec
    private CommandSpec spec;

    @Mixin
    private HistoryOptions input;

    @Mixin
    private DayRange range;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Also writes a report with charts, which opens offline.")
    private @Nullable Path report;

    @Option(
            names = "--trace",
            paramLabel = "FILE.csv",
            description = "Also writes what each home did under each strategy, in each interval of the history.")
    private @Nullable Path trace;

    @Option(
            names = "--settlement",
            paramLabel = "spot|committed",
            description = "Replaces the site file's planning.settlement.")
    private PlanningPolicy.@Nullable Settlement settlement;

    @Option(
            names = "--import-fee",
            paramLabel = "FEE",
            description = "Replaces the site file's import fee by a flat one, per kWh.")
    private @Nullable Double importFee;

    @Option(
            names = "--strategies",
            split = ",",
            paramLabel = "NAME",
            description =
                    "Only these, of no_control, self_consumption, timer, deterministic, robust, robust_without_ageing, robust_with_replanning and perfect_foresight.")
    private @Nullable List<Strategy> strategies;

    @Option(
            names = "--prices-at",
            paramLabel = "HH:MM",
            defaultValue = "13:00",
            converter = TimeOfDay.class,
            description = "The site's time at which the next day's prices become known. By default ${DEFAULT-VALUE}.")
    private LocalTime pricesAt;

    @Option(names = "--unmetered-heaters", description = "The water heaters do not report their power.")
    private boolean unmeteredHeaters;

    @Option(
            names = {"--tariff", "--tariffs"},
            split = ",",
            paramLabel = "FILE",
            description =
                    "Also says what the history would cost on this file's tariff, with and without Ballast. Give it once for each.")
    private List<Path> tariffs = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (report != null) {
            Report.checkWritable(
                    report,
                    Stream.concat(Stream.of(input.siteFile()), tariffs.stream()).toArray(Path[]::new));
        }
        if (trace != null) {
            checkTrace(trace);
        }
        SiteConfig config = input.config();
        Site site = withFee(config.site());
        PlanningPolicy policy =
                settlement == null ? config.planning() : config.planning().withSettlement(settlement);
        HistoryFolder folder = input.folder(config);
        Backtest.Options options = options(folder, site);
        Backtest backtest = backtest(config.withSite(site, config.suppliers()), policy, folder, options);
        List<TariffComparison.Other> others = others(config, policy, folder, options);
        PrintWriter err = spec.commandLine().getErr();
        int days = options.days().size();
        input.notes().forEach(err::println);
        err.println("Replaying " + options.from() + " to " + options.to());
        Comparison result;
        try (Writer rows = trace == null ? null : Files.newBufferedWriter(trace)) {
            result = backtest.run(new Progress(err, "weeks", options.weeks())::advance, rows);
        }
        err.print(result.table().withoutUnknownColumns().markdown());
        err.println(result.summary());
        result.gaps().ifPresent(gaps -> err.println("warning: " + gaps));
        TariffComparison compared = others.isEmpty() ? null : TariffComparison.run(site, result, others, options, err);
        Json.print(spec.commandLine().getOut(), json -> {
            if (compared != null) {
                compared.write(json);
            }
            json.put("site", site.id())
                    .put("from", options.from().toString())
                    .put("to", options.to().toString())
                    .put("days", days)
                    .put("settlement", policy.settlement())
                    .put("hot_water_kwh", result.hotWaterKwh())
                    .put("filled_share", result.filledShare())
                    .put("estimated_price_share", result.estimatedPriceShare())
                    .objects("strategies", result.scores(), (one, score) -> write(one, score, result));
        });
        if (report != null) {
            backtest.report(result, page -> {
                        if (compared != null) {
                            page.lead(compared.answer()).table(compared.table()).heading("On the site's own tariff");
                        }
                    })
                    .write(report);
        }
        return ExitCode.OK;
    }

    /** All are read first, so that a mistake in one costs no long run. */
    private List<TariffComparison.Other> others(
            SiteConfig config, PlanningPolicy policy, HistoryFolder folder, Backtest.Options days) {
        List<TariffComparison.Other> others = new ArrayList<>();
        for (Path file : tariffs) {
            SiteFile.Checked other = SiteFile.onTariff(config, file);
            other.warnings().forEach(spec.commandLine().getErr()::println);
            Backtest.Options options = new Backtest.Options(
                    days.from(), days.to(), Set.of(Strategy.ROBUST_WITH_REPLANNING), pricesAt, !unmeteredHeaters);
            others.add(new TariffComparison.Other(
                    file, other.config().site().currency(), backtest(other.config(), policy, folder, options)));
        }
        TariffComparison.checkCurrencies(others);
        return others;
    }

    private Backtest backtest(SiteConfig config, PlanningPolicy policy, HistoryFolder folder, Backtest.Options days) {
        Site site = config.site();
        Quotes quotes = input.quotes(config, folder);
        Instant from = days.from().atStartOfDay(site.zone()).toInstant();
        Instant to = days.to().plusDays(1).atStartOfDay(site.zone()).toInstant();
        String span = " from " + days.from() + " to " + days.to();
        boolean needsSpot =
                site.homes().stream().map(site::tariffOf).anyMatch(tariff -> tariff == null || tariff.needsSpot());
        if (needsSpot && quotes.spot().since(from).before(to).isEmpty()) {
            throw bad("has no prices" + span + "; add them as prices.csv");
        }
        for (Tariff tariff : PriceSheet.homesByTariff(site).keySet()) {
            if (Stream.iterate(from, to::isAfter, time -> time.plusSeconds(3600))
                    .allMatch(time -> tariff.at(time, site.zone(), quotes).isEmpty())) {
                throw bad("has no prices" + span + " for the tariff that follows "
                        + Spelling.list(tariff.allTerms()
                                .map(terms -> Objects.requireNonNullElse(terms.supplier(), "prices.csv"))
                                .distinct()
                                .toList()));
            }
        }
        return new Backtest(
                site,
                policy,
                folder,
                quotes,
                Profiles.load(config.profilesDir()).ofBatteries(config.devices()),
                days);
    }

    private void checkTrace(Path file) {
        List<Path> others = new ArrayList<>(tariffs);
        others.add(input.siteFile());
        Stream.of("load_kw", "pv_kw", "hot_water_kw", "prices", "weather")
                .forEach(name -> others.add(input.dir().resolve(name + ".csv")));
        Report.checkWritable(file, others.toArray(Path[]::new));
        if (report != null
                && report.toAbsolutePath()
                        .normalize()
                        .equals(file.toAbsolutePath().normalize())) {
            throw new ParameterException(spec.commandLine(), "--trace and --report must name two files");
        }
    }

    private Site withFee(Site site) {
        if (importFee == null) {
            return site;
        }
        if (!(importFee >= 0 && importFee <= MAX_FEE)) {
            throw new ParameterException(
                    spec.commandLine(), "--import-fee must be a price per kWh, and not negative, such as 0.10");
        }
        if (site.homes().stream().anyMatch(home -> home.contract().tariff() != null)) {
            throw new ParameterException(
                    spec.commandLine(),
                    "--import-fee is for a site without tariffs; change the tariff in the site file");
        }
        Site.Grid grid =
                new Site.Grid(site.grid().importLimitKw(), site.grid().exportLimitKw(), ImportFee.flat(importFee));
        return new Site(site.id(), site.zone(), site.latitude(), site.longitude(), grid, site.homes());
    }

    private Backtest.Options options(HistoryFolder folder, Site site) {
        ZoneId zone = site.zone();
        List<Timeline> measured = folder.history().homes().values().stream()
                .flatMap(home -> Stream.of(home.loadKw(), home.pvKw(), home.hotWaterKw()))
                .toList();
        Instant start = measured.stream()
                .flatMap(one -> one.start().stream())
                .min(Comparator.naturalOrder())
                .orElseThrow(
                        () -> bad(
                                "has no load, PV or hot water of the site's homes; it needs load_kw.csv with a column for each"));
        Instant end = measured.stream()
                .flatMap(one -> one.end().stream())
                .max(Comparator.naturalOrder())
                .orElseThrow();
        LocalDate firstWhole = LocalDate.ofInstant(start.minusSeconds(1), zone).plusDays(1);
        LocalDate lastWhole = LocalDate.ofInstant(end, zone).minusDays(1);
        if (lastWhole.isBefore(firstWhole)) {
            throw bad("does not cover one whole day");
        }
        for (LocalDate day :
                Stream.concat(range.first().stream(), range.last().stream()).toList()) {
            if (day.isBefore(firstWhole) || day.isAfter(lastWhole)) {
                throw bad("covers " + firstWhole + " to " + lastWhole + ", so " + day + " cannot be replayed");
            }
        }
        LocalDate last = range.last().orElse(lastWhole);
        LocalDate first = range.first()
                .orElse(firstWhole.plusDays(
                        Math.min(LEARNING_DAYS, (ChronoUnit.DAYS.between(firstWhole, last) + 1) / 2)));

        if (ChronoUnit.DAYS.between(first, last) >= MAX_DAYS) {
            throw bad(
                    "covers " + first + " to " + last + "; choose at most " + MAX_DAYS + " days with --from and --to");
        }
        return new Backtest.Options(
                first,
                last,
                strategies != null
                        ? Set.copyOf(strategies)
                        : tariffs.isEmpty()
                                ? EnumSet.allOf(Strategy.class)
                                : EnumSet.of(Strategy.SELF_CONSUMPTION, Strategy.ROBUST_WITH_REPLANNING),
                pricesAt,
                !unmeteredHeaters);
    }

    static final class TimeOfDay implements ITypeConverter<LocalTime> {
        @Override
        public LocalTime convert(String text) {
            try {
                return LocalTime.parse(text);
            } catch (DateTimeParseException malformed) {
                throw new TypeConversionException(Spelling.quote(text) + " is not a time such as 13:00");
            }
        }
    }

    private BadInputException bad(String cause) {
        return new BadInputException(input.dir() + ": " + cause);
    }

    private static void write(Json json, Score score, Comparison result) {
        Score.Cost cost = score.cost();
        Distribution days = score.days();
        Score.Plans plans = score.plans();
        json.put("strategy", score.strategy())
                .object(
                        "cost",
                        parts -> parts.put("total", cost.total())
                                .put("energy", cost.energy())
                                .put("imbalance", cost.imbalance())
                                .put("ageing", cost.ageing())
                                .put("stores", cost.stores())
                                .put("unmet_hot_water", cost.unmetHotWater()))
                .put("gain_over_self_consumption", result.gain(score))
                .put("saving", result.saving(score))
                .put("share_of_foresight", result.shareOfForesight(score))
                .put("rainflow_ageing", score.rainflowAgeing())
                .put("total_by_rainflow", score.totalByRainflow())
                .put("cycles", score.cycleDepths().size())
                .put("import_kwh", score.importKwh())
                .put("export_kwh", score.exportKwh())
                .put("curtailed_kwh", score.metered().curtailedKwh())
                .put("peak_charges", score.metered().peakCost())
                .put("tank_loss_kwh", score.tankLossKwh())
                .put("imbalance_kwh", score.imbalanceKwh())
                .put("unmet_hot_water_kwh", score.unmetHotWaterKwh())
                .put("unmet_hot_water_share", result.unmetShare(score))
                .object(
                        "daily_cost",
                        daily -> daily.put("mean", days.mean())
                                .put("standard_deviation", days.standardDeviation())
                                .put("p10", days.quantile(0.1))
                                .put("p90", days.quantile(0.9))
                                .put("regret_standard_deviation", result.regretDeviation(score)))
                .object(
                        "plans",
                        count -> count.put("used", plans.used())
                                .put("relaxed", plans.relaxed())
                                .put("unproved", plans.unproved())
                                .put("declined", plans.declined())
                                .put("failed", plans.failed()));
    }
}
