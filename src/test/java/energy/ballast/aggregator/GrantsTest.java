package energy.ballast.aggregator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.fleet.Offer;
import energy.ballast.fleet.StepLimits;
import energy.ballast.model.GridLimits;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GrantsTest {
    private static final Instant NOW = Instant.parse("2026-03-01T00:00:00Z");
    private static final TimeGrid GRID = new TimeGrid(NOW, 60, 1);

    private record Letter(int gateway, int id, StepLimits limits) {}

    @Test
    void elementsGetAllTheirPowerOrNoneAndTheRestIsShared() {
        double[][] wantsKw = {{0.5, 2.5, 2.5, 2.5}, {0.5, 2.5, 2.5, 2.5}, {0.5, 0, 0.5, 0.5}};
        double[] ownKw = {100, 100, 1};

        assertThat(Shares.of(3.5, wantsKw, ownKw, 0)).containsExactly(2.5, 0.5, 0.5);
        assertThat(Shares.of(3.5, wantsKw, ownKw, 1)).containsExactly(0.5, 2.5, 0.5);
        assertThat(Shares.of(11.5, wantsKw, ownKw, 0)).containsExactly(4.5, 4.5, 1);
        assertThat(Shares.of(0.75, wantsKw, ownKw, 0)).containsOnly(0.25);
    }

    /** Dispatches and answers are late, lost or repeated, and the aggregator forgets all but its file. */
    @Property(tries = 25, seed = "14")
    void theLimitsInForceNeverAddUpToMoreThanTheFleets(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        Path dir = Files.createTempDirectory("grants");
        GridLimits fleet = new GridLimits(Map.of(GridLimits.Kind.IMPORT, Timeline.of(GRID, Series.of(10))));
        Grants grants = new Grants(dir);
        List<Letter> down = new ArrayList<>();
        Letter[] inForce = new Letter[4];
        Letter[] lastSent = new Letter[4];
        double mostKw = 0;
        for (int id = 0; id < 30; id++) {
            List<Grants.Claim> claims = IntStream.range(0, 4)
                    .mapToObj(at -> new Grants.Claim("g" + at, random.nextInt(5) > 0, 100, 100))
                    .toList();
            List<Grants.Next> next = grants.divide(claims, GRID, fleet, (gateway, kind, step) ->
                    new double[] {random.nextDouble(), 0, 9 * random.nextDouble(), 0});
            for (int at = 0; at < 4; at++) {
                grants.offer("g" + at, next.get(at).limits());
                lastSent[at] = new Letter(at, id, next.get(at).limits());
                down.add(lastSent[at]);
            }
            if (random.nextInt(8) == 0) {
                grants.store();
                grants = new Grants(dir);
                Arrays.fill(lastSent, null);
            }
            for (int delivery = 0; delivery < 5; delivery++) {
                Letter letter = down.get(Math.max(0, down.size() - 1 - random.nextInt(8)));
                int at = letter.gateway();
                inForce[at] = inForce[at] == null || inForce[at].id() < letter.id() ? letter : inForce[at];
                if (inForce[at].equals(lastSent[at]) && random.nextInt(4) > 0) {
                    grants.confirm("g" + at, inForce[at].limits());
                }
                double sumKw = Arrays.stream(inForce)
                        .filter(Objects::nonNull)
                        .mapToDouble(one -> one.limits().kw(GridLimits.Kind.IMPORT, NOW))
                        .sum();
                assertThat(sumKw).isLessThanOrEqualTo(10 + 1e-9);
                mostKw = Math.max(mostKw, sumKw);
            }
        }
        assertThat(mostKw).isGreaterThan(7);
        Files.deleteIfExists(dir.resolve("grants.jsonl"));
        Files.delete(dir);
    }

    @Test
    void aSilentGatewayIsCountedBeyondAShorterHorizon(@TempDir Path dir) {
        TimeGrid two = new TimeGrid(NOW, 60, 2);
        Grants grants = new Grants(dir);
        grants.confirm("silent", imports(two, 8, 8));
        grants.offer("silent", imports(GRID, 8));

        assertThat(besideASilentOne(grants, two)).isEqualTo(Series.of(2, 2));
    }

    @Test
    void aSilentGatewayIsCountedWithItsHighestQuarterOfAnHour(@TempDir Path dir) {
        Grants grants = new Grants(dir);
        grants.confirm("silent", imports(new TimeGrid(NOW, 15, 4), 1, 1, 7, 1));

        assertThat(besideASilentOne(grants, GRID)).isEqualTo(Series.of(3));
    }

    private static StepLimits imports(TimeGrid grid, double... kw) {
        return new StepLimits(grid, Map.of(GridLimits.Kind.IMPORT, Series.of(kw)));
    }

    /** What a gateway that wants all of 10 kW is given. */
    private static Series besideASilentOne(Grants grants, TimeGrid grid) {
        return grants.divide(
                        List.of(new Grants.Claim("eager", true, 100, 100), new Grants.Claim("silent", false, 100, 100)),
                        grid,
                        new GridLimits(
                                Map.of(GridLimits.Kind.IMPORT, Timeline.of(grid, Series.constant(grid.steps(), 10)))),
                        (gateway, kind, step) -> new double[] {0, 0, gateway.equals("eager") ? 10 : 0, 0})
                .get(0)
                .limits()
                .byKind()
                .get(GridLimits.Kind.IMPORT);
    }

    @Test
    void theFleetsIntervalIsLearntFromItsErrors() {
        PlanningCase.Home home = new PlanningCase.Home(
                "h", Quantiles.of(Series.of(0), Series.of(1), Series.of(2)), null, null, null, false);
        FleetLoad load = new FleetLoad(Timeline.EMPTY);
        List<PlanningCase.Home> fleet = Collections.nCopies(100, home);
        assertThat(load.of(fleet, 1).high().get(0)).isBetween(140.0, 150.0);

        for (int hour = 0; hour <= 101; hour++) {
            Instant now = NOW.plusSeconds(3600L * hour);
            load.turnTo(now);
            load.observe(new Offer(now, 0, new TimeGrid(now, 60, 1), 1, 1, fleet), now, 100 + hour / 5.0);
        }

        assertThat(load.of(fleet, 1).low().get(0)).isCloseTo(102, within(1e-6));
        assertThat(load.of(fleet, 1).high().get(0)).isCloseTo(118, within(1e-6));
    }

    @Test
    void theLimitsOfTenThousandGatewaysInQuarterHoursOutliveARestart(@TempDir Path dir) throws IOException {
        TimeGrid quarters = new TimeGrid(NOW, 15, 140);
        Series kw = Series.generate(quarters.steps(), step -> step % 7);
        StepLimits limits = new StepLimits(quarters, Map.of(GridLimits.Kind.IMPORT, kw, GridLimits.Kind.EXPORT, kw));
        Grants grants = new Grants(dir);
        IntStream.range(0, 10_000).forEach(at -> grants.offer("g" + at, limits));

        grants.store();

        assertThat(new Grants(dir).gateways()).hasSize(10_000);
    }
}
