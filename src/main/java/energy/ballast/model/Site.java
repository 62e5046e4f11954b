package energy.ballast.model;

import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What planning and control know of a site: no addresses and no secrets. */
public record Site(String id, ZoneId zone, double latitude, double longitude, Grid grid, List<Home> homes) {
    public Site {
        homes = List.copyOf(homes);
    }

    /** The site's one connection or market position. */
    public record Grid(double importLimitKw, double exportLimitKw, ImportFee importFee) {}

    /** One home. {@code fuseKw} limits its own exchange either way; {@code metered} says that it has a meter. */
    public record Home(
            String id,
            double pvKwp,
            @Nullable Double fuseKw,
            boolean metered,
            @Nullable Battery battery,
            @Nullable WaterHeater waterHeater) {}
}
