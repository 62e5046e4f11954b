package energy.ballast.control;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.ImportFee;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Reading;
import energy.ballast.model.Site;
import energy.ballast.model.WaterHeater;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The fuse rule in a closed loop whose readings and commands are lost at random, for ten ticks in thirty. */
class LostMessagesTest {
    private static final double FUSE_KW = 8;
    private static final double HEATER_KW = 2;
    private static final double LOST = 0.2;
    /** The age up to which a reading is handed to control. */
    private static final int FRESH_TICKS = 1;

    /** Readings may lag, so each cut of the charge hides a little of the load for a while. */
    private static final Duration TIME_TO_NOTICE = Duration.ofMinutes(2);

    private static final Site SITE = new Site(
            "s",
            ZoneOffset.UTC,
            0,
            0,
            new Site.Grid(100, 100, ImportFee.flat(0)),
            List.of(new Site.Home("h", 0, FUSE_KW, true, Bench.BATTERY, Bench.waterHeater(WaterHeater.Kind.RELAY))));

    @ParameterizedTest
    @ValueSource(ints = {10, 180})
    void noLostMessageMakesASteadyLoadLookSmaller(int tickSeconds) {
        for (int seed = 0; seed < 200; seed++) {
            run(seed, Duration.ofSeconds(tickSeconds), 0);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 180})
    void aLoadThatChangedWhileMessagesWereLostIsKnownSoonAfter(int tickSeconds) {
        for (int seed = 0; seed < 200; seed++) {
            run(seed, Duration.ofSeconds(tickSeconds), 0.2);
        }
    }

    private static void run(int seed, Duration tick, double loadChanges) {
        Random random = new Random(seed);
        ManualTime time = new ManualTime(Bench.START);
        SiteControl control = new SiteControl(SITE, Map.of());
        Latest<Reading.OfMeter> meter = new Latest<>();
        Latest<Reading.OfBattery> battery = new Latest<>();
        double loadKw = 1;
        double batteryKw = 0;
        boolean supplied = false;
        boolean cutOut = false;
        boolean arrived = true;
        ActivePlan plan = null;
        for (int at = 0; at < 200; at++) {
            boolean troubled = at % 30 < 10;
            double lost = troubled ? LOST : 0;
            loadKw = troubled && random.nextDouble() < loadChanges ? random.nextDouble(4) : loadKw;
            cutOut ^= random.nextDouble() < 0.1;
            if (at % 30 == 0 || at % 30 == 5) {
                plan = Plans.flat(SITE, time.now(), 2, 7.5, random.nextBoolean() ? HEATER_KW : 0, 55, 0);
            }
            Duration uptime = time.uptime();
            double heaterKw = supplied && !cutOut ? HEATER_KW : 0;
            Tick.Home home = new Tick.Home(
                    battery.poll(new Reading.OfBattery(uptime, 50.0, batteryKw, null), random.nextDouble() >= lost),
                    new Reading.OfHeater(uptime, 55.0, heaterKw, supplied),
                    meter.poll(
                            new Reading.OfMeter(uptime, loadKw + batteryKw + heaterKw, null),
                            random.nextDouble() >= lost),
                    arrived ? Tick.Access.CONTROL : Tick.Access.CONTROL_PENDING,
                    Tick.Access.CONTROL,
                    Tick.Overrides.NONE);
            Outcome.Commands commands = control.step(new Tick(time.now(), uptime, tick, true, plan, List.of(home)))
                    .commands()
                    .get(0);
            supplied = !Objects.equals(commands.heater().setpointKw(), 0.0);
            BatteryCommand command = commands.battery().command();
            if (command.powerKw() > 0
                    && (loadChanges == 0 || tick.multipliedBy(at % 30 - 10).compareTo(TIME_TO_NOTICE) >= 0)) {
                assertThat(loadKw + (supplied ? HEATER_KW : 0) + command.powerKw())
                        .as("seed %d, tick %d, %s", seed, at, home)
                        .isLessThanOrEqualTo(FUSE_KW + 0.02);
            }
            arrived = random.nextDouble() >= lost;
            batteryKw = arrived ? command.powerKw() : batteryKw;
            time.advance(tick);
        }
    }

    /** A device's last reading that arrived. */
    private static final class Latest<R> {
        private @Nullable R reading;
        private int age;

        @Nullable
        R poll(R now, boolean arrives) {
            if (arrives) {
                reading = now;
                age = 0;
                return now;
            }
            return ++age <= FRESH_TICKS ? reading : null;
        }
    }
}
