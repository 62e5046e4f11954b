package energy.ballast.store;

import energy.ballast.model.Durations;
import energy.ballast.model.Internal;
import energy.ballast.model.Quotes;
import energy.ballast.model.Site;
import energy.ballast.model.Tariff;
import energy.ballast.model.Timeline;
import java.sql.SQLException;
import java.time.Instant;
import java.time.YearMonth;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;

/**
 * What was measured over some time, from each quarter-hour's mean: at the homes' own meters where they have tariffs, and
 * otherwise at the site's connection, which is the sum of those meters.
 *
 * @param hours how much of that time had any meter's data
 * @param energyCost at the tariffs, or else at the published prices with the import fee
 * @param unpricedKwh exchange that is left out of the cost because no price is known
 * @param peakCost by how much that time raised the charges on monthly peaks
 */
public record Totals(
        double hours,
        double importKwh,
        double exportKwh,
        double energyCost,
        double unpricedKwh,
        long cycles,
        double ageingCost,
        double peakCost) {
    private static final String MEASURED = " FROM usage WHERE time >= ? AND time < ? AND grid_kw IS NOT NULL";

    public Totals(
            double hours,
            double importKwh,
            double exportKwh,
            double energyCost,
            double unpricedKwh,
            long cycles,
            double ageingCost) {
        this(hours, importKwh, exportKwh, energyCost, unpricedKwh, cycles, ageingCost, 0);
    }

    static Totals read(Sql sql, Site site, int stepMinutes, Quotes quotes, Instant from, Instant to)
            throws SQLException {
        List<Timeline.Interval> siteKwh = sql.list(
                "SELECT time, time + max(seconds), sum(grid_kw * seconds) / 3600" + MEASURED
                        + " GROUP BY time ORDER BY time",
                Totals::interval,
                from,
                to);
        List<MeterAccount> meters;
        if (site.billedByHome() && !siteKwh.isEmpty()) {
            meters = ofHomes(sql, site, quotes, siteKwh.get(0).start(), to);
        } else {
            MeterAccount connection =
                    new MeterAccount(Tariff.ofMarket(site.grid().importFee(), stepMinutes), site.zone(), quotes);
            siteKwh.forEach(connection::add);
            meters = List.of(connection);
        }
        record Wear(long cycles, double cost) {}
        Wear wear = sql.list(
                        "SELECT count(*), total(cost) FROM battery_cycle WHERE time >= ? AND time < ?",
                        row -> new Wear(row.whole(), row.real()),
                        from,
                        to)
                .get(0);
        return new Totals(
                sum(siteKwh, kwh -> Durations.hours(kwh.start(), kwh.end())),
                sum(meters, MeterAccount::importKwh),
                sum(meters, MeterAccount::exportKwh),
                sum(meters, MeterAccount::energyCost),
                sum(meters, MeterAccount::unpricedKwh),
                wear.cycles(),
                wear.cost(),
                sum(meters, MeterAccount::addedPeakCost));
    }

    /** A home that has left the site file has no tariff any more, and is left out. */
    private static List<MeterAccount> ofHomes(Sql sql, Site site, Quotes quotes, Instant from, Instant to)
            throws SQLException {
        Map<String, MeterAccount> meters = new LinkedHashMap<>();
        boolean peaks = false;
        for (Site.Home home : site.homes()) {
            Tariff tariff = site.tariffOf(home);
            if (tariff != null) {
                meters.put(home.id(), new MeterAccount(tariff, site.zone(), quotes));
                peaks |= tariff.peak() != null;
            }
        }
        if (peaks) {
            Instant monthStart = YearMonth.from(from.atZone(site.zone()))
                    .atDay(1)
                    .atStartOfDay(site.zone())
                    .toInstant();
            // SQLite takes the bare columns from the row that has the maximum.
            sql.each(
                    "SELECT home, time, time + seconds, max(grid_kw * seconds) / 3600" + MEASURED + " GROUP BY home",
                    row -> pass(row, meters, MeterAccount::carryPeak),
                    monthStart,
                    from);
        }
        sql.each(
                "SELECT home, time, time + seconds, grid_kw * seconds / 3600" + MEASURED + " ORDER BY time",
                row -> pass(row, meters, MeterAccount::add),
                from,
                to);
        return List.copyOf(meters.values());
    }

    private static void pass(Row row, Map<String, MeterAccount> meters, BiConsumer<MeterAccount, Timeline.Interval> use)
            throws SQLException {
        MeterAccount meter = meters.get(row.text());
        if (meter != null) {
            use.accept(meter, interval(row));
        }
    }

    private static Timeline.Interval interval(Row row) throws SQLException {
        return new Timeline.Interval(row.time(), row.time(), row.real());
    }

    private static <T> double sum(List<T> parts, ToDoubleFunction<T> amount) {
        return parts.stream().mapToDouble(amount).sum();
    }

    /** With another site's over the same time. */
    @Internal
    public Totals plus(Totals other) {
        return new Totals(
                Math.max(hours, other.hours),
                importKwh + other.importKwh,
                exportKwh + other.exportKwh,
                energyCost + other.energyCost,
                unpricedKwh + other.unpricedKwh,
                cycles + other.cycles,
                ageingCost + other.ageingCost,
                peakCost + other.peakCost);
    }
}
