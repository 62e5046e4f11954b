package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.feed.HistoryFolder;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Saving;
import energy.ballast.model.Site;
import energy.ballast.model.Weather;
import energy.ballast.store.Store;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.util.Locale;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The saving that a daemon records, against the backtest of the same month. */
class SavingsIT {
    @TempDir
    Path dir;

    @Test
    void theyAgreeWithinOneTwentieth() throws Exception {
        Site site = DemoScene.synthetic(1).site();
        LocalDate first = LocalDate.parse("2026-03-01");
        LocalDate last = LocalDate.parse("2026-03-31");
        Instant start = first.atStartOfDay(site.zone()).toInstant();
        Instant past = start.minus(Duration.ofDays(28));
        Instant end = last.plusDays(3).atStartOfDay(site.zone()).toInstant();
        Surroundings synthetic = new SyntheticSurroundings(site);
        HistoryFolder folder =
                new HistoryFolder(synthetic.history(site, past, end), synthetic.prices(past, end), Weather.NONE);
        try (Store store = Store.open(dir)) {
            store.importAll(folder.history().before(start), folder.prices().before(start), Weather.NONE);
        }
        Saving recorded;
        try (SiteRig rig =
                new SiteRig(dir, site, PlanningPolicy.DEFAULT, start, new RecordedSurroundings(folder, synthetic))) {
            rig.tick = Duration.ofMinutes(5);
            rig.publishPrices(folder.prices().before(start.plus(Duration.ofDays(1))));
            rig.start();
            while (rig.clock.now().isBefore(end.minus(Duration.ofHours(40)))) {
                rig.step();
                ZonedDateTime local = rig.clock.now().atZone(site.zone());
                if (local.toLocalTime().equals(LocalTime.of(13, 0))) {
                    rig.publishPrices(folder.prices()
                            .before(local.toLocalDate()
                                    .plusDays(2)
                                    .atStartOfDay(site.zone())
                                    .toInstant()));
                }
            }
            try (Store store = Store.openExisting(dir)) {
                recorded = store.savings().sums(first, last).get("home");
            }
        }
        Comparison replayed = new Backtest(
                        site,
                        PlanningPolicy.DEFAULT,
                        folder,
                        new Backtest.Options(first, last, Set.of(Strategy.ROBUST_WITH_REPLANNING), LocalTime.of(13, 0)))
                .run(() -> {});

        double gain = replayed.gain(replayed.scores().get(0));
        System.out.printf(
                Locale.ROOT,
                "recorded %.2f (battery %.2f, tank %.2f), backtest %.2f%n",
                recorded.measured().total(),
                recorded.measured().battery(),
                recorded.measured().tank(),
                gain);
        assertThat(recorded.hours()).isCloseTo(743, within(0.5));
        assertThat(recorded.measured().total()).isCloseTo(gain, within(0.05 * gain));
    }
}
