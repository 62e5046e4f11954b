package energy.ballast.feed;

import energy.ballast.config.BiddingZone;
import energy.ballast.format.BadInputException;
import energy.ballast.format.Remedy;
import energy.ballast.format.Spelling;
import java.util.Collection;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** Picks a bidding zone among those that a file has. */
final class Zones {
    /** A command for each of more zones would bury the message. */
    private static final int MAX_OFFERED = 4;

    private Zones() {}

    /** The one of the names that is wanted. With no wish there must be only one. */
    static String choose(String source, Collection<String> names, @Nullable String wanted) {
        return choose(source, names, wanted, BiddingZone::isCalled);
    }

    static String choose(
            String source, Collection<String> names, @Nullable String wanted, BiPredicate<BiddingZone, String> fits) {
        BiddingZone zone = wanted == null ? null : BiddingZone.of(wanted);
        List<String> fitting = names.stream()
                .filter(name -> zone == null || fits.test(zone, name))
                .toList();
        if (fitting.size() == 1) {
            return fitting.get(0);
        }
        String offered = Spelling.list((fitting.isEmpty() ? names : fitting)
                .stream().map(name -> BiddingZone.of(label(name)).code()).toList());
        List<Remedy> choices = names.stream()
                .map(name -> BiddingZone.of(label(name)).code())
                .filter(code -> wanted == null && names.size() <= MAX_OFFERED)
                .map(code -> Remedy.of("the zone is " + Spelling.quote(code), "--zone=" + code))
                .toList();
        throw new BadInputException(source
                        + (wanted != null && fitting.isEmpty()
                                ? ": has no prices for the zone " + Spelling.quote(wanted) + ", only for " + offered
                                : ": has prices for " + offered
                                        + "; choose one with --zone, or with prices.zone in the site file"))
                .with(choices);
    }

    /** What stands before the unit in a column's name, as in SMARD's {@code Belgien [€/MWh] Originalauflösungen}. */
    static String label(String name) {
        int unit = name.indexOf(" [");
        return unit < 0 ? name : name.substring(0, unit);
    }
}
