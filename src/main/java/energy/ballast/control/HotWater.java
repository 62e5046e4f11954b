package energy.ballast.control;

import energy.ballast.policy.Heat;
import java.util.List;

/**
 * What a tank is believed to hold.
 *
 * @param meanC the temperature of a mixed tank that is as full
 * @param bottomC what the water at the element has reached, nine times in ten
 * @param topC the same of the water that leaves next
 * @param usableKwh the heat that the taps can be expected to get
 */
record HotWater(List<Heat> states, double meanC, double bottomC, double topC, double usableKwh, Trust trust) {
    /** How far the estimate can be relied on. */
    enum Trust {
        /** The probe has been cold since the start, and says nothing of the water above it. */
        UNPROVEN,
        SOUND,
        /** Probe and element have done what no tank would, or the probe has stopped moving. */
        DOUBTED
    }
}
