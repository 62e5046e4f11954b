package energy.ballast.config;

import energy.ballast.model.Internal;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Site;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A whole site file. Its paths are absolute.
 *
 * @param devices one entry for each of the site's homes, in the same order
 * @param profilesDir a folder of the installer's own Modbus profiles
 * @param monitorOnly plan and report, but write to no device
 * @param web where the status page listens, or null for nowhere
 * @param suppliers the sources of the series that tariffs use in place of the day-ahead price, by their names
 * @param webPassword null if the page only shows
 * @param aggregator null unless the site is in a fleet
 */
public record SiteConfig(
        Site site,
        List<HomeDevices> devices,
        Path dataDir,
        @Nullable Path profilesDir,
        boolean monitorOnly,
        PlanningPolicy planning,
        @Nullable MqttConfig mqtt,
        PriceSource prices,
        @Nullable WeatherSource weather,
        @Nullable InetSocketAddress web,
        Retention retention,
        Map<String, PriceSource> suppliers,
        @Nullable Secret webPassword,
        @Nullable Aggregator aggregator) {
    /** The status page's usual port. Zigbee2MQTT, often on the same machine, has 8080. */
    public static final int WEB_PORT = 8470;

    public SiteConfig {
        devices = List.copyOf(devices);
        suppliers = Map.copyOf(suppliers);
    }

    public SiteConfig(
            Site site,
            List<HomeDevices> devices,
            Path dataDir,
            @Nullable Path profilesDir,
            boolean monitorOnly,
            PlanningPolicy planning,
            @Nullable MqttConfig mqtt,
            PriceSource prices,
            @Nullable WeatherSource weather,
            @Nullable InetSocketAddress web,
            Retention retention) {
        this(
                site,
                devices,
                dataDir,
                profilesDir,
                monitorOnly,
                planning,
                mqtt,
                prices,
                weather,
                web,
                retention,
                Map.of(),
                null,
                null);
    }

    /**
     * A site's place in a fleet.
     *
     * @param mqtt null to use the site's own connection
     * @param enabled false once the household has left
     */
    @Internal
    public record Aggregator(String fleet, @Nullable MqttConfig mqtt, boolean enabled) {}

    @Internal
    public SiteConfig withSite(Site other, Map<String, PriceSource> itsSuppliers) {
        return new SiteConfig(
                other,
                devices,
                dataDir,
                profilesDir,
                monitorOnly,
                planning,
                mqtt,
                prices,
                weather,
                web,
                retention,
                itsSuppliers,
                webPassword,
                aggregator);
    }

    @Internal
    public SiteConfig withOperators(
            @Nullable InetSocketAddress page, @Nullable Secret password, @Nullable Aggregator fleet) {
        return new SiteConfig(
                site,
                devices,
                dataDir,
                profilesDir,
                monitorOnly,
                planning,
                mqtt,
                prices,
                weather,
                page,
                retention,
                suppliers,
                password,
                fleet);
    }
}
