package energy.ballast.store;

import energy.ballast.model.Site;
import energy.ballast.model.Timeline;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;

/**
 * What was measured over some time, at the site's connection: the sum of the homes' meters in each quarter-hour.
 *
 * @param hours how much of that time had any meter's data
 * @param energyCost at the published prices, with the import fee
 * @param unpricedKwh exchange that is left out of the cost because no price is known
 */
public record Totals(
        double hours,
        double importKwh,
        double exportKwh,
        double energyCost,
        double unpricedKwh,
        long cycles,
        double ageingCost) {
    static Totals read(Sql sql, Site site, Timeline prices, Instant from, Instant to) throws SQLException {
        List<Timeline.Interval> exchange = sql.list(
                "SELECT time, time + max(seconds), sum(grid_kw * seconds) / 3600 FROM usage WHERE time >= ? AND time < ? AND grid_kw IS NOT NULL GROUP BY time",
                row -> new Timeline.Interval(row.time(), row.time(), row.real()),
                from,
                to);
        double hours = 0;
        double importKwh = 0;
        double exportKwh = 0;
        double cost = 0;
        double unpricedKwh = 0;
        for (Timeline.Interval interval : exchange) {
            double kwh = interval.value();
            hours += Duration.between(interval.start(), interval.end()).toSeconds() / 3600.0;
            importKwh += Math.max(0, kwh);
            exportKwh += Math.max(0, -kwh);
            OptionalDouble price = prices.mean(interval.start(), interval.end());
            if (price.isPresent()) {
                cost += kwh * price.getAsDouble()
                        + Math.max(0, kwh) * site.grid().importFee().at(interval.start(), site.zone());
            } else {
                unpricedKwh += Math.abs(kwh);
            }
        }
        record Wear(long cycles, double cost) {}
        Wear wear = sql.list(
                        "SELECT count(*), total(cost) FROM battery_cycle WHERE time >= ? AND time < ?",
                        row -> new Wear(row.whole(), row.real()),
                        from,
                        to)
                .get(0);
        return new Totals(hours, importKwh, exportKwh, cost, unpricedKwh, wear.cycles(), wear.cost());
    }
}
