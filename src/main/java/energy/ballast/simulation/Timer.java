package energy.ballast.simulation;

import energy.ballast.model.Site;
import energy.ballast.model.Tariff;
import energy.ballast.replay.SimulatedHome;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.DoubleSummaryStatistics;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The plain timer that a tank would have without a gateway. It also heats whenever the upper water has gone lukewarm. */
final class Timer {
    /** Late in the night, and around noon. */
    private static final Set<Integer> USUAL_HOURS = Set.of(3, 4, 11, 12, 13, 14, 15);

    private static final double GUARD_PERCENT = 70;
    private static final double GUARD_C = 45;

    private Timer() {}

    static boolean supplies(Site site, SimulatedHome home, Instant now) {
        return isDue(site, home.home(), now)
                || Objects.requireNonNull(home.tank()).temperatureC(GUARD_PERCENT) < GUARD_C;
    }

    /** On fixed rates that differ through the day, it is set to the cheapest. */
    private static boolean isDue(Site site, Site.Home home, Instant now) {
        Tariff tariff = site.tariffOf(home);
        LocalDateTime local = LocalDateTime.ofInstant(now, site.zone());
        if (tariff != null && tariff.buy().allTerms().allMatch(terms -> terms.spot() == 0)) {
            ToDoubleFunction<LocalDateTime> price =
                    time -> tariff.buy().at(time, tariff.holidays()).add();
            DoubleSummaryStatistics day = IntStream.range(0, 24)
                    .mapToDouble(hour -> price.applyAsDouble(local.withHour(hour)))
                    .summaryStatistics();
            if (day.getMin() < day.getMax()) {
                return price.applyAsDouble(local) <= day.getMin();
            }
        }
        return USUAL_HOURS.contains(local.getHour());
    }
}
