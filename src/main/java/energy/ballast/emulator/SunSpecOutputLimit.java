package energy.ballast.emulator;

import energy.ballast.model.PvCommand;
import energy.ballast.replay.SimulatedHome;

/** A simulated SunSpec inverter's limit on its AC output, in hundredths of a percent of its rating. */
abstract class SunSpecOutputLimit extends SunSpecControl {
    static final int FULL = 10_000;

    private final SimulatedHome home;
    private final int enabled;
    private final int percent;

    private SunSpecOutputLimit(SimulatedHome home, SunSpecModel model, int enabled, int percent, Integer... points) {
        super(model.set(enabled, 0).set(percent, FULL), points);
        this.home = home;
        this.enabled = enabled;
        this.percent = percent;
    }

    @Override
    final boolean valid() {
        return model.unsigned(enabled) <= 1 && model.unsigned(percent) <= FULL;
    }

    @Override
    final void obey() {
        home.limitPv(
                model.unsigned(enabled) == 1 && model.unsigned(percent) < FULL
                        ? new PvCommand(home.pvRatingKw() * model.unsigned(percent) / FULL, Double.POSITIVE_INFINITY)
                        : PvCommand.RELEASE);
    }

    /** Model 123, whose timer turns the limit off. */
    static final class Immediate extends SunSpecOutputLimit {
        private static final int PERCENT = 5;
        private static final int REVERT_TIME = 7;
        private static final int ENABLED = 9;

        Immediate(SimulatedHome home) {
            super(
                    home,
                    new SunSpecModel(123, 24)
                            .unimplementedSigned(10, 10, 15, 17, 24, 25)
                            .set(REVERT_TIME, 0)
                            .set(23, -2),
                    ENABLED,
                    PERCENT,
                    PERCENT,
                    REVERT_TIME,
                    ENABLED);
        }

        @Override
        int timeoutSeconds() {
            return model.unsigned(REVERT_TIME);
        }

        @Override
        void revert() {
            model.set(ENABLED, 0);
        }
    }

    /** Model 704, whose timer puts other values in force. */
    static final class Der extends SunSpecOutputLimit {
        private static final int ENABLED = 14;
        private static final int PERCENT = 15;
        private static final int PERCENT_AFTER = 16;
        private static final int ENABLED_AFTER = 17;
        private static final int REVERT_TIME = 18;

        Der(SimulatedHome home, SunSpecModel model) {
            super(
                    home,
                    model.empty(PERCENT_AFTER, REVERT_TIME + 1).set(54, -2),
                    ENABLED,
                    PERCENT,
                    ENABLED,
                    PERCENT,
                    PERCENT_AFTER,
                    ENABLED_AFTER,
                    REVERT_TIME,
                    REVERT_TIME + 1);
        }

        @Override
        int timeoutSeconds() {
            return model.wide(REVERT_TIME);
        }

        @Override
        void revert() {
            model.set(ENABLED, model.unsigned(ENABLED_AFTER)).set(PERCENT, model.unsigned(PERCENT_AFTER));
        }
    }
}
