package energy.ballast.aggregator;

import energy.ballast.fleet.StepLimits;
import energy.ballast.format.Json;
import energy.ballast.format.Range;
import energy.ballast.model.GridLimits;
import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import energy.ballast.store.SideFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The limits that each gateway may be keeping to: the highest of the one that it last confirmed and of all that were sent
 * since. Their sum is kept within the fleet's, so a gateway gets more only after another has confirmed that it takes less.
 * One thread uses it.
 */
final class Grants {
    /** Shares are rounded down to this. */
    private static final double STEP_KW = 0.01;

    /** A gateway's next limits; {@code wanting} if it needs more than it can be given yet. */
    record Next(StepLimits limits, boolean wanting) {}

    /** A gateway as a division sees it. One that is not {@code heeding} keeps what it holds. */
    record Claim(String id, boolean heeding, double importLimitKw, double exportLimitKw) {}

    /** What a gateway wants of a limit in a step, as {@link Shares#wants} gives it. */
    interface Wants {
        double[] of(String gateway, GridLimits.Kind kind, int step);
    }

    private record Stored(String gateway, long lastId, StepLimits limits) {}

    private final SideFile file;
    private final Map<String, StepLimits> held = new HashMap<>();
    private long lastId;

    Grants(Path dataDir) {
        file = new SideFile(dataDir.resolve("grants.jsonl"));
        for (Stored one : file.readLines(line -> new Stored(
                line.get("id").text(), (long) line.get("last_id").number(Range.of(0, 9e15)), StepLimits.read(line)))) {
            lastId = one.lastId();
            held.put(one.gateway(), one.limits());
        }
    }

    Set<String> gateways() {
        return Set.copyOf(held.keySet());
    }

    /** Ids rise across restarts, even if the file is lost. */
    long nextId(Instant now) {
        lastId = Math.max(lastId + 1, now.toEpochMilli());
        return lastId;
    }

    /** As much of each gateway's due as is free. Gateways without a claim are forgotten. */
    List<Next> divide(List<Claim> claims, TimeGrid grid, GridLimits fleet, Wants wants) {
        held.keySet().retainAll(claims.stream().map(Claim::id).collect(Collectors.toSet()));
        boolean[] wanting = new boolean[claims.size()];
        Map<GridLimits.Kind, double[][]> byKind = new EnumMap<>(GridLimits.Kind.class);
        for (GridLimits.Kind kind : fleet.byKind().keySet()) {
            double[][] byStep = new double[grid.steps()][];
            Arrays.setAll(
                    byStep,
                    step -> divide(
                            claims,
                            kind,
                            grid,
                            step,
                            fleet.leastKw(kind, grid.startOf(step), grid.startOf(step + 1)),
                            id -> wants.of(id, kind, step),
                            wanting));
            byKind.put(kind, byStep);
        }
        return IntStream.range(0, claims.size())
                .mapToObj(at -> {
                    Map<GridLimits.Kind, Series> own = new EnumMap<>(GridLimits.Kind.class);
                    byKind.forEach(
                            (kind, byStep) -> own.put(kind, Series.generate(grid.steps(), step -> byStep[step][at])));
                    return new Next(new StepLimits(grid, own), wanting[at]);
                })
                .toList();
    }

    private double[] divide(
            List<Claim> claims,
            GridLimits.Kind kind,
            TimeGrid grid,
            int step,
            double limitKw,
            Function<String, double[]> wants,
            boolean[] wanting) {
        int count = claims.size();
        double[] nextKw = new double[count];
        if (Double.isInfinite(limitKw)) {
            Arrays.fill(nextKw, limitKw);
            return nextKw;
        }
        boolean imports = kind == GridLimits.Kind.IMPORT || kind == GridLimits.Kind.DEVICES_IMPORT;
        double[] heldKw = new double[count];
        double[] ownKw = new double[count];
        double[][] wantsKw = new double[count][];
        boolean[] fixed = new boolean[count];
        double fixedKw = 0;
        for (int at = 0; at < count; at++) {
            Claim claim = claims.get(at);
            double kw = heldKw(claim.id(), kind, grid, step);
            heldKw[at] = Double.isFinite(kw) ? kw : 0;
            fixed[at] = !claim.heeding() && Double.isFinite(kw);
            fixedKw += fixed[at] ? kw : 0;
            ownKw[at] = fixed[at] ? 0 : imports ? claim.importLimitKw() : claim.exportLimitKw();
            wantsKw[at] = wants.apply(claim.id());
        }
        double[] dueKw = Shares.of(
                Math.max(0, limitKw - fixedKw),
                wantsKw,
                ownKw,
                (int) (grid.startOf(step).getEpochSecond() / 900 % 10_007) * 7919);
        double raisesKw = IntStream.range(0, count)
                .mapToDouble(at -> Math.max(0, dueKw[at] - heldKw[at]))
                .sum();
        double free = Math.max(0, Math.min(1, (limitKw - Series.of(heldKw).sum()) / Math.max(1e-9, raisesKw)));
        for (int at = 0; at < count; at++) {
            double kw = fixed[at]
                    ? heldKw[at]
                    : Math.min(dueKw[at], heldKw[at] + free * Math.max(0, dueKw[at] - heldKw[at]));
            nextKw[at] = Math.floor(kw / STEP_KW + 1e-7) / Math.rint(1 / STEP_KW);
            wanting[at] |=
                    kw < Math.min(dueKw[at], Arrays.stream(wantsKw[at]).max().orElse(0)) - 2 * STEP_KW;
        }
        return nextKw;
    }

    private double heldKw(String gateway, GridLimits.Kind kind, TimeGrid grid, int step) {
        StepLimits limits = held.get(gateway);
        return limits == null ? Double.POSITIVE_INFINITY : limits.highestKw(kind, grid, step);
    }

    /** Notes limits that are about to be sent. The gateway may never hear of them, so those that it had go on counting. */
    void offer(String gateway, StepLimits sent) {
        held.merge(gateway, sent, StepLimits::orLater);
    }

    /** A gateway has confirmed the last limits that were sent to it. */
    void confirm(String gateway, StepLimits limits) {
        held.put(gateway, limits);
    }

    /** Must succeed before a higher limit goes out, or a crash would forget that it did. */
    void store() throws IOException {
        file.write(held.entrySet().stream()
                .map(one -> Json.text(json ->
                        one.getValue().write(json.put("id", one.getKey()).put("last_id", lastId))))
                .collect(Collectors.joining("\n")));
    }
}
