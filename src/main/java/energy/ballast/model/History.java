package energy.ballast.model;

import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** What was measured, by home id. Load leaves out the battery and the water heater. */
public record History(Map<String, Home> homes) {
    public static final History EMPTY = new History(Map.of());

    /** One home's past; {@code hotWaterKw} is the heat drawn from its tank. */
    public record Home(Timeline loadKw, Timeline pvKw, Timeline hotWaterKw) {
        public static final Home EMPTY = new Home(Timeline.EMPTY, Timeline.EMPTY, Timeline.EMPTY);
    }

    public History {
        homes = Collections.unmodifiableMap(new LinkedHashMap<>(homes));
    }

    public Home home(String id) {
        return homes.getOrDefault(id, Home.EMPTY);
    }

    /** How many values it holds. */
    @Internal
    public long size() {
        return homes.values().stream()
                .mapToLong(home -> (long) home.loadKw().size()
                        + home.pvKw().size()
                        + home.hotWaterKw().size())
                .sum();
    }

    public History before(Instant time) {
        return map(timeline -> timeline.before(time));
    }

    public History since(Instant time) {
        return map(timeline -> timeline.since(time));
    }

    /** This history and then a later one, which must begin where this has ended. */
    @Internal
    public History followedBy(History later) {
        Set<String> ids = new LinkedHashSet<>(homes.keySet());
        ids.addAll(later.homes.keySet());
        Map<String, Home> joined = new LinkedHashMap<>();
        Timeline previous = Timeline.EMPTY;
        for (String id : ids) {
            // Most series have the same times, which would otherwise take two thirds of the memory.
            Timeline loadKw =
                    home(id).loadKw().followedBy(later.home(id).loadKw()).compactLike(previous);
            previous = loadKw.isEmpty() ? previous : loadKw;
            joined.put(
                    id,
                    new Home(
                            loadKw,
                            home(id).pvKw().followedBy(later.home(id).pvKw()).compactLike(previous),
                            home(id).hotWaterKw()
                                    .followedBy(later.home(id).hotWaterKw())
                                    .compactLike(previous)));
        }
        return new History(joined);
    }

    private History map(UnaryOperator<Timeline> cut) {
        Map<String, Home> kept = new LinkedHashMap<>();
        homes.forEach((id, home) ->
                kept.put(id, new Home(cut.apply(home.loadKw()), cut.apply(home.pvKw()), cut.apply(home.hotWaterKw()))));
        return new History(kept);
    }
}
