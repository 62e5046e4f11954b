package energy.ballast.fleet;

import energy.ballast.format.Node;
import energy.ballast.format.Range;
import energy.ballast.format.Spelling;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Internal;
import energy.ballast.model.Release;
import energy.ballast.model.SiteStatus;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a gateway reports about once a minute. A figure that it lacks is null.
 *
 * @param netLoadKw its load less its PV, without the controlled devices
 * @param following whether it acts on a dispatch
 * @param alarms the kinds of those that are raised
 */
@Internal
public record GatewayState(
        Status status,
        @Nullable Instant time,
        @Nullable String release,
        boolean following,
        @Nullable Double gridKw,
        @Nullable Double netLoadKw,
        @Nullable Double storedKwh,
        List<String> alarms) {
    private static final Range AMOUNT = Range.of(-100_000, 100_000);

    /** One that has left is no longer counted. */
    @Internal
    public enum Status {
        ONLINE,
        OFFLINE,
        LEFT
    }

    public static GatewayState bare(Status status) {
        return new GatewayState(status, null, Release.version(), false, null, null, null, List.of());
    }

    public static GatewayState of(SiteStatus site, double storedKwh, boolean following) {
        return new GatewayState(
                Status.ONLINE,
                site.time().truncatedTo(ChronoUnit.SECONDS),
                Release.version(),
                following,
                sum(site, HomeStatus.MeterStatus::gridKw),
                sum(
                        site,
                        meter -> meter.loadKw() == null || meter.pvKw() == null ? null : meter.loadKw() - meter.pvKw()),
                storedKwh,
                site.alarms().stream()
                        .map(alarm -> alarm.kind().code())
                        .distinct()
                        .toList());
    }

    private static @Nullable Double sum(SiteStatus site, Function<HomeStatus.MeterStatus, @Nullable Double> powerKw) {
        double sumKw = 0;
        for (HomeStatus home : site.homes()) {
            Double kw = home.meter() == null ? null : powerKw.apply(home.meter());
            if (kw == null) {
                return null;
            }
            sumKw += kw;
        }
        return Math.rint(1000 * sumKw) / 1000;
    }

    public static GatewayState read(byte[] payload) {
        return Messages.read(
                payload,
                "state",
                root -> new GatewayState(
                        root.get("status").choice(Status.ONLINE),
                        root.get("time").ifPresent(Node::time),
                        root.get("release").ifPresent(release -> Spelling.printable(release.text(), 32)),
                        root.get("following").flag(false),
                        amount(root.get("grid_kw")),
                        amount(root.get("net_load_kw")),
                        amount(root.get("stored_kwh")),
                        root.get("alarms").optionalItems().stream()
                                .limit(50)
                                .map(kind -> Spelling.printable(kind.text(), 32))
                                .toList()));
    }

    private static @Nullable Double amount(Node node) {
        return node.ifPresent(number -> number.number(AMOUNT));
    }

    public byte[] payload() {
        return Messages.write(json -> json.put("status", status)
                .put("time", time)
                .put("release", release)
                .put("following", following)
                .put("grid_kw", gridKw)
                .put("net_load_kw", netLoadKw)
                .put("stored_kwh", storedKwh)
                .texts("alarms", alarms));
    }
}
