package energy.ballast.cli;

import energy.ballast.config.HomeDevices;
import energy.ballast.config.MqttConfig;
import energy.ballast.config.PriceSource;
import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.feed.PriceFile;
import energy.ballast.feed.ReadOptions;
import energy.ballast.format.BadInputException;
import energy.ballast.model.Site;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "check", description = "Validates a site file without touching a device.")
final class CheckCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @ArgGroup(multiplicity = "1")
    private Task task;

    static final class Task {
        @Option(names = "--config", paramLabel = "FILE", description = "The site file.")
        private @Nullable Path config;

        @Option(names = "--schema", description = "Print the site file's JSON Schema instead.")
        boolean schema;
    }

    @Override
    public void run() {
        PrintWriter out = spec.commandLine().getOut();
        Path file = task.config;
        if (file == null) {
            SiteFile.printSchema(out);
            return;
        }
        DrivenSite site = DrivenSite.read(file);
        MqttConfig broker = site.config().mqtt();
        if (broker != null) {
            MqttLink.checkTls(broker);
        }
        List<String> warnings = new ArrayList<>(site.warnings());
        priceFileProblem(site.config()).ifPresent(warnings::add);
        warnings.forEach(spec.commandLine().getErr()::println);
        out.println(file + " is valid"
                + (warnings.isEmpty() ? "." : ", with " + count(warnings.size(), "warning", "warnings") + "."));
        summarise(site.config(), out);
    }

    /** Only a warning, because the daemon runs on estimated prices until the file is mended. */
    private static Optional<String> priceFileProblem(SiteConfig config) {
        try {
            if (config.prices() instanceof PriceSource.File source && Files.isRegularFile(source.path())) {
                PriceFile.read(source.path(), ReadOptions.of(config.site().zone(), source.zone()));
            }
            return Optional.empty();
        } catch (BadInputException e) {
            return Optional.of("warning: the price file cannot be used: " + e.getMessage());
        }
    }

    private static void summarise(SiteConfig config, PrintWriter out) {
        List<Site.Home> homes = config.site().homes();
        out.println("Site " + config.site().id() + " in " + config.site().zone() + ": "
                + String.join(
                        ", ",
                        count(homes.size(), "home", "homes"),
                        count(homes.stream().filter(Site.Home::metered).count(), "meter", "meters"),
                        devices(config, Site.Home::battery, HomeDevices::battery, "battery", "batteries"),
                        devices(
                                config,
                                Site.Home::waterHeater,
                                HomeDevices::waterHeater,
                                "water heater",
                                "water heaters"))
                + ".");
        if (config.monitorOnly()) {
            out.println("Monitor only: nothing will be written to a device.");
        }
        if (config.prices() instanceof PriceSource.None) {
            out.println("No price source: plans will rest on imported or estimated prices.");
        }
    }

    private static String devices(
            SiteConfig config,
            Function<Site.Home, @Nullable Object> rated,
            Function<HomeDevices, @Nullable Object> reached,
            String one,
            String many) {
        long all = config.site().homes().stream()
                .map(rated)
                .filter(Objects::nonNull)
                .count();
        long driverless = all
                - config.devices().stream()
                        .map(reached)
                        .filter(Objects::nonNull)
                        .count();
        return count(all, one, many) + (driverless == 0 ? "" : " (" + driverless + " without a driver)");
    }

    private static String count(long number, String one, String many) {
        return number + " " + (number == 1 ? one : many);
    }
}
