package energy.ballast.control;

import energy.ballast.model.HomeMemory;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Site;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that the rules know of one home at one tick.
 *
 * @param baseKw the home's exchange without its controlled loads and stores: load less PV
 * @param gridKw null unless the meter gave a fresh power
 * @param meterSuspect whether the meter's sign looks reversed
 */
record HomeView(
        Site.Home home,
        Tick.Home input,
        @Nullable Double baseKw,
        @Nullable Double gridKw,
        Production production,
        boolean meterSuspect,
        HomeMemory memory,
        List<DeviceWatch.View> devices) {
    /** Load less PV, or null while a device of unknown power may be hiding in it. */
    @Nullable
    Double netLoadKw() {
        for (DeviceWatch.View device : devices) {
            if (device.hidesInLoad()) {
                return null;
            }
        }
        return baseKw;
    }

    /** Whether the sun may have more to give than the PV does. */
    boolean isCurtailed() {
        return production.atLimit() && devices.stream().noneMatch(DeviceWatch.View::absorbsSurplus);
    }

    /** Null for a home without a meter. */
    HomeStatus.@Nullable MeterStatus meterStatus() {
        Double netKw = netLoadKw();
        Double pvKw = production.pvKw();
        return home.metered()
                ? new HomeStatus.MeterStatus(
                        gridKw, pvKw, netKw != null && pvKw != null ? Math.max(0, netKw + pvKw) : null)
                : null;
    }
}
