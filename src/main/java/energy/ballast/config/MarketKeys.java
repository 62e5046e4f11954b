package energy.ballast.config;

import energy.ballast.format.Range;
import energy.ballast.model.Budget;
import energy.ballast.model.ImportFee;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Site;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalTime;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** The grid connection, its fee, and how the site plans. */
final class MarketKeys {
    private static final double UNFUSED_HOME_KW = 100;
    private static final Type<Double> FEE_PER_KWH = Types.number(Range.NOT_NEGATIVE, "per kWh");
    private static final Type<Double> LIMIT_KW = Types.number(Range.of(0, 1_000_000), "kW");
    private static final Type<Double> SHARE = Types.number(Range.of(0, 1), "");

    private static final Key<Double> FEE = Key.required("fee", FEE_PER_KWH, "The fee within it.");
    private static final Key<Double> STANDARD = Key.required("standard", FEE_PER_KWH, "The fee outside every period.");
    private static final Key<List<ImportFee.Period>> PERIODS = Key.optional(
            "periods",
            KeyBlock.of(MarketKeys::period, CalendarKeys.WEEKDAYS, CalendarKeys.FROM, CalendarKeys.TO, FEE)
                    .list(0, 200),
            "Times with another fee. The first that matches counts.");

    private static final Key<Double> IMPORT_LIMIT = Key.optional(
            "import_limit_kw",
            LIMIT_KW,
            "The most that the whole site may import. By default the sum of fuse_kw, with "
                    + Range.show(UNFUSED_HOME_KW) + " for a home without one.");
    private static final Key<Double> EXPORT_LIMIT =
            Key.optional("export_limit_kw", LIMIT_KW, "The most that it may export. By default import_limit_kw.");
    private static final Key<ImportFee> IMPORT_FEE = Key.optional(
            "import_fee",
            FEE_PER_KWH
                    .map(ImportFee::flat)
                    .or(KeyBlock.of(
                            block -> new ImportFee(block.get(STANDARD), block.get(PERIODS, List.of())),
                            STANDARD,
                            PERIODS)),
            "What each imported kWh costs on top of the market price, on a site without tariffs. By default nothing.");

    /** The connection, once the homes are known that its default limit depends on. */
    static final Type<Function<List<Site.Home>, Site.Grid>> GRID =
            KeyBlock.of(block -> homes -> grid(block, homes), IMPORT_LIMIT, EXPORT_LIMIT, IMPORT_FEE);

    private static final Key<Double> PRICE_BUDGET = Key.required(
            "price", Types.number(Range.of(0, 48), "h"), "For how many hours the price is taken at its worst.");
    private static final Key<Double> LOAD_BUDGET =
            Key.required("net_load", SHARE, "The share of the net load's uncertainty to cover.");
    private static final Key<Double> WATER_BUDGET =
            Key.required("hot_water", SHARE, "The share of the hot water's uncertainty to cover.");

    private static final PlanningPolicy USUAL = PlanningPolicy.DEFAULT;
    private static final Key<LocalTime> AT =
            Key.of("at", Types.TIME, USUAL.at(), "When the next day is planned, in the site's time.");
    private static final Key<Integer> STEP = Key.of(
            "step_minutes", Types.oneOf(List.of(15, 30, 60)), USUAL.stepMinutes(), "The length of a plan's steps.");
    private static final Key<Optional<Budget>> BUDGET = Key.optional(
            "budget",
            Types.word("auto")
                    .map(auto -> Optional.<Budget>empty())
                    .or(KeyBlock.of(
                            block -> Optional.of(new Budget(
                                    block.get(PRICE_BUDGET), block.get(LOAD_BUDGET), block.get(WATER_BUDGET))),
                            PRICE_BUDGET,
                            LOAD_BUDGET,
                            WATER_BUDGET)),
            "The uncertainty budgets. By default auto: picked each night from the Pareto front.");
    private static final Key<Double> RISK_AVERSION = Key.of(
            "risk_aversion",
            Types.number(Range.of(0, 100), ""),
            USUAL.riskAversion(),
            "With auto, the pick has the least mean cost plus this many standard deviations.");
    private static final Key<PlanningPolicy.Settlement> SETTLEMENT = Key.of(
            "settlement",
            Types.choice(PlanningPolicy.Settlement.class),
            USUAL.settlement(),
            "Whether the site pays the spot price, or is bound by its day-ahead bid.");
    private static final Key<Integer> REPLAN = Key.of(
            "replan_minutes",
            Types.integer(0, 1440, "min"),
            (int) Objects.requireNonNull(USUAL.replanEvery()).toMinutes(),
            "The time between re-plans during the day; 0 for none.");
    private static final Key<Integer> DEADLINE = Key.of(
            "deadline_seconds",
            Types.integer(1, 1800, "s"),
            (int) USUAL.deadline().toSeconds(),
            "After this long, a solve gives its best plan so far.");

    static final Type<PlanningPolicy> PLANNING =
            KeyBlock.of(MarketKeys::planning, AT, STEP, BUDGET, RISK_AVERSION, SETTLEMENT, REPLAN, DEADLINE);

    private MarketKeys() {}

    private static ImportFee.Period period(Setting block) {
        return new ImportFee.Period(
                Set.copyOf(block.get(CalendarKeys.WEEKDAYS, List.of(DayOfWeek.values()))),
                block.get(CalendarKeys.FROM),
                block.get(CalendarKeys.TO),
                block.get(FEE));
    }

    private static Site.Grid grid(Setting block, List<Site.Home> homes) {
        if (block.has(IMPORT_FEE)
                && homes.stream().anyMatch(home -> home.contract().tariff() != null)) {
            block.at(IMPORT_FEE).reject("does not go with a tariff; put the fee into the tariff, as buy: {add: ...}");
        }
        double importKw = block.get(
                IMPORT_LIMIT,
                homes.stream()
                        .mapToDouble(home -> Objects.requireNonNullElse(home.fuseKw(), UNFUSED_HOME_KW))
                        .sum());
        return new Site.Grid(importKw, block.get(EXPORT_LIMIT, importKw), block.get(IMPORT_FEE, ImportFee.flat(0)));
    }

    private static PlanningPolicy planning(Setting block) {
        int replan = block.get(REPLAN);
        return new PlanningPolicy(
                block.get(AT),
                block.get(STEP),
                block.get(BUDGET, Optional.empty()).orElse(null),
                block.get(RISK_AVERSION),
                block.get(SETTLEMENT),
                replan == 0 ? null : Duration.ofMinutes(replan),
                Duration.ofSeconds(block.get(DEADLINE)));
    }
}
