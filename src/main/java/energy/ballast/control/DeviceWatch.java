package energy.ballast.control;

import energy.ballast.model.Alarm;
import energy.ballast.model.Cycle;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Site;
import energy.ballast.model.Usage;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Follows one of a home's devices from tick to tick. A kind of device is a watch, the {@link View} that it gives at each
 * tick, and the {@link Draft} of its command; nothing else in control names the kinds.
 */
interface DeviceWatch {
    /** All that the rules know of the device at one tick. It never changes. */
    interface View {
        /** The device's own rules. {@code earlier} has the drafts of the home's devices that decide before it. */
        Draft draft(HomeContext home, List<Draft> earlier);

        /** Whether the device may be drawing power that is being taken for the home's load. */
        default boolean hidesInLoad() {
            return false;
        }

        /** Whether it would take a surplus that came, so that none can have been curtailed. */
        default boolean absorbsSurplus() {
            return false;
        }

        /** What each kWh of one more load would cost once this device has answered it; null if it does not answer. */
        default @Nullable Double priceOfMore(HomeContext home, double moreKw, double netKw, double pvKw) {
            return null;
        }
    }

    /** A device's part of the meter's reading: its likeliest power, and the range that lagging readings leave. */
    record Share(double kw, double lowestKw, double highestKw) {
        static final Share NONE = new Share(0, 0, 0);

        Share plus(Share other) {
            return new Share(kw + other.kw, lowestKw + other.lowestKw, highestKw + other.highestKw);
        }
    }

    /** The watches of a home's devices, in the order in which they decide: the battery answers the loads, and PV both. */
    static List<DeviceWatch> of(Site site, Site.Home home, int index) {
        List<DeviceWatch> watches = new ArrayList<>();
        if (home.waterHeater() != null) {
            watches.add(new HeaterWatch(home.id(), index, home.waterHeater(), site.zone()));
        }
        if (home.battery() != null) {
            watches.add(new BatteryWatch(home.id(), home.battery(), site.billedByHome()));
        }
        if (home.pv() != null) {
            watches.add(new PvWatch(home.pv()));
        }
        return watches;
    }

    /** Takes the readings that came {@code hours} after the last ones, and hands on the use that they have made known. */
    View observe(Tick tick, Tick.Home input, double hours, HomeMemory memory, Consumer<Usage> usage);

    /** Its part of a meter's reading from the given uptime, or null if that cannot be told. */
    @Nullable
    Share share(Duration meterUptime);

    /** Notes what must outlive a restart, and hands on a cycle that the last readings completed. */
    default HomeMemory remember(HomeMemory memory, Instant now, Consumer<Cycle> cycles) {
        return memory;
    }

    void decided(Outcome.Commands commands, Duration uptime);

    /** The alarms that hold now; each is dated now. */
    default void report(HomeMemory memory, Instant now, Consumer<Alarm> alarms) {}
}
