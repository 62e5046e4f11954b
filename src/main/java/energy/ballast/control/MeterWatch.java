package energy.ballast.control;

import org.jspecify.annotations.Nullable;

/** Notices a meter that is wired or mapped backwards: it falls by as much as the battery rises, time after time. */
final class MeterWatch {
    private static final double TELLING_STEP_KW = 1;
    private static final double TOLERANCE_SHARE = 0.25;
    private static final int STEPS_TO_BELIEVE = 3;
    /** A released battery makes no steps to judge by, so after this long it is tried again. */
    private static final double RETRY_HOURS = 24;

    private @Nullable Double lastGridKw;
    private double lastDevicesKw;
    private int contrarySteps;
    private double suspectHours;

    /** Takes the settled grid power, and that of the battery and heater together, while the battery is commanded. */
    void observe(double gridKw, double devicesKw) {
        double stepKw = devicesKw - lastDevicesKw;
        if (lastGridKw != null && Math.abs(stepKw) >= TELLING_STEP_KW) {
            contrarySteps = Math.abs((gridKw - lastGridKw) / stepKw + 1) < TOLERANCE_SHARE ? contrarySteps + 1 : 0;
            suspectHours = contrarySteps >= STEPS_TO_BELIEVE ? RETRY_HOURS : 0;
        }
        lastGridKw = gridKw;
        lastDevicesKw = devicesKw;
    }

    /** The next reading is not to be compared with the last. */
    void interrupt() {
        lastGridKw = null;
    }

    void age(double hours) {
        suspectHours = Math.max(0, suspectHours - hours);
    }

    boolean signReversed() {
        return suspectHours > 0;
    }
}
