package energy.ballast.replay;

import energy.ballast.format.Document;
import energy.ballast.format.Json;
import energy.ballast.format.Range;
import energy.ballast.model.Bill;
import energy.ballast.model.Price;
import energy.ballast.model.Quotes;
import energy.ballast.model.Rates;
import energy.ballast.model.Saving;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Standing;
import energy.ballast.model.Tariff;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.store.Savings;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One bill, day after day: what it came to, and what it would have come to without a gateway. Days must come in order. */
final class Reckoning {
    /** A sample says nothing of a longer time before it. */
    static final Duration LONGEST_SAMPLE = Duration.ofMinutes(5);

    /** Energy that is left in a store is valued at the mean buying price of so many days. */
    static final int USUAL_DAYS = 28;

    private static final double MINUTE_HOURS = 1 / 60.0;

    /** What one home did. Each sample tells of the minutes since the one before. */
    record Lived(List<Savings.Sample> samples, Timeline drawKw) {}

    /** Gives what a home did in a range, with a sample before it and one after it where there are any. */
    interface Source {
        Lived lived(Site.Home home, Instant from, Instant to) throws IOException;
    }

    private final List<Site.Home> homes;
    private final Tariff tariff;
    private final ZoneId zone;
    private final List<Rival> rivals;
    private final double[] peakKw = new double[Rival.LIVES];

    private Reckoning(List<Site.Home> homes, Tariff tariff, ZoneId zone) {
        this.homes = homes;
        this.tariff = tariff;
        this.zone = zone;
        rivals = homes.stream().map(Rival::new).toList();
    }

    /** A fresh one for each of a site's bills, by home id. */
    static Map<String, Supplier<Reckoning>> of(Site site, int stepMinutes) {
        List<Site.Home> metered =
                site.homes().stream().filter(Site.Home::metered).toList();
        Tariff market = Tariff.ofMarket(site.grid().importFee(), stepMinutes);
        if (!site.hasOwnBills()) {
            return Map.of(Standing.SHARED, () -> new Reckoning(metered, market, site.zone()));
        }
        return metered.stream()
                .collect(Collectors.toMap(
                        Site.Home::id,
                        home -> () -> new Reckoning(
                                List.of(home), Objects.requireNonNullElse(site.tariffOf(home), market), site.zone())));
    }

    Saving day(LocalDate day, Quotes quotes, Source source) throws IOException {
        Day lived = new Day(day, quotes);
        for (int index = 0; index < homes.size(); index++) {
            lived.add(rivals.get(index), source.lived(homes.get(index), lived.minutes.start(), lived.minutes.end()));
        }
        return lived.close(day.getDayOfMonth() == 1);
    }

    private final class Day {
        private final TimeGrid minutes;
        private final Rates byQuarter;
        private final double usualPrice;
        private final double[][] gridKw;
        private final boolean[] measured;
        private final double[] cost = new double[Rival.LIVES];
        private Saving.Energy energy = Saving.NONE.energy();
        private boolean stored;
        private boolean heated;

        Day(LocalDate day, Quotes quotes) {
            minutes = TimeGrid.day(day, zone, 1);
            byQuarter = tariff.over(TimeGrid.day(day, zone, Tariff.QUARTER_MINUTES), zone, quotes);
            TimeGrid weeks = TimeGrid.between(minutes.end().minus(Duration.ofDays(USUAL_DAYS)), minutes.end(), 60);
            usualPrice = Arrays.stream(tariff.over(weeks, zone, quotes).buy().toArray())
                    .filter(Double::isFinite)
                    .average()
                    .orElse(0);
            gridKw = new double[Rival.LIVES][minutes.steps()];
            measured = new boolean[minutes.steps()];
        }

