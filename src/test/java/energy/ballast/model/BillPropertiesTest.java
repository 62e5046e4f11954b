package energy.ballast.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Random tariffs over two days that hold a change of the clocks and the end of a month. */
class BillPropertiesTest {
    private static final LocalDate SUNDAY = LocalDate.parse("2024-03-31");
    private static final List<ZoneId> ZONES = Stream.of("Europe/Berlin", "Europe/Lisbon", "Asia/Kathmandu")
            .map(ZoneId::of)
            .toList();

    @Property(tries = 60, seed = "1")
    void aStepsPriceIsTheMeanOfItsMinutes(@ForAll long seed) {
        Random random = new Random(seed);
        ZoneId zone = pick(random, ZONES);
        Tariff tariff =
                new Tariff(null, rate(random), rate(random), Set.of(SUNDAY.plusDays(random.nextInt(2))), 0, null);
        TimeGrid quoted = days(zone, pick(random, List.of(5, 15, 60)));
        Quotes quotes = new Quotes(prices(random, quoted), Map.of("own", prices(random, days(zone, 30))));
        TimeGrid grid = days(zone, pick(random, List.of(15, 30, 60)));
        Rates rates = tariff.over(grid, zone, quotes);
        for (int step = 0; step < grid.steps(); step++) {
            Instant start = grid.startOf(step);
            List<Price> minutes = IntStream.range(0, grid.stepMinutes())
                    .mapToObj(minute -> tariff.at(start.plusSeconds(60L * minute), zone, quotes)
                            .orElseThrow())
                    .toList();
            assertThat(rates.buy().get(step))
                    .isCloseTo(
                            minutes.stream().mapToDouble(Price::buy).average().orElseThrow(), within(1e-12));
            assertThat(rates.sell().get(step))
                    .isCloseTo(
                            minutes.stream().mapToDouble(Price::sell).average().orElseThrow(), within(1e-12));
        }
    }

    @Property(tries = 60, seed = "2")
    void aStepWithAGapInItsQuotesHasNoPrice(@ForAll long seed) {
        Random random = new Random(seed);
        ZoneId zone = pick(random, ZONES);
        Timeline whole = prices(random, days(zone, 5));
        Timeline.Interval lost = whole.get(random.nextInt(whole.size()));
        Quotes quotes = Quotes.of(whole.before(lost.start()).updatedBy(whole.since(lost.end())));
        TimeGrid grid = days(zone, 60);
        Series buy =
                Tariff.ofMarket(ImportFee.flat(0.1), 0).over(grid, zone, quotes).buy();
        assertThat(IntStream.range(0, grid.steps()).filter(step -> Double.isNaN(buy.get(step))))
                .containsExactly(grid.stepAt(lost.start()));
    }

    @Property(tries = 300, seed = "3")
    void aPeriodThatEnclosesAnotherHoldsWheneverThatDoes(@ForAll long seed) {
        Random random = new Random(seed);
        Rate.When inner = when(random);
        Rate.When outer = Stream.generate(() -> when(random))
                .limit(200)
                .filter(other -> other.encloses(inner))
                .findFirst()
                .orElse(inner);
        assertThat(Stream.iterate(SUNDAY.minusDays(3).atStartOfDay(), time -> time.plusMinutes(10))
                        .limit(7 * 144)
                        .filter(time -> inner.holds(time, Set.of(SUNDAY)) && !outer.holds(time, Set.of(SUNDAY))))
                .isEmpty();
    }

