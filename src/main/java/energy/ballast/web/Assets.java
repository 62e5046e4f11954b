package energy.ballast.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The page's own files, all from the jar. No path of a request reaches the class loader. */
final class Assets {
    private record Asset(String resource, String type) {}

    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final String SCRIPT = "text/javascript; charset=utf-8";
    private static final String STYLE = "text/css; charset=utf-8";
    private static final Map<String, Asset> BY_PATH = new HashMap<>(Map.of(
            "/", new Asset("page/index.html", "text/html; charset=utf-8"),
            "/page/icon.svg", new Asset("page/icon.svg", "image/svg+xml"),
            "/page/style.css", new Asset("page/style.css", STYLE),
            "/page/chart.css", new Asset("page/chart.css", STYLE),
            "/page/household.css", new Asset("page/household.css", STYLE),
            "/page/uplot.js", new Asset(UPLOT + "uPlot.iife.min.js", SCRIPT),
            "/page/uplot.css", new Asset(UPLOT + "uPlot.min.css", STYLE)));

    static {
        List.of("main", "text", "chart", "slots", "site", "homes", "household", "flows", "savings", "actions", "fleet")
                .forEach(name -> BY_PATH.put("/page/" + name + ".js", new Asset("page/" + name + ".js", SCRIPT)));
    }

    private Assets() {}

    static Reply at(String path) throws IOException {
        Asset asset = BY_PATH.get(path);
        if (asset == null) {
            return Reply.refusal(404, "There is no such page.");
        }
        try (InputStream in =
                Objects.requireNonNull(Assets.class.getResourceAsStream(asset.resource()), asset.resource())) {
            return Reply.ok(asset.type(), new String(in.readAllBytes(), UTF_8));
        }
    }

    static boolean has(String path) {
        return BY_PATH.containsKey(path);
    }
}
