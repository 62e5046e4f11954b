package energy.ballast.cli;

import energy.ballast.config.MqttConfig;
import energy.ballast.model.Cycle;
import energy.ballast.simulation.Demo;
import energy.ballast.simulation.DemoScene;
import energy.ballast.store.Totals;
import energy.ballast.web.report.Table;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(name = "demo", description = "Runs the real daemon against simulated homes, on a fast clock.")
final class DemoCommand implements Callable<Integer> {
    private static final int MOST_DAYS = 3660;
    private static final int MOST_HOMES = 1000;
    private static final int MOST_GATEWAYS = 50;

    @Spec
    private CommandSpec spec;

    @Option(names = "--days", paramLabel = "N", description = "How many days to simulate (default: 1).")
    private int days = 1;

    @Option(
            names = "--speed",
            paramLabel = "X|max",
            description = "How much faster than real time (default: 1800, a day in 48 s).")
    private String speed = "1800";

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "Where to keep the database (default: a new temporary folder).")
    private @Nullable Path dataDir;

    @Option(
            names = "--history",
            paramLabel = "DIR",
            description = "Replay this history folder, with the homes of its site.yaml.")
    private @Nullable Path history;

    @Option(
            names = "--mqtt",
            paramLabel = "URL",
            description = "Use this broker on loopback instead of an embedded one.")
    private @Nullable URI mqtt;

    @Option(
            names = "--homes",
            paramLabel = "N",
            description = "How many homes (default: the paper's 25). One is a household on a dynamic tariff.")
    private @Nullable Integer homes;

    @Option(
            names = "--port",
            paramLabel = "PORT",
            description = "The status page's port (default: 8470, or any free one).")
    private @Nullable Integer port;

    @Option(names = "--fleet", description = "Give each home a gateway of its own, and run an aggregator for all.")
    private boolean fleet;

    @Mixin
    private ReadingOptions reading;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (days < 1 || days > MOST_DAYS) {
            throw mistake("--days must be from 1 to " + MOST_DAYS);
        }
        if (homes != null && (homes < 1 || homes > (fleet ? MOST_GATEWAYS : MOST_HOMES) || history != null)) {
            throw mistake("--homes must be from 1 to " + (fleet ? MOST_GATEWAYS : MOST_HOMES)
                    + ", and does not go with --history");
        }
        if (port != null && (port < 0 || port > 65_535)) {
            throw mistake("--port must be from 0 to 65535");
        }
        // The demo's own progress says what the daemon would log.
        System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.energy.ballast", "warn");
        double factor = speedFactor();
        MqttConfig broker = mqtt == null ? null : MqttConfig.open(brokerUrl(mqtt));
        DemoScene scene = history == null
                ? DemoScene.synthetic(Objects.requireNonNullElse(homes, 25))
                : DemoScene.replaying(history, reading::forSite);
        Demo.Options options = new Demo.Options(
                days,
                factor,
                dataDir == null ? Files.createTempDirectory("ballast-demo-") : dataDir,
                broker,
                port,
                fleet);
        reading.notes().forEach(spec.commandLine().getErr()::println);
        try (Termination termination = new Termination()) {
            print(new Demo(scene, options, spec.commandLine().getErr()::println).run(termination.requested()));
        }
        return ExitCode.OK;
    }

    private double speedFactor() {
        if (speed.equalsIgnoreCase("max")) {
            return Double.POSITIVE_INFINITY;
        }
        if (!speed.matches("\\d+(\\.\\d+)?") || Double.parseDouble(speed) <= 0) {
            throw mistake("--speed must be a positive number or max, not '" + speed + "'");
        }
        return Double.parseDouble(speed);
    }

    private URI brokerUrl(URI given) {
        if (given.getHost() == null
                || given.getUserInfo() != null
                || !List.of("tcp", "mqtt").contains(String.valueOf(given.getScheme()))) {
            throw mistake("--mqtt must look like tcp://127.0.0.1:1883");
        }
        return URI.create("tcp://" + given.getHost() + ":" + (given.getPort() < 0 ? 1883 : given.getPort()));
    }

    private ParameterException mistake(String message) {
        return new ParameterException(spec.commandLine(), message);
    }

    private void print(Demo.Summary summary) {
        Totals totals = summary.totals();
        PrintWriter out = spec.commandLine().getOut();
        out.printf(
                Locale.ROOT,
                "%nSimulated %d %s for %d hours. %s%n",
                summary.site().homes().size(),
                summary.site().homes().size() == 1 ? "home" : "homes",
                Duration.between(summary.from(), summary.to()).toHours(),
                summary.origin());
        out.printf(
                Locale.ROOT,
                "  Energy cost          %8.2f      (%.1f kWh bought, %.1f kWh sold)%n",
                totals.energyCost(),
                totals.importKwh(),
                totals.exportKwh());
        out.printf(
                Locale.ROOT,
                "  Saving               %8s      (over self-consumption and thermostats, after wear)%n",
                Table.number(summary.saving(), 2));
        out.printf(
                Locale.ROOT,
                "  Battery ageing       %8.2f%n",
                summary.cycles().stream().mapToDouble(Cycle::cost).sum());
        out.printf(
                Locale.ROOT,
                "  Cycles               %8d      (mean depth %.0f %%)%n",
                summary.cycles().size(),
                100
                        * summary.cycles().stream()
                                .mapToDouble(Cycle::depth)
                                .average()
                                .orElse(0));
        out.printf(
                Locale.ROOT,
                "  Hot water shortfall  %8.2f kWh  (of %.1f kWh asked for)%n",
                summary.unmetKwh(),
                summary.drawnKwh());
        out.printf(Locale.ROOT, "  Database             %s%n", summary.database());
        out.flush();
    }
}
