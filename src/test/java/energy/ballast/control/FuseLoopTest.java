package energy.ballast.control;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.ImportFee;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Reading;
import energy.ballast.model.Site;
import energy.ballast.model.WaterHeater;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The fuse rule in a closed loop with devices that lag, fall silent or do not follow. */
class FuseLoopTest {
    private static final double FUSE_KW = 8;
    private static final Duration TICK = Duration.ofSeconds(10);
    private static final Site SITE = new Site(
            "s",
            ZoneOffset.UTC,
            0,
            0,
            new Site.Grid(100, 100, ImportFee.flat(0)),
            List.of(new Site.Home("h", 0, FUSE_KW, true, Bench.BATTERY, Bench.waterHeater(WaterHeater.Kind.RELAY))));

    private final ManualTime time = new ManualTime(Bench.START);
    private final SiteControl control = new SiteControl(SITE, Map.of());
    private final List<Reading.OfMeter> meters = new ArrayList<>();
    private final List<Reading.OfBattery> batteries = new ArrayList<>();
    private ActivePlan plan;
    private double loadKw;
    private double batteryKw;
    private double heaterKw;
    private int meterLag;
    private int batteryLag;
    private boolean alternating;
    private boolean batterySilent;
    private boolean heaterSilent;
    private boolean heaterMeters = true;
    private double tankC = 55;
    private DoubleUnaryOperator batteryObeys = kw -> kw;
    private DoubleUnaryOperator heaterObeys = kw -> kw;
    private Outcome outcome;

    private void plan(double batteryKw, double heaterKw) {
        plan = Plans.flat(SITE, time.now(), 2, batteryKw, heaterKw, 55, 0);
    }

    private double gridKw() {
        return loadKw + batteryKw + heaterKw;
    }

    /** The true exchange after each of some ticks. */
    private List<Double> run(int ticks) {
        List<Double> exchange = new ArrayList<>();
        while (exchange.size() < ticks) {
            Duration uptime = time.uptime();
            meters.add(new Reading.OfMeter(uptime, gridKw(), null));
            batteries.add(new Reading.OfBattery(uptime, 50.0, batteryKw, null));
            int last = meters.size() - 1;
            Reading.OfMeter meter = alternating
                    ? meters.get(last - last % 2)
                    : new Reading.OfMeter(
                            uptime, meters.get(Math.max(0, last - meterLag)).gridKw(), null);
            Reading.OfBattery battery = alternating
                    ? batteries.get(Math.max(0, last - (last + 1) % 2))
                    : new Reading.OfBattery(
                            uptime,
                            50.0,
                            batteries.get(Math.max(0, last - batteryLag)).powerKw(),
                            null);
            outcome = control.step(new Tick(
                    time.now(),
                    uptime,
                    TICK,
                    true,
                    plan,
                    List.of(Tick.Home.of(
                            batterySilent ? null : battery,
                            heaterSilent
                                    ? null
                                    : new Reading.OfHeater(uptime, tankC, heaterMeters ? heaterKw : null, null),
                            meter))));
            batteryKw = batteryObeys.applyAsDouble(
                    outcome.commands().get(0).battery().command().powerKw());
            heaterKw = heaterObeys.applyAsDouble(Objects.requireNonNullElse(
                    outcome.commands().get(0).heater().setpointKw(), 2.0));
            exchange.add(gridKw());
            time.advance(TICK);
        }
        return exchange;
    }

    @ParameterizedTest
    @CsvSource({"0, 0, false", "1, 0, false", "2, 0, false", "0, 1, false", "0, 2, false", "1, 1, false", "0, 0, true"})
    void chargingSettlesAtTheFuseWhicheverReadingLags(int meterLag, int batteryLag, boolean alternating) {
        this.meterLag = meterLag;
        this.batteryLag = batteryLag;
        this.alternating = alternating;
        plan(7.5, 0);
        for (double stepKw : new double[] {2, 5, 1, 6, 3}) {
            loadKw = stepKw;
            assertThat(run(20).subList(meterLag + (alternating ? 1 : 0), 20)).containsOnly(FUSE_KW);
        }
        assertThat(outcome.alarms()).isEmpty();
    }

    @Test
    void aHeaterThatStaysOnKeepsItsRoom() {
        plan(7.5, 0);
        loadKw = 1;
        heaterObeys = kw -> 2;
        assertThat(run(10).subList(1, 10)).containsOnly(FUSE_KW);
    }

    @Test
    void anUnmeteredElementThatItsThermostatStartsLateKeepsItsRoom() {
        heaterMeters = false;
        tankC = 66;
        loadKw = 1;
        plan(7.5, 0);
        run(60);
        plan = Plans.flat(SITE, time.now(), 2, 7.5, 2, 70, 0);

        heaterObeys = kw -> 0;
        assertThat(run(10)).containsOnly(FUSE_KW - 2);
        heaterObeys = kw -> kw;
        assertThat(run(10)).containsOnly(FUSE_KW);
    }

    @Test
    void theHeaterIsShedThoughTheBatteryIsSilent() {
        plan(0, 2);
        batterySilent = true;
        loadKw = 7;
        assertThat(run(10)).containsOnly(7.0);
    }

    @Test
    void theHeaterIsShedWhenAPlannedDischargeDoesNotCome() {
        plan(-3, 2);
        batteryObeys = kw -> 0;
        loadKw = 7.5;
        assertThat(run(12).subList(4, 12)).containsOnly(7.5);
    }

    @Test
    void aDischargeDoesNotCountOnASilentHeaterThatMayStop() {
        plan(-7.5, 0);
        heaterSilent = true;
        loadKw = -2;
        run(10);
        assertThat(loadKw + batteryKw).isEqualTo(-FUSE_KW);
    }

    @Test
    void powerThatASilentHeaterMightDrawForcesNoDischarge() {
        plan(2, 0);
        heaterSilent = true;
        loadKw = 5;
        assertThat(run(10).subList(1, 10)).containsOnly(7.0);
    }
}
