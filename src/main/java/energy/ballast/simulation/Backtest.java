package energy.ballast.simulation;

import energy.ballast.device.modbus.Profile;
import energy.ballast.feed.CsvWriter;
import energy.ballast.feed.DecimalMark;
import energy.ballast.feed.HistoryFolder;
import energy.ballast.model.Ageing;
import energy.ballast.model.Battery;
import energy.ballast.model.Internal;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Quotes;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import energy.ballast.replay.Hindsight;
import energy.ballast.replay.Recording;
import energy.ballast.replay.ReplayedSite;
import energy.ballast.scheduling.Forecasts;
import energy.ballast.scheduling.HomePrices;
import energy.ballast.scheduling.Scheduler;
import energy.ballast.scheduling.Solver;
import energy.ballast.web.report.Report;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Replays measured days through the gateway's own forecasting, planning and control, and through rival strategies. */
public final class Backtest {
    /** Strategies advance together by this many days, so that they share what the forecasts learn. */
    private static final int DAYS_AT_ONCE = 7;

    private static final Duration USUAL_REPLANNING = Duration.ofHours(1);

    /**
     * What to replay.
     *
     * @param to the last day, included
     * @param pricesAt the local time at which the next day's prices become known
     * @param heatersMetered whether the water heaters report their power
     */
    public record Options(
            LocalDate from, LocalDate to, Set<Strategy> strategies, LocalTime pricesAt, boolean heatersMetered) {
        public Options(LocalDate from, LocalDate to, Set<Strategy> strategies, LocalTime pricesAt) {
            this(from, to, strategies, pricesAt, true);
        }

        public Options {
            strategies = Set.copyOf(strategies);
        }

        public int weeks() {
            return (days().size() + DAYS_AT_ONCE - 1) / DAYS_AT_ONCE;
        }

        public List<LocalDate> days() {
            return from.datesUntil(to.plusDays(1)).toList();
        }
    }

    private final Site site;
    private final PlanningPolicy policy;
    private final Options options;
    private final Hindsight hindsight;
    private final Forecasts forecasts;
    private final Recording recording;
    private final Billing billing;
    private final Function<String, Profile> profiles;

    /** Every home counts as metered and every device as controlled. Batteries have the limits of the SunSpec driver. */
    public Backtest(Site site, PlanningPolicy policy, HistoryFolder folder, Options options) {
        this(site, policy, folder, Quotes.of(folder.prices()), Map.of(), options);
    }

    /** The same, with suppliers' series, and with the limits of the drivers that are given by home id and can command. */
    @Internal
    public Backtest(
            Site site,
            PlanningPolicy policy,
            HistoryFolder folder,
            Quotes quotes,
            Map<String, Profile> drivers,
            Options options) {
        this.site = site.withHomes(home -> home.simulated(home.battery(), home.waterHeater(), home.pv()));
        profiles = ReplayedSite.drivers(drivers);
        this.policy = policy;
        this.options = options;
        hindsight = new Hindsight(folder, quotes, site.zone(), options.pricesAt());
        forecasts = new Forecasts(this.site, policy, 2 * DAYS_AT_ONCE + 2);
        TimeGrid period = TimeGrid.between(
                options.from().atStartOfDay(site.zone()).toInstant(),
                options.to().plusDays(1).atStartOfDay(site.zone()).toInstant(),
                policy.stepMinutes());
        recording = Recording.of(this.site, folder, period.start(), period.end());
        billing = Billing.of(site, policy.settlement(), period, quotes, recording.prices());
    }

