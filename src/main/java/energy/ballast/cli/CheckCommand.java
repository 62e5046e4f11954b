package energy.ballast.cli;

import energy.ballast.config.AggregatorFile;
import energy.ballast.config.HomeDevices;
import energy.ballast.config.PriceSource;
import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.feed.PriceFile;
import energy.ballast.format.BadInputException;
import energy.ballast.model.Quotes;
import energy.ballast.model.Site;
import energy.ballast.model.Tariff;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.TimeSource;
import energy.ballast.model.Timeline;
import energy.ballast.store.Store;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "check",
        description =
                "Validates a site's or an aggregator's file without touching a device, and prints its tariffs' prices.")
final class CheckCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @ArgGroup(multiplicity = "1")
    private Task task;

    @Option(
            names = "--day",
            paramLabel = "DATE",
            converter = HistoryOptions.Day.class,
            description = "The local day whose prices are printed. By default tomorrow.")
    private @Nullable LocalDate day;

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
        List<String> warnings = new ArrayList<>();
        SiteConfig config = read(file, warnings);
        Optional.ofNullable(config.mqtt()).ifPresent(MqttLink::checkTls);
        Optional.ofNullable(config.aggregator())
                .map(SiteConfig.Aggregator::mqtt)
                .ifPresent(MqttLink::checkTls);
        Quotes inFiles = readPriceFiles(config, warnings);
        warnings.forEach(spec.commandLine().getErr()::println);
        out.println(file + " is valid"
                + (warnings.isEmpty() ? "." : ", with " + count(warnings.size(), "warning", "warnings") + "."));
        summarise(config, out);
        printPrices(config, inFiles, out);
    }

    private static SiteConfig read(Path file, List<String> warnings) {
        if (AggregatorFile.isOne(file)) {
            AggregatorFile fleet = AggregatorFile.read(file);
            warnings.addAll(fleet.warnings());
            return fleet.config();
        }
        DrivenSite site = DrivenSite.read(file);
        warnings.addAll(site.warnings());
        return site.config();
    }

    private static Quotes readPriceFiles(SiteConfig config, List<String> warnings) {
        ZoneId zone = config.site().zone();
        Timeline spot = readPriceFile(() -> PriceFile.of(config.prices(), zone), warnings);
        Map<String, Timeline> suppliers = new HashMap<>();
        new TreeMap<>(config.suppliers())
                .forEach((name, source) ->
                        suppliers.put(name, readPriceFile(() -> PriceFile.ofSupplier(source, zone), warnings)));
        return new Quotes(spot, suppliers);
    }

    /** A fault is only a warning, because the daemon runs on estimated prices until the file is mended. */
    private static Timeline readPriceFile(Supplier<Timeline> reader, List<String> warnings) {
        try {
            return reader.get();
        } catch (BadInputException e) {
            warnings.add("warning: the price file cannot be used: " + e.getMessage());
            return Timeline.EMPTY;
        }
    }

    private void printPrices(SiteConfig config, Quotes inFiles, PrintWriter out) {
        ZoneId zone = config.site().zone();
        LocalDate shown = day != null
                ? day
                : LocalDate.ofInstant(TimeSource.system().now(), zone).plusDays(1);
        Map<Tariff, List<String>> homes = PriceSheet.homesByTariff(config.site());
        Quotes stored = homes.keySet().stream().allMatch(Tariff::isFixed)
                ? Quotes.of(Timeline.EMPTY)
                : storedPrices(config.dataDir(), TimeGrid.day(shown, zone, 1), out);
        PriceSheet sheet = new PriceSheet(zone, shown, stored.updatedBy(inFiles));
        homes.forEach((tariff, ids) -> sheet.print(tariff, ids, out));
    }

    /** Leaves the database as it is: an upgrade checks the site file while the old release still runs. */
    private static Quotes storedPrices(Path dataDir, TimeGrid day, PrintWriter out) {
        if (!Files.notExists(dataDir.resolve(Store.FILE_NAME))) {
            try (Store store = Store.openUnchanged(dataDir)) {
                return store.quotes(day.start(), day.end());
            } catch (IOException | BadInputException e) {
                out.println("The stored prices cannot be read: " + e.getMessage());
            }
        }
        return Quotes.of(Timeline.EMPTY);
    }

    private static void summarise(SiteConfig config, PrintWriter out) {
        List<Site.Home> homes = config.site().homes();
        out.println(
                homes.isEmpty()
                        ? "Fleet " + config.site().id() + " in " + config.site().zone() + ", which bids at "
                                + config.planning().at() + "."
                        : "Site " + config.site().id() + " in " + config.site().zone() + ": "
                                + String.join(
                                        ", ",
                                        count(homes.size(), "home", "homes"),
                                        count(
                                                homes.stream()
                                                        .filter(Site.Home::metered)
                                                        .count(),
                                                "meter",
                                                "meters"),
                                        devices(
                                                config,
                                                Site.Home::battery,
                                                home -> home.batteries().isEmpty() ? null : home,
                                                "battery",
                                                "batteries"),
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
        Set<Tariff> tariffs = PriceSheet.homesByTariff(config.site()).keySet();
        if (config.prices() instanceof PriceSource.None
                && (tariffs.isEmpty() || tariffs.stream().anyMatch(Tariff::needsSpot))) {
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
