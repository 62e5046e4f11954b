package energy.ballast.simulation;

import energy.ballast.feed.HistoryFolder;
import energy.ballast.model.History;
import energy.ballast.model.Site;
import energy.ballast.model.Timeline;
import energy.ballast.replay.Bursts;
import java.time.Instant;
import java.util.function.Predicate;

/** A history folder played back. Where it has a gap, synthetic values stand in, since a simulated home needs some. */
final class RecordedSurroundings implements Surroundings {
    private final HistoryFolder folder;
    private final Surroundings standIn;

    RecordedSurroundings(HistoryFolder folder, Surroundings standIn) {
        this.folder = folder;
        this.standIn = standIn;
    }

    @Override
    public Demand demand(Site.Home home, Instant time) {
        History.Home recorded = folder.history().home(home.id());
        Demand invented = standIn.demand(home, time);
        return new Demand(
                recorded.loadKw().at(time).orElse(invented.loadKw()),
                recorded.pvKw().at(time).orElse(invented.pvKw()),
                recorded.hotWaterKw().at(time).orElse(invented.hotWaterKw()));
    }

    @Override
    public double tapKw(Site.Home home, Instant time) {
        Timeline recorded = folder.history().home(home.id()).hotWaterKw();
        return recorded.at(time).isPresent() ? Bursts.kw(home.id(), recorded, time) : standIn.tapKw(home, time);
    }

    @Override
    public Timeline prices(Instant from, Instant to) {
        return standIn.prices(from, to).updatedBy(folder.prices().since(from).before(to));
    }

    /** Whether the folder has every value that a site needs in a range. */
    boolean covers(Site site, Instant from, Instant to) {
        Predicate<Timeline> whole = timeline -> timeline.mean(from, to).isPresent();
        return whole.test(folder.prices())
                && site.homes().stream().allMatch(home -> {
                    History.Home recorded = folder.history().home(home.id());
                    return whole.test(recorded.loadKw())
                            && (home.pvKwp() == 0 || whole.test(recorded.pvKw()))
                            && (home.waterHeater() == null || whole.test(recorded.hotWaterKw()));
                });
    }
}
