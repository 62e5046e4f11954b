package energy.ballast.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.config.SiteConfig;
import energy.ballast.daemon.Records;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.fleet.FleetTopics;
import energy.ballast.fleet.GatewayState;
import java.nio.file.Files;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The way to a site's fleet: the site's own connection, or one to another broker whose last will is the gateway's state. */
record FleetLink(FleetTopics topics, MqttLink link, boolean own) implements AutoCloseable {
    /** Null for a site that is in no fleet. One that has left says so. */
    static @Nullable FleetLink open(SiteConfig config, @Nullable MqttLink sites) {
        SiteConfig.Aggregator aggregator = config.aggregator();
        if (aggregator == null || !aggregator.enabled()) {
            Records.write(
                    "the end of the last dispatch",
                    () -> Files.deleteIfExists(config.dataDir().resolve(Membership.FILE_NAME)));
        }
        if (aggregator == null) {
            return null;
        }
        String id = config.site().id();
        FleetTopics topics = new FleetTopics(aggregator.fleet());
        String state = topics.up(id, FleetTopics.STATE);
        GatewayState absent =
                GatewayState.bare(aggregator.enabled() ? GatewayState.Status.OFFLINE : GatewayState.Status.LEFT);
        MqttLink link = aggregator.mqtt() == null
                ? Objects.requireNonNull(sites)
                : MqttLink.connect(
                        aggregator.mqtt(),
                        "ballast-fleet-" + id,
                        new MqttLink.Presence(state, null, new String(absent.payload(), UTF_8)));
        if (!aggregator.enabled()) {
            link.retain(topics.up(id, FleetTopics.OFFER), () -> new byte[0]);
            link.retain(state, absent::payload);
        }
        return new FleetLink(topics, link, aggregator.mqtt() != null);
    }

    @Override
    public void close() {
        if (own) {
            link.close();
        }
    }
}
