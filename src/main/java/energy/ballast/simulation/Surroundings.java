package energy.ballast.simulation;

import energy.ballast.model.History;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.replay.Bursts;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** What happens to simulated homes: their load, sun and hot water, and the prices of their market. */
interface Surroundings {
    /** One home's mean power at some time. */
    record Demand(double loadKw, double pvKw, double hotWaterKw) {}

    Demand demand(Site.Home home, Instant time);

    /** The heat that runs from its taps at a time. An hour's hot water comes within a few minutes of it. */
    default double tapKw(Site.Home home, Instant time) {
        Instant hour = time.truncatedTo(ChronoUnit.HOURS);
        return Bursts.kw(
                home.id(),
                new Timeline.Interval(
                        hour, hour.plusSeconds(3600), demand(home, hour).hotWaterKw()),
                time);
    }

    /** The prices of the intervals that begin in a range. */
    Timeline prices(Instant from, Instant to);

    /** The hourly history that a gateway would have measured in a range. */
    default History history(Site site, Instant from, Instant to) {
        TimeGrid hours = TimeGrid.between(from, to, 60);
        Map<String, History.Home> homes = new LinkedHashMap<>();
        for (Site.Home home : site.homes()) {
            List<Demand> demands = IntStream.range(0, hours.steps())
                    .mapToObj(hour -> demand(home, hours.startOf(hour)))
                    .toList();
            Function<ToDoubleFunction<Demand>, Timeline> column = quantity -> Timeline.of(
                    hours, Series.of(demands.stream().mapToDouble(quantity).toArray()));
            homes.put(
                    home.id(),
                    new History.Home(
                            column.apply(Demand::loadKw),
                            column.apply(Demand::pvKw),
                            column.apply(Demand::hotWaterKw)));
        }
        return new History(homes);
    }
}
