package energy.ballast.planning;

import energy.ballast.model.TimeGrid;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What one solve leaves for a related one: its multipliers by the time they apply to, and its plan. */
final class WarmStart {
    private final TimeGrid time;
    private final Map<Place, Double> multipliers = new HashMap<>();
    private final List<Class<?>> storeKinds;
    private final Candidate plan;

    private record Place(ExchangeCost.Kind kind, int sign, Instant start) {
        static Place of(ExchangeCost.Hinge hinge, TimeGrid time) {
            return new Place(hinge.kind(), hinge.sign(), time.startOf(hinge.step()));
        }
    }

    WarmStart(TimeGrid time, Problem problem, Search search) {
        this.time = time;
        storeKinds = kinds(problem);
        plan = search.best();
        double[] found = search.root().multipliers();
        for (int k = 0; k < found.length; k++) {
            multipliers.put(Place.of(problem.site().hinges.get(k), time), found[k]);
        }
    }

    /** A search that starts from the old multipliers where they apply and, on the same steps, from the old plan too. */
    Search search(TimeGrid next, Problem problem, Gap gap, Effort effort) {
        ExchangeCost site = problem.site();
        double[] start = site.multipliersAt(site.loadKwh);
        for (int k = 0; k < start.length; k++) {
            ExchangeCost.Hinge hinge = site.hinges.get(k);
            start[k] = multipliers.getOrDefault(Place.of(hinge, next), start[k]);
        }
        Search search = new Search(problem, gap, effort, new TrustRegion(site, site.admissible(start)));
        if (next.equals(time) && storeKinds.equals(kinds(problem)) && sameShape(search.best(), problem)) {
            search.offer(problem.following(plan::levelKwh));
        }
        return search;
    }

    private boolean sameShape(Candidate other, Problem problem) {
        return IntStream.range(0, problem.stores().size())
                .allMatch(device -> plan.levelKwh(device).length == other.levelKwh(device).length);
    }

    private static List<Class<?>> kinds(Problem problem) {
        return problem.stores().stream().<Class<?>>map(Object::getClass).toList();
    }
}
