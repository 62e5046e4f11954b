package energy.ballast.web.report;

import energy.ballast.format.Json;
import java.time.ZoneOffset;
import java.util.List;

/**
 * A figure. Later layers are drawn over earlier ones.
 *
 * @param caption what a reader needs to understand it without the text around it
 * @param yLabel the quantity and its unit
 */
public record Chart(String title, String caption, Axis x, String yLabel, List<Layer> layers) {
    public Chart {
        layers = List.copyOf(layers);
    }

    void write(Json json) {
        json.put("xLabel", x.label()).put("yLabel", yLabel).objects("layers", layers, (one, layer) -> layer.write(one));
        if (x instanceof Axis.Time time) {
            // A browser knows regions by name, but not every spelling of a fixed offset.
            if (time.zone().normalized() instanceof ZoneOffset offset) {
                json.put("zone", "UTC").put("offsetSeconds", offset.getTotalSeconds());
            } else {
                json.put("zone", time.zone().getId());
            }
        } else if (x instanceof Axis.Categories categories) {
            json.texts("categories", categories.names());
        }
    }
}
