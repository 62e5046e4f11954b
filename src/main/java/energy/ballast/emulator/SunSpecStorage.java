package energy.ballast.emulator;

import energy.ballast.replay.SimulatedBattery;
import java.util.stream.IntStream;

/** The model through which a simulated SunSpec battery is commanded. */
abstract class SunSpecStorage extends SunSpecControl {
    final SimulatedBattery battery;

    private SunSpecStorage(SimulatedBattery battery, SunSpecModel model, Integer... points) {
        super(model, points);
        this.battery = battery;
    }

    static double referenceW(SimulatedBattery battery) {
        return 1000 * Math.max(battery.ratings().chargeKw(), battery.ratings().dischargeKw());
    }

    /** Model 124: two limits, each switched by a bit, between which the battery serves its home. */
    static final class Limits extends SunSpecStorage {
        private static final int MODE = 5;
        private static final int OUT_RATE = 12;
        private static final int IN_RATE = 13;
        private static final int REVERT_TIME = 15;
        private static final int GRID_CHARGING = 17;
        private static final int FULL_RATE = 10_000;

        Limits(SimulatedBattery battery) {
            super(
                    battery,
                    new SunSpecModel(124, 24)
                            .unimplementedSigned(20, 20, 23, 24)
                            .scaled(2, 18, referenceW(battery))
                            .set(3, 100)
                            .set(4, 100)
                            .set(19, 0)
                            .set(
                                    7,
                                    100
                                            * battery.ratings()
                                                    .socPercent(
                                                            battery.ratings().minKwh()))
                            .set(21, -2)
                            .set(22, -2)
                            .set(MODE, 0)
                            .set(OUT_RATE, FULL_RATE)
                            .set(IN_RATE, FULL_RATE)
                            .set(25, -2)
                            .set(REVERT_TIME, 0)
                            .set(GRID_CHARGING, 0)
                            .measuring(model -> model.set(8, 100 * battery.socPercent())
                                    .set(11, battery.powerKw() > 0 ? 4 : battery.powerKw() < 0 ? 3 : 6)),
                    MODE,
                    OUT_RATE,
                    IN_RATE,
                    REVERT_TIME,
                    GRID_CHARGING);
        }

        @Override
        boolean valid() {
            return model.unsigned(MODE) <= 3
                    && model.unsigned(GRID_CHARGING) <= 1
                    && model.unsigned(REVERT_TIME) <= 28_800
                    && Math.abs(model.signed(OUT_RATE)) <= FULL_RATE
                    && Math.abs(model.signed(IN_RATE)) <= FULL_RATE
                    && model.signed(OUT_RATE) + model.signed(IN_RATE) >= 0;
        }

        @Override
        void obey() {
            double kwPerCount = referenceW(battery) / 1000 / FULL_RATE;
            double highestKw =
                    (model.unsigned(MODE) & 1) == 0 ? Double.POSITIVE_INFINITY : model.signed(IN_RATE) * kwPerCount;
            double lowestKw =
                    (model.unsigned(MODE) & 2) == 0 ? Double.NEGATIVE_INFINITY : -model.signed(OUT_RATE) * kwPerCount;
            battery.confine(model.unsigned(GRID_CHARGING) == 1 ? lowestKw : Math.min(0, lowestKw), highestKw);
        }

        @Override
        int timeoutSeconds() {
            return model.unsigned(REVERT_TIME);
        }

        @Override
        void revert() {
            model.set(MODE, 0).set(OUT_RATE, FULL_RATE).set(IN_RATE, FULL_RATE);
        }
    }

    /** Model 704: a setpoint in watts or percent, positive when discharging. */
    static final class Setpoint extends SunSpecStorage {
        private static final int ENABLED = 22;
        private static final int IN_WATTS = 23;
        private static final int WATTS = 24;
        private static final int WATTS_AFTER = 26;
        private static final int PERCENT = 28;
        private static final int PERCENT_AFTER = 29;
        private static final int ENABLED_AFTER = 30;
        private static final int REVERT_TIME = 31;

        private final double ratedW;

        Setpoint(SimulatedBattery battery, SunSpecModel model, double ratedW) {
            super(
                    battery,
                    model.empty(ENABLED, REVERT_TIME + 1).set(55, 0).set(56, -1),
                    IntStream.rangeClosed(ENABLED, REVERT_TIME + 1).boxed().toArray(Integer[]::new));
            this.ratedW = ratedW;
        }

        @Override
        boolean valid() {
            return model.unsigned(ENABLED) <= 1
                    && model.unsigned(IN_WATTS) <= 1
                    && Math.abs(model.signed(PERCENT)) <= 1000;
        }

        @Override
        void obey() {
            double dischargeW =
                    model.unsigned(IN_WATTS) == 1 ? model.wide(WATTS) : model.signed(PERCENT) * ratedW / 1000;
            if (model.unsigned(ENABLED) == 1) {
                battery.confine(-dischargeW / 1000, -dischargeW / 1000);
            } else {
                battery.release();
            }
        }

        @Override
        int timeoutSeconds() {
            return model.wide(REVERT_TIME);
        }

        @Override
        void revert() {
            model.set(ENABLED, model.unsigned(ENABLED_AFTER))
                    .set(PERCENT, model.signed(PERCENT_AFTER))
                    .set(WATTS, model.unsigned(WATTS_AFTER))
                    .set(WATTS + 1, model.unsigned(WATTS_AFTER + 1));
        }
    }
}