    /** Runs the strategies side by side on all cores, and calls {@code progress} for each week that is done. */
    public Comparison run(Runnable progress) throws InterruptedException {
        try {
            return run(progress, null);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    /** The same, and writes what each home did under each strategy in each of the history's intervals, as CSV. */
    @Internal
    public Comparison run(Runnable progress, @Nullable Appendable trace) throws InterruptedException, IOException {
        CsvWriter csv = trace == null ? null : new CsvWriter(trace, DecimalMark.POINT);
        if (csv != null) {
            csv.row(Trace.HEADER);
        }
        TimeGrid period = billing.period();
        TimeGrid intervals = csv == null
                ? null
                : TimeGrid.between(
                        period.start(),
                        period.end(),
                        Trace.minutesOf(hindsight.folder().history()));
        // The slowest go first, so that the cores finish together. The rival is replayed whether or not it is asked
        // for.
        List<Replay> replays = Stream.concat(options.strategies().stream(), Stream.of(Strategy.SELF_CONSUMPTION))
                .distinct()
                .sorted(Comparator.reverseOrder())
                .map(strategy -> new Replay(
                        strategy,
                        pilot(strategy),
                        new ReplayedSite(site, period.start(), profiles, options.heatersMetered()),
                        recording,
                        billing,
                        intervals != null && options.strategies().contains(strategy)
                                ? new Trace(strategy, intervals)
                                : null))
                .toList();
        List<LocalDate> days = options.days();
        ExecutorService cores =
                Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
        try {
            for (int done = -DAYS_AT_ONCE; done < days.size(); done += DAYS_AT_ONCE) {
                List<LocalDate> these = block(days, done);
                List<Runnable> tasks = new ArrayList<>();
                replays.forEach(replay -> tasks.add(() -> these.forEach(replay::live)));
                if (!hasTanks()) {
                    block(days, done + DAYS_AT_ONCE).forEach(day -> tasks.add(() -> learnAhead(day)));
                }
                runAll(tasks, cores);
                if (!these.isEmpty()) {
                    Instant until = these.get(these.size() - 1)
                            .plusDays(1)
                            .atStartOfDay(site.zone())
                            .toInstant();
                    for (Replay replay : replays) {
                        if (csv != null && replay.trace() != null) {
                            replay.trace().drainTo(csv, until.equals(period.end()) ? Instant.MAX : until);
                        }
                    }
                    progress.run();
                }
            }
        } finally {
            cores.shutdownNow();
        }
        List<Score> scores = replays.stream()
                .map(Replay::score)
                .sorted(Comparator.comparing(Score::strategy))
                .toList();
        return new Comparison(
                scores.stream()
                        .filter(score -> options.strategies().contains(score.strategy()))
                        .toList(),
                hotWaterKwh(),
                recording.filledShare(),
                HomePrices.over(billing.quarters(), site.zone(), hindsight.quotes())
                                .estimated(site)
                                .size()
                        / (double) billing.quarters().steps(),
                scores.stream()
                        .filter(score -> score.strategy() == Strategy.SELF_CONSUMPTION)
                        .findFirst()
                        .orElseThrow());
    }

    /** The report of this backtest's result. */
    public Report report(Comparison result) {
        return report(result, page -> {});
    }

    /** The same, after an opening of the caller's own. */
    @Internal
    public Report report(Comparison result, Consumer<Report> opening) {
        return new BacktestReport(
                        site,
                        options,
                        billing,
                        recording,
                        result,
                        day -> hindsight.dayAhead(day, policy, forecasts).netLoadKw())
                .build(opening);
    }

    private Pilot pilot(Strategy strategy) {
        Solver solver = Solver.of(policy, 1);
        return switch (strategy) {
            case NO_CONTROL, SELF_CONSUMPTION, TIMER ->
                new UnplannedPilot(site, strategy, policy, hindsight, forecasts);
            case DETERMINISTIC ->
                gateway(site, policy.withBudget(null).withReplanEvery(null), Solver.withoutSweep(solver));
            case ROBUST -> gateway(site, policy.withReplanEvery(null), solver);
            case ROBUST_WITHOUT_AGEING ->
                gateway(site.withHomes(Backtest::ageless), policy.withReplanEvery(null), solver);
            case ROBUST_WITH_REPLANNING ->
                gateway(
                        site,
                        policy.withReplanEvery(Objects.requireNonNullElse(policy.replanEvery(), USUAL_REPLANNING)),
                        solver);
            case PERFECT_FORESIGHT -> new ForesightPilot(site, recording, hindsight.quotes(), billing.period(), solver);
        };
    }

    private Pilot gateway(Site planned, PlanningPolicy variant, Solver solver) {
        return new GatewayPilot(
                new Scheduler(planned, variant, hasTanks() ? new Forecasts(site, policy, 1) : forecasts, solver),
                variant,
                hindsight);
    }

    /** Each gateway infers its own draws, so only those without a tank can share what they learn. */
    private boolean hasTanks() {
        return site.homes().stream().anyMatch(home -> home.waterHeater() != null);
    }

    /** Learns what the nightly run on {@code day} needs, while a core is free. */
    private void learnAhead(LocalDate day) {
        forecasts.learn(
                hindsight.folder().history(),
                hindsight.folder().weather(),
                hindsight.plannedAt(day.plusDays(1), policy));
    }

    private double hotWaterKwh() {
        TimeGrid period = billing.period();
        return site.homes().stream()
                        .filter(home -> home.waterHeater() != null)
                        .mapToDouble(home -> Recording.mean(
                                recording.history().home(home.id()).hotWaterKw(), period.start(), period.end()))
                        .sum()
                * period.steps()
                * period.stepHours();
    }

    private static List<LocalDate> block(List<LocalDate> days, int first) {
        return first < 0
                ? List.of()
                : days.stream().skip(first).limit(DAYS_AT_ONCE).toList();
    }

    private static void runAll(List<Runnable> tasks, ExecutorService cores) throws InterruptedException {
        for (Future<Object> task :
                cores.invokeAll(tasks.stream().map(Executors::callable).toList())) {
            try {
                task.get();
            } catch (ExecutionException failure) {
                throw new IllegalStateException("A replay failed", failure);
            }
        }
    }

    private static Site.Home ageless(Site.Home home) {
        Battery battery = home.battery();
        if (battery == null) {
            return home;
        }
        Ageing ageing = battery.ageing();
        return home.simulated(
                battery.withAgeing(new Ageing(0, ageing.cyclesAtFullDepth(), ageing.exponent(), ageing.segments())),
                home.waterHeater(),
                home.pv());
    }
}