        void add(Rival rival, Lived lived) {
            Arrays.setAll(cost, life -> cost[life] - rival.cost(life, usualPrice));
            for (int at = 1; at < lived.samples().size(); at++) {
                Savings.Sample before = lived.samples().get(at - 1);
                Savings.Sample now = lived.samples().get(at);
                int first = minutes.stepAt(before.time());
                int limit = Math.min(minutes.steps(), minutes.stepAt(now.time()));
                if (first >= 0
                        && first < limit
                        && limit - first <= LONGEST_SAMPLE.toMinutes()
                        && Double.isFinite(now.gridKw())) {
                    add(
                            rival,
                            before,
                            now,
                            first,
                            limit,
                            lived.drawKw()
                                    .mean(minutes.startOf(first), minutes.startOf(limit))
                                    .orElse(Double.NaN));
                }
            }
            Arrays.setAll(cost, life -> cost[life] + rival.cost(life, usualPrice));
        }

        private void add(Rival rival, Savings.Sample before, Savings.Sample now, int first, int limit, double drawKw) {
            double hours = (limit - first) * MINUTE_HOURS;
            energy = energy.plus(new Saving.Energy(
                    kwh(now.gridKw(), hours),
                    kwh(-now.gridKw(), hours),
                    kwh(now.pvKw(), hours),
                    kwh(now.batteryKw(), hours),
                    kwh(-now.batteryKw(), hours),
                    kwh(now.heaterKw(), hours)));
            if (IntStream.of(first, limit - 1)
                    .allMatch(minute -> Double.isFinite(price(minute).buy()))) {
                double[] livesKw = rival.live(before, now, hours, drawKw);
                stored |= Double.isFinite(now.batteryKw());
                heated |= Double.isFinite(now.heaterKw());
                for (int minute = first; minute < limit; minute++) {
                    measured[minute] = true;
                    for (int life = 0; life < Rival.LIVES; life++) {
                        gridKw[life][minute] += livesKw[life];
                    }
                }
            }
        }

        private Price price(int minute) {
            return byQuarter.at(minute / Tariff.QUARTER_MINUTES);
        }

        Saving close(boolean newMonth) {
            int[] known = IntStream.range(0, measured.length)
                    .filter(minute -> measured[minute])
                    .toArray();
            double[] billed = new double[Rival.LIVES];
            for (int life = 0; life < Rival.LIVES; life++) {
                Bill bill = new Bill(tariff, zone);
                bill.carryPeak(minutes.start(), newMonth ? 0 : peakKw[life]);
                double carried = bill.total();
                for (int minute : known) {
                    bill.add(
                            minutes.startOf(minute),
                            minutes.startOf(minute + 1),
                            gridKw[life][minute] * MINUTE_HOURS,
                            price(minute));
                }
                peakKw[life] = bill.peakKw();
                billed[life] = bill.total() - carried;
                cost[life] += billed[life];
            }
            return new Saving(
                    known.length * MINUTE_HOURS,
                    known.length == 0 ? Double.NaN : billed[Rival.REAL],
                    new Saving.Parts(
                            stored ? cost[Rival.BATTERY_ALONE] - cost[Rival.REAL] : Double.NaN,
                            heated ? cost[Rival.ALL_ALONE] - cost[Rival.BATTERY_ALONE] : Double.NaN),
                    Saving.Parts.UNKNOWN,
                    energy);
        }
    }

    private static double kwh(double powerKw, double hours) {
        return powerKw > 0 ? powerKw * hours : 0;
    }

    /** All that the next day needs of those before it. */
    String state() {
        return Json.text(json -> json.put("peak_kw", Series.of(peakKw)).object("homes", all -> {
            for (int index = 0; index < homes.size(); index++) {
                all.object(homes.get(index).id(), rivals.get(index)::write);
            }
        }));
    }

    void restore(String state) {
        Document document = Document.json(state, "saving_replay");
        Arrays.setAll(peakKw, document.root().get("peak_kw").series(Range.ANY, Rival.LIVES)::get);
        for (int index = 0; index < homes.size(); index++) {
            rivals.get(index)
                    .restore(document.root().get("homes").get(homes.get(index).id()));
        }
        document.check();
    }
}
