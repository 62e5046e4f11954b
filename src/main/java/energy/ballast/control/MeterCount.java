package energy.ballast.control;

import energy.ballast.model.Durations;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Site;
import energy.ballast.model.Tariff;
import energy.ballast.model.TimeGrid;
import energy.ballast.policy.Terms;
import java.time.Instant;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** Counts what a tariff's peak charge and its netting depend on, and says what that leaves of them. */
final class MeterCount {

    /** Control aims this far below the peak. Otherwise each small overshoot would become the next one's allowance. */
    private static final double PEAK_MARGIN_KW = 0.1;

    private MeterCount() {}

    static boolean matters(Tariff tariff) {
        return tariff.peak() != null || tariff.nettingMinutes() > 0;
    }

    /** The count up to a tick, whose reading stands for the time since the last. Time that was not watched is taken to have used its whole allowance. */
    static HomeMemory.Metered next(
            HomeMemory.@Nullable Metered last, double gridKw, Tariff tariff, ZoneId zone, Tick tick) {
        Instant now = tick.now();
        Instant quarter = Durations.quarterStart(now);
        HomeMemory.Metered count = last == null || last.time().isAfter(now)
                ? new HomeMemory.Metered(quarter, last == null ? 0 : last.peakKwIn(now, zone), 0, 0)
                : last;
        boolean watched = count.equals(last)
                && !count.time().plus(tick.length().multipliedBy(3)).isBefore(now);
        double importKw = watched ? Math.max(0, gridKw) : allowanceKw(count, tariff, zone, now);
        double nettedKw = watched ? gridKw : 0;
        Instant firstEnd = Durations.quarterEnd(count.time());
        double peakKw = count.peakKwIn(now, zone);
        double quarterKwh = count.quarterImportKwh() + importKw * Durations.hours(count.time(), now);
        if (!now.isBefore(firstEnd)) {
            // Only what was measured can raise the peak.
            double endedKwh =
                    count.quarterImportKwh() + (watched ? importKw * Durations.hours(count.time(), firstEnd) : 0);
            peakKw = new HomeMemory.Metered(
                            count.time(), Math.max(count.peakKw(), endedKwh / Durations.QUARTER_HOURS), 0, 0)
                    .peakKwIn(now, zone);
            quarterKwh = importKw * Durations.hours(quarter, now);
        }
        Instant nettedSince =
                tariff.nettingMinutes() == 0 ? now : TimeGrid.stepStart(now, zone, tariff.nettingMinutes());
        double nettedKwh = count.time().isBefore(nettedSince)
                ? nettedKw * Durations.hours(nettedSince, now)
                : count.nettedKwh() + nettedKw * Durations.hours(count.time(), now);
        return new HomeMemory.Metered(now, peakKw, quarterKwh, nettedKwh);
    }

    /** A step's terms for what is left of the present quarter-hour. */
    static Terms terms(Terms step, HomeMemory.@Nullable Metered count, Site site, Site.Home home, Tick tick) {
        Tariff tariff = site.tariffOf(home);
        if (tariff == null || count == null || !count.time().equals(tick.now())) {
            return step;
        }
        Terms netted = step.withNetted(count.nettedKwh());
        if (tariff.peak() == null) {
            return netted;
        }
        double leftHours = Math.max(tick.hours(), Durations.hours(tick.now(), Durations.quarterEnd(tick.now())));
        double allowedKwh =
                Durations.QUARTER_HOURS * (allowanceKw(count, tariff, site.zone(), tick.now()) - PEAK_MARGIN_KW);
        return netted.withPeak(
                Math.max(0, allowedKwh - count.quarterImportKwh()) / leftHours,
                tariff.peak().perKwMonth() * leftHours / Durations.QUARTER_HOURS);
    }

    private static double allowanceKw(HomeMemory.Metered count, Tariff tariff, ZoneId zone, Instant now) {
        return tariff.peak() == null ? 0 : Math.max(tariff.peak().freeKw(), count.peakKwIn(now, zone));
    }
}
