package energy.ballast.control;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.ImportFee;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Market;
import energy.ballast.model.PvCommand;
import energy.ballast.model.Reading;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An inverter that limits its output, in a closed loop with readings that lag. The sun could give 8 kW. */
class PvLoopTest {
    private static final Duration TICK = Duration.ofSeconds(10);
    private static final Site SITE = new Site(
            "s",
            ZoneOffset.UTC,
            0,
            0,
            new Site.Grid(100, 100, ImportFee.flat(0)),
            List.of(new Site.Home(
                    "h",
                    8,
                    null,
                    true,
                    null,
                    null,
                    new Site.Pv(true, false),
                    new Site.Contract(null, Double.POSITIVE_INFINITY, 3))));

    private final ManualTime time = new ManualTime(Bench.START);
    private final SiteControl control = new SiteControl(SITE, Map.of());
    private final List<Double> pvKw = new ArrayList<>(List.of(8.0));
    private final List<Double> gridKw = new ArrayList<>(List.of(-7.0));
    private int meterLag;
    private int pvLag;

    /** The true exchange after each of some ticks. */
    private List<Double> run(int ticks, double loadKw, double price) {
        ActivePlan flat = Plans.flat(SITE, Bench.START, 2, 0, 0, 55, 0);
        Market market = new Market(
                Market.Prices.published(Series.constant(2, price)), 100, 100, Series.constant(2, 0.2), null, null);
        ActivePlan plan = new ActivePlan(flat.madeAt(), flat.planningCase().withMarket(market), flat.plan());
        for (int tick = 0; tick < ticks; tick++) {
            Tick.Home input = new Tick.Home(
                    null,
                    null,
                    new Reading.OfMeter(time.uptime(), late(gridKw, meterLag), null),
                    Tick.Access.NONE,
                    Tick.Access.NONE,
                    Tick.Overrides.NONE,
                    Set.of(),
                    new Reading.OfPv(time.uptime(), late(pvKw, pvLag)),
                    Tick.Access.CONTROL);
            PvCommand command = control.step(new Tick(time.now(), time.uptime(), TICK, true, plan, List.of(input)))
                    .commands()
                    .get(0)
                    .pv()
                    .command();
            pvKw.add(Math.min(8, command.outputKw()));
            gridKw.add(loadKw - late(pvKw, 0));
            time.advance(TICK);
        }
        return List.copyOf(gridKw.subList(gridKw.size() - ticks, gridKw.size()));
    }

    private static double late(List<Double> values, int lag) {
        return values.get(Math.max(0, values.size() - 1 - lag));
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "1, 0", "2, 0", "0, 1", "0, 2"})
    void theExportSettlesJustUnderItsLimitWhicheverReadingLags(int meterLag, int pvLag) {
        this.meterLag = meterLag;
        this.pvLag = pvLag;
        for (double loadKw : new double[] {1, 3, 0.5}) {
            assertThat(run(20, loadKw, 0.1).subList(6, 20))
                    .allSatisfy(kw -> assertThat(kw).isBetween(-3.0, -2.9));
        }
    }

    @Test
    void whenANegativePriceEndsTheLimitRisesAndIsNotLiftedOnTheWay() {
        assertThat(run(10, 1, -0.1).get(9)).isBetween(-0.1, 0.0);

        List<Double> after = run(10, 1, 0.1);

        assertThat(after).allSatisfy(kw -> assertThat(kw).isGreaterThanOrEqualTo(-3));
        assertThat(after.get(9)).isLessThan(-2.9);
    }
}