    @Property(tries = 200, seed = "4")
    void theBillIsThatOfItsNettingTimesAndItsMonthsPeaks(@ForAll long seed) {
        Random random = new Random(seed);
        ZoneId zone = pick(random, ZONES);
        int netting = pick(random, List.of(0, 15, 30, 60));
        Tariff.Peak peak = new Tariff.Peak(random.nextDouble(10), random.nextDouble(8));
        Rate unused = Rate.of(Rate.Terms.fixed(0));
        Bill bill = new Bill(new Tariff(null, unused, unused, Set.of(), netting, peak), zone);
        TimeGrid grid = days(zone, 5);
        Series kwh = Series.generate(grid.steps(), step -> random.nextGaussian());
        int together = Math.max(1, netting / 5);
        double energyCost = 0;
        for (int first = 0; first < grid.steps(); first += together) {
            Price price = new Price(random.nextGaussian(), random.nextGaussian());
            energyCost += price.cost(kwh.slice(first, first + together).sum());
            for (int step = first; step < first + together; step++) {
                bill.add(grid.startOf(step), grid.startOf(step + 1), kwh.get(step), price);
            }
        }
        Map<YearMonth, Double> peaksKw = new HashMap<>();
        for (int first = 0; first < grid.steps(); first += 3) {
            peaksKw.merge(
                    YearMonth.from(grid.startOf(first).atZone(zone)),
                    4
                            * kwh.slice(first, first + 3)
                                    .map(part -> Math.max(0, part))
                                    .sum(),
                    Math::max);
        }
        assertThat(peaksKw).hasSize(2);
        assertThat(bill.energyCost()).isCloseTo(energyCost, within(1e-9));
        assertThat(bill.peakCost())
                .isCloseTo(peaksKw.values().stream().mapToDouble(peak::cost).sum(), within(1e-9));
        assertThat(bill.importKwh() - bill.exportKwh()).isCloseTo(kwh.sum(), within(1e-9));
    }

    @Property(tries = 100, seed = "5")
    void aMarketPositionPaysEachMomentsSpotPriceAndTheFeeOnItsNetImport(@ForAll long seed) {
        Random random = new Random(seed);
        ZoneId zone = pick(random, ZONES);
        TimeGrid hour = new TimeGrid(days(zone, 15).start(), 15, 4);
        Timeline spot = prices(random, hour);
        Series kwh = Series.generate(4, step -> random.nextGaussian());
        Tariff tariff = Tariff.ofMarket(ImportFee.flat(0.18), 60);
        Bill bill = new Bill(tariff, zone);
        double expected = 0.18 * Math.max(0, kwh.sum());
        for (int step = 0; step < 4; step++) {
            bill.add(
                    hour.startOf(step),
                    hour.startOf(step + 1),
                    kwh.get(step),
                    tariff.over(hour, zone, Quotes.of(spot)).at(step));
            expected += kwh.get(step) * spot.get(step).value();
        }
        assertThat(bill.total()).isCloseTo(expected, within(1e-12));
    }

    private static TimeGrid days(ZoneId zone, int stepMinutes) {
        return TimeGrid.between(
                SUNDAY.atStartOfDay(zone).toInstant(),
                SUNDAY.plusDays(2).atStartOfDay(zone).toInstant(),
                stepMinutes);
    }

    private static Timeline prices(Random random, TimeGrid grid) {
        return Timeline.of(grid, Series.generate(grid.steps(), step -> random.nextGaussian(0.08, 0.1)));
    }

    private static Rate rate(Random random) {
        return new Rate(
                terms(random),
                Stream.generate(() -> new Rate.Period(when(random), terms(random)))
                        .limit(random.nextInt(5))
                        .toList());
    }

    private static Rate.Terms terms(Random random) {
        return new Rate.Terms(
                random.nextInt(3),
                random.nextGaussian(0.1, 0.1),
                random.nextInt(4) == 0 ? "own" : null,
                random.nextBoolean() ? random.nextDouble(0.4) : null,
                random.nextInt(26),
                random.nextInt(4) == 0 ? 0.0 : null);
    }

    private static Rate.When when(Random random) {
        LocalTime from = LocalTime.of(random.nextInt(24), random.nextBoolean() ? 0 : random.nextInt(60));
        return new Rate.When(
                Stream.of(DayOfWeek.values())
                        .filter(day -> random.nextInt(8) > 0)
                        .collect(Collectors.toSet()),
                random.nextInt(4) > 0,
                random.nextInt(4) > 0 ? EnumSet.allOf(Month.class) : Set.of(Month.APRIL),
                from,
                random.nextInt(6) == 0 ? from : LocalTime.of(random.nextInt(24), random.nextInt(60)),
                random.nextInt(4) > 0 ? LocalDate.MIN : SUNDAY.plusDays(1),
                random.nextInt(4) > 0 ? LocalDate.MAX : SUNDAY);
    }

    private static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
