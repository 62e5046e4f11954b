package energy.ballast.web;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.Battery;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanStep;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Rates;
import energy.ballast.model.TimeGrid;
import energy.ballast.web.report.Table;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rest of one home's plan in plain words, with the prices that decided it. Steps count from the present one. */
final class Story {
    /** Less than this is not worth a word. */
    static final double MOVING_KW = 0.05;

    private static final double AT_AN_END = 0.03;

    /** What a device does in a step. */
    enum Mode {
        GRID_CHARGE,
        SUN_CHARGE,
        SUPPLY,
        SELL,
        HOLD,
        SELL_SUN,
        REST,
        GRID_HEAT,
        SUN_HEAT,
        WAIT
    }

    /** Steps in a row with one mode. */
    record Span(Instant from, Instant to, Mode mode, String why) {}

    private final ActivePlan plan;
    private final PlanningCase.Home inCase;
    private final Plan.Home schedules;
    private final int first;
    private final TimeGrid ahead;
    private final Rates prices;
    private final ZoneId zone;

    private Story(PlanStep.Home now, ZoneId zone) {
        plan = now.step().active();
        this.zone = zone;
        inCase = now.inCase();
        schedules = now.schedules();
        first = now.index();
        int steps = plan.time().steps();
        ahead = new TimeGrid(plan.time().startOf(first), plan.time().stepMinutes(), steps - first);
        Rates all = Objects.requireNonNullElseGet(
                inCase.connection().tariff(), () -> Rates.of(plan.planningCase().market()));
        prices = new Rates(all.buy().slice(first, steps), all.sell().slice(first, steps));
    }

    /** Null if no plan covers the home now. */
    static @Nullable Story of(@Nullable ActivePlan plan, String home, Instant now, ZoneId zone) {
        PlanStep step = PlanStep.at(plan, now);
        PlanStep.Home planned = step == null ? null : step.home(home, 0);
        return planned == null ? null : new Story(planned, zone);
    }

    TimeGrid ahead() {
        return ahead;
    }

    Rates prices() {
        return prices;
    }

    boolean isEstimated() {
        return plan.planningCase().market().price().estimated().contains(first);
    }

    /** A home may depart from its plan, so the mode that it is in {@code now}, if given, stands for the present step. */
    List<Span> battery(@Nullable Mode now) {
        return schedules.battery() == null ? List.of() : spans(now, this::batteryMode);
    }

    List<Span> heater(@Nullable Mode now) {
        return schedules.waterHeater() == null ? List.of() : spans(now, this::heaterMode);
    }

    private List<Span> spans(@Nullable Mode now, IntFunction<Mode> planned) {
        IntFunction<Mode> modes = step -> step == 0 && now != null ? now : planned.apply(step);
        List<Span> spans = new ArrayList<>();
        for (int from = 0, to = 1; from < ahead.steps(); to++) {
            if (to == ahead.steps() || modes.apply(to) != modes.apply(from)) {
                spans.add(new Span(
                        ahead.startOf(from), ahead.startOf(to), modes.apply(from), why(modes.apply(from), from, to)));
                from = to;
            }
        }
        return spans;
    }

    private double exchangeKw(int step) {
        return new PlanStep.Home(new PlanStep(plan, first + step), inCase, schedules).exchangeKw();
    }

    Mode batteryMode(int step) {
        Plan.Schedule schedule = schedules.battery();
        PlanningCase.BatteryStore store = inCase.battery();
        if (schedule == null || store == null) {
            return Mode.REST;
        }
        Battery battery = store.battery();
        double share =
                (schedule.storedKwh().get(first + step) - battery.minKwh()) / (battery.maxKwh() - battery.minKwh());
        return batteryMode(
                schedule.powerKw().get(first + step), exchangeKw(step), share > AT_AN_END, share < 1 - AT_AN_END);
    }

    /** The mode that some powers amount to, in a battery that could give or take. */
    static Mode batteryMode(double powerKw, double gridKw, boolean couldGive, boolean couldTake) {
        if (powerKw > MOVING_KW) {
            return gridKw > powerKw / 2 ? Mode.GRID_CHARGE : Mode.SUN_CHARGE;
        }
        if (powerKw < -MOVING_KW) {
            return gridKw < powerKw / 2 ? Mode.SELL : Mode.SUPPLY;
        }
        return gridKw > MOVING_KW && couldGive
                ? Mode.HOLD
                : gridKw < -MOVING_KW && couldTake ? Mode.SELL_SUN : Mode.REST;
    }

    private Mode heaterMode(int step) {
        return heaterMode(
                schedules.waterHeater() == null
                        ? 0
                        : schedules.waterHeater().powerKw().get(first + step),
                exchangeKw(step),
                batteryKw(step));
    }

