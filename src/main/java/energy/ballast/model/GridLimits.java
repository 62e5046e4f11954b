package energy.ballast.model;

import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Limits on a site's exchange that hold for a time: an operator's, or its share of a fleet's. Each is in kW, and never negative. */
@Internal
public record GridLimits(Map<Kind, Timeline> byKind) {
    public static final GridLimits NONE = new GridLimits(Map.of());

    /** What is limited: the whole exchange, or only what the controlled devices add to it. */
    @Internal
    public enum Kind {
        IMPORT,
        EXPORT,
        DEVICES_IMPORT,
        DEVICES_EXPORT;

        /** Its name in messages and files. */
        public String key() {
            return name().toLowerCase(Locale.ROOT) + "_limit_kw";
        }
    }

    public GridLimits {
        Map<Kind, Timeline> kept = new EnumMap<>(Kind.class);
        kept.putAll(byKind);
        kept.values().removeIf(Timeline::isEmpty);
        byKind = Collections.unmodifiableMap(kept);
    }

    public static GridLimits of(Function<Kind, Timeline> limit) {
        return new GridLimits(Arrays.stream(Kind.values()).collect(Collectors.toMap(kind -> kind, limit)));
    }

    public Timeline of(Kind kind) {
        return byKind.getOrDefault(kind, Timeline.EMPTY);
    }

    /** The strictest between two times; infinite if there is none. */
    public double leastKw(Kind kind, Instant from, Instant to) {
        double leastKw = Double.POSITIVE_INFINITY;
        Timeline rest = of(kind).since(from);
        for (int at = 0; at < rest.size() && rest.get(at).start().isBefore(to); at++) {
            leastKw = Math.min(leastKw, rest.get(at).value());
        }
        return leastKw;
    }

    /** The most that a site may import between two times, if it draws {@code baseKw} without its devices. */
    public double importKw(Instant from, Instant to, double baseKw) {
        return Math.min(leastKw(Kind.IMPORT, from, to), leastKw(Kind.DEVICES_IMPORT, from, to) + Math.max(0, baseKw));
    }

    public double exportKw(Instant from, Instant to, double baseKw) {
        return Math.min(leastKw(Kind.EXPORT, from, to), leastKw(Kind.DEVICES_EXPORT, from, to) + Math.max(0, -baseKw));
    }

    /** A market with these limits besides its own. {@code baseKw} is the likely exchange without the devices. */
    public Market appliedTo(Market market, TimeGrid grid, Series baseKw) {
        return byKind.isEmpty()
                ? market
                : market.withLimits(
                        Series.generate(
                                grid.steps(),
                                step -> Math.min(
                                        market.importLimitKw(step),
                                        importKw(grid.startOf(step), grid.startOf(step + 1), baseKw.get(step)))),
                        Series.generate(
                                grid.steps(),
                                step -> Math.min(
                                        market.exportLimitKw(step),
                                        exportKw(grid.startOf(step), grid.startOf(step + 1), baseKw.get(step)))));
    }

    /** With newer limits in the place of these, wherever they have one. */
    public GridLimits updatedBy(GridLimits newer) {
        return of(kind -> of(kind).updatedBy(newer.of(kind)));
    }

    /** With the stricter of the two at each time. */
    public GridLimits and(GridLimits other) {
        return of(kind -> {
            List<Instant> edges = Stream.of(this, other)
                    .flatMap(limits -> limits.of(kind).intervals().stream())
                    .flatMap(limit -> Stream.of(limit.start(), limit.end()))
                    .distinct()
                    .sorted()
                    .toList();
            Timeline.Builder both = new Timeline.Builder();
            for (int at = 1; at < edges.size(); at++) {
                double kw = Math.min(
                        leastKw(kind, edges.get(at - 1), edges.get(at)),
                        other.leastKw(kind, edges.get(at - 1), edges.get(at)));
                if (Double.isFinite(kw)) {
                    both.add(edges.get(at - 1), edges.get(at), kw);
                }
            }
            return both.build();
        });
    }

    /** Those that have not ended. */
    public GridLimits since(Instant time) {
        return of(kind -> of(kind).since(time));
    }
}
