package energy.ballast.aggregator;

import energy.ballast.daemon.Records;
import energy.ballast.feed.CsvWriter;
import energy.ballast.feed.DecimalMark;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.store.Store;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;

/** What the fleet has bid: each day's first plan, which re-plans do not change. It is stored, and written as a file for a trader. */
final class Bids {
    private static final Duration KEPT = Duration.ofDays(2);

    private final Store store;
    private final Path folder;
    private final ZoneId zone;
    private volatile Timeline bidKw;

    Bids(Store store, Path dataDir, ZoneId zone, Instant now) {
        this.store = store;
        this.zone = zone;
        folder = dataDir.resolve("bids");
        bidKw = Records.read(
                "the stored bids", () -> store.read(Store.FleetSeries.BID_KW, now.minus(KEPT)), Timeline.EMPTY);
    }

    Timeline kw() {
        return bidKw;
    }

    /** Takes as the bid whatever of a plan's first day has none yet. */
    synchronized void take(ActivePlan plan) {
        TimeGrid grid = plan.time();
        LocalDate day = LocalDate.ofInstant(grid.start(), zone);
        TimeGrid whole = TimeGrid.day(day, zone, grid.stepMinutes());
        Timeline planned = Timeline.of(grid, plan.plan().bidKwh().map(kwh -> kwh / grid.stepHours()))
                .before(whole.end());
        if (bidKw.mean(grid.start(), whole.end()).isPresent()) {
            return;
        }
        bidKw = planned.updatedBy(bidKw.since(plan.madeAt().minus(KEPT)));
        Timeline ofDay = bidKw.since(whole.start()).before(whole.end());
        Records.write("the bid", () -> store.write(Store.FleetSeries.BID_KW, ofDay));
        Records.write("the bid's file", () -> {
            StringBuilder text = new StringBuilder();
            new CsvWriter(text, DecimalMark.POINT).bid(ofDay);
            Path next = Files.writeString(Files.createDirectories(folder).resolve(".new"), text);
            Files.move(next, folder.resolve(day + ".csv"), StandardCopyOption.ATOMIC_MOVE);
        });
    }
}
