package energy.ballast.web.report;

import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;

/** A chart's horizontal axis. A label names the quantity and its unit, as in "Cost (EUR)". */
public sealed interface Axis {
    String label();

    /** Plain numbers. */
    record Numbers(String label) implements Axis {}

    /** Seconds since the epoch, shown on a site's clock. */
    record Time(ZoneId zone) implements Axis {
        @Override
        public String label() {
            return "Time (" + (zone instanceof ZoneOffset offset ? ZoneId.ofOffset("UTC", offset) : zone).getId() + ")";
        }

        /** The steps + 1 boundaries of a grid, as positions on this axis. */
        public static Series edges(TimeGrid grid) {
            return Series.generate(
                    grid.steps() + 1, step -> (double) grid.startOf(step).getEpochSecond());
        }
    }

    /** Names at the positions 0, 1, 2 and so on. */
    record Categories(String label, List<String> names) implements Axis {
        public Categories {
            names = List.copyOf(names);
        }
    }
}