    static Mode heaterMode(double powerKw, double gridKw, double batteryKw) {
        return powerKw <= MOVING_KW
                ? Mode.WAIT
                : gridKw - Math.min(0, batteryKw) > powerKw / 2 ? Mode.GRID_HEAT : Mode.SUN_HEAT;
    }

    private double batteryKw(int step) {
        return schedules.battery() == null ? 0 : schedules.battery().powerKw().get(first + step);
    }

    /** Why a device is in a mode from one step until before another. */
    String why(Mode mode, int from, int to) {
        double buy = prices.buy().slice(from, to).mean();
        double sell = prices.sell().slice(from, to).mean();
        return switch (mode) {
            case GRID_CHARGE -> "Charging from the grid at " + money(buy) + forLater(to, buy, ", to use later");
            case SUN_CHARGE -> "Storing the sun" + forLater(to, sell, ", which would sell for only " + money(sell));
            case SUPPLY -> "Running the home on the battery, instead of buying at " + money(buy);
            case SELL -> "Selling from the battery while power earns " + money(sell);
            case HOLD ->
                "Keeping the battery"
                        + forLater(to, buy, ": at " + money(buy) + ", buying costs less than using it now");
            case SELL_SUN ->
                "Selling the sun at " + money(sell)
                        + next(to, step -> batteryKw(step) > MOVING_KW).stream()
                                .mapToObj(step -> "; the battery fills from " + time(step))
                                .findFirst()
                                .orElse(", which pays more than storing it");
            case REST -> "The battery rests";
            case GRID_HEAT ->
                "Heating water at " + money(buy)
                        + dearest(nextRest(to), buy).stream()
                                .mapToObj(step -> ", before power costs "
                                        + money(prices.buy().get(step)) + " at " + time(step))
                                .findFirst()
                                .orElse(", to have enough for the taps");
            case SUN_HEAT -> "Heating water with spare sun, which would sell for " + money(sell);
            case WAIT ->
                next(to, step -> heaterMode(step) != Mode.WAIT).stream()
                        .mapToObj(step -> "Enough hot water until " + time(step) + ", when it heats "
                                + (heaterMode(step) == Mode.SUN_HEAT
                                        ? "with the sun"
                                        : "at " + money(prices.buy().get(step))))
                        .findFirst()
                        .orElse("There is enough hot water");
        };
    }

    /** The dearest step of the battery's next discharge, if that is dearer than now. */
    private String forLater(int from, double now, String otherwise) {
        int start = next(from, step -> batteryKw(step) < -MOVING_KW).orElse(ahead.steps());
        return dearest(
                        IntStream.range(start, ahead.steps())
                                .takeWhile(step -> batteryKw(step) <= MOVING_KW)
                                .filter(step -> batteryKw(step) < -MOVING_KW),
                        now)
                .stream()
                .mapToObj(step -> " for " + time(step) + ", when power "
                        + (batteryMode(step) == Mode.SELL
                                ? "earns " + money(prices.sell().get(step))
                                : "costs " + money(prices.buy().get(step))))
                .findFirst()
                .orElse(otherwise);
    }

    /** The steps that heat bought before {@code from} must last for. */
    private IntStream nextRest(int from) {
        return IntStream.range(from, ahead.steps())
                .dropWhile(step -> heaterMode(step) != Mode.WAIT)
                .takeWhile(step -> heaterMode(step) == Mode.WAIT);
    }

    private OptionalInt dearest(IntStream steps, double above) {
        return steps.filter(step -> prices.buy().get(step) > above + 0.005)
                .reduce((best, step) -> prices.buy().get(step) > prices.buy().get(best) + 1e-9 ? step : best);
    }

    private OptionalInt next(int from, IntPredicate wanted) {
        return IntStream.range(from, ahead.steps()).filter(wanted).findFirst();
    }

    private String time(int step) {
        return time(ahead.startOf(step), ahead.start(), zone);
    }

    /** A time as one would say it at another. */
    static String time(Instant time, Instant now, ZoneId zone) {
        long days = ChronoUnit.DAYS.between(LocalDate.ofInstant(now, zone), LocalDate.ofInstant(time, zone));
        return DateTimeFormatter.ofPattern(
                        days == 0 ? "HH:mm" : days == 1 ? "HH:mm 'tomorrow'" : "EEE d MMM, HH:mm", Locale.ENGLISH)
                .format(time.atZone(zone));
    }

    private static String money(double price) {
        return Table.number(price, Math.abs(price) < 0.095 && Math.round(1000 * price) % 10 != 0 ? 3 : 2)
                .replace('-', '−');
    }
}
