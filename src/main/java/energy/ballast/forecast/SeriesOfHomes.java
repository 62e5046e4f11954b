package energy.ballast.forecast;

import energy.ballast.model.History;
import energy.ballast.model.Site;
import energy.ballast.model.Timeline;
import energy.ballast.risk.Distribution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One quantity, load or PV, of the homes that have enough history of it: a model for each, and one for their total.
 * The total is learnt as a series of its own, because adding up the homes' quantiles would assume that all err together.
 */
final class SeriesOfHomes {
    /** Fits a model to each of several series. */
    interface Learner {
        List<SeriesModel> fit(Hours hours, List<double[]> seriesKw);
    }

    /** Deciles by hour, for each home that is learnt and for their sum. */
    record Prediction(Map<String, double[][]> byHome, List<double[]> total) {}

    private record Member(String id, PlausibleHours plausible) {}

    private final Function<History.Home, Timeline> quantity;
    private final List<Member> members = new ArrayList<>();
    private final List<SeriesModel> models;
    private final int quorum;
    private final @Nullable SeriesModel total;

    /** {@code headroomKw} is how far a home may believably exceed its past; see {@link PlausibleHours}. */
    SeriesOfHomes(
            Site site,
            History history,
            Hours past,
            Function<History.Home, Timeline> quantity,
            ToDoubleFunction<Site.Home> headroomKw,
            Learner learner) {
        this.quantity = quantity;
        List<double[]> seriesKw = new ArrayList<>();
        for (Site.Home home : site.homes()) {
            double[] measuredKw = past.means(quantity.apply(history.home(home.id())));
            PlausibleHours plausible = PlausibleHours.of(measuredKw, headroomKw.applyAsDouble(home));
            double[] kw = plausible.clean(measuredKw);
            if (PlausibleHours.isEnough(kw)) {
                members.add(new Member(home.id(), plausible));
                seriesKw.add(kw);
            }
        }
        models = seriesKw.isEmpty() ? List.of() : learner.fit(past, seriesKw);
        quorum = quorum(seriesKw, past.count());
        total = models.size() < 2
                ? null
                : learner.fit(past, List.of(sum(past, seriesKw, past.count()))).get(0);
    }

    /** Half as many homes as are usually heard. With fewer, the total would be mostly stand-ins, and too smooth. */
    private static int quorum(List<double[]> seriesKw, int hours) {
        double[] heard = IntStream.range(0, hours)
                .mapToDouble(hour -> heard(seriesKw, hour))
                .filter(homes -> homes > 0)
                .toArray();
        return heard.length == 0 ? 1 : (int) Math.ceil(Distribution.of(heard).quantile(0.5) / 2);
    }

    private static int heard(List<double[]> seriesKw, int hour) {
        int heard = 0;
        for (double[] kw : seriesKw) {
            heard += Double.isNaN(kw[hour]) ? 0 : 1;
        }
        return heard;
    }

    /** In a large fleet some home is always silent, so its usual value stands in. */
    private double[] sum(Hours hours, List<double[]> seriesKw, int count) {
        double[] sum = new double[count];
        Arrays.setAll(sum, hour -> heard(seriesKw, hour) >= quorum ? 0 : Double.NaN);
        for (int member = 0; member < seriesKw.size(); member++) {
            double[] kw = seriesKw.get(member);
            for (int hour = 0; hour < count; hour++) {
                sum[hour] += Double.isNaN(kw[hour]) ? models.get(member).usualKw(hours, hour) : kw[hour];
            }
        }
        return sum;
    }

    /** Forecasts the hours from {@code first} on, knowing only those before it. */
    Prediction predict(History history, Hours hours, int first) {
        Map<String, double[][]> byHome = new HashMap<>();
        List<double[]> freshKw = new ArrayList<>();
        for (int index = 0; index < members.size(); index++) {
            Member member = members.get(index);
            Timeline known = quantity.apply(history.home(member.id()))
                    .before(hours.grid().startOf(first));
            freshKw.add(member.plausible().clean(hours.means(known)));
            byHome.put(member.id(), models.get(index).predict(hours, freshKw.get(index), first));
        }
        // Without a model of the total there is one home, which is its own total, or none.
        double[][] totalKw = total != null
                ? total.predict(hours, sum(hours, freshKw, first), first)
                : byHome.values().stream().findAny().orElseGet(() -> new double[hours.count() - first][Deciles.COUNT]);
        return new Prediction(byHome, List.of(totalKw));
    }
}
