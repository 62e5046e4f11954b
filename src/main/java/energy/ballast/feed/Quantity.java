package energy.ballast.feed;

import energy.ballast.model.History;
import energy.ballast.model.Timeline;
import energy.ballast.table.HomeTable;
import java.util.Locale;

/** What a history folder has of each home. */
enum Quantity {
    LOAD,
    PV,
    HOT_WATER;

    String file(HomeTable.Measure measure) {
        return name().toLowerCase(Locale.ROOT) + measure.suffix;
    }

    Timeline of(History.Home home) {
        return switch (this) {
            case LOAD -> home.loadKw();
            case PV -> home.pvKw();
            case HOT_WATER -> home.hotWaterKw();
        };
    }
}
