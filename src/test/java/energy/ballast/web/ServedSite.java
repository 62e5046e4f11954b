package energy.ballast.web;

import energy.ballast.config.Secret;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Alarm;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.ManualTime;
import energy.ballast.model.OperatorCommand;
import energy.ballast.model.Site;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.Standing;
import energy.ballast.store.Store;
import energy.ballast.telemetry.CommandDesk;
import energy.ballast.telemetry.CommandHandler;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/** A status server on loopback, with a real store and a daemon whose ticks the test makes up. */
final class ServedSite implements CommandHandler, AutoCloseable {
    final ManualTime time;
    final Store store;
    final StatusServer server;
    volatile Duration sinceLastTick = Duration.ofSeconds(2);
    private volatile SiteStatus status;

    /** The commands that were carried out, and every answer that was recorded. */
    final List<OperatorCommand> commands = new CopyOnWriteArrayList<>();

    final List<String> recorded = new CopyOnWriteArrayList<>();
    volatile Standing standing = Standing.NONE;

    ServedSite(Path folder, Site site, Instant start) throws IOException {
        this(folder, site, start, null);
    }

    ServedSite(Path folder, Site site, Instant start, String password) throws IOException {
        time = new ManualTime(start);
        store = Store.forDaemon(folder, time);
        server = StatusServer.start(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                site,
                store,
                time,
                true,
                () -> Optional.ofNullable(status),
                () -> new Health(sinceLastTick, Duration.ofMillis(4), 7, 3, 1),
                password == null
                        ? null
                        : new StatusServer.Actions(new Secret(password), new CommandDesk(site, time, this)));
    }

    @Override
    public Optional<String> execute(OperatorCommand command) {
        commands.add(command);
        return Optional.empty();
    }

    @Override
    public void record(String request, boolean accepted, String answer) {
        recorded.add(answer);
    }

    /** One tick a minute, each recorded. The status stays that of the last. */
    void run(int minutes, ActivePlan plan, List<HomeStatus> homes, Alarm... alarms) {
        for (int minute = 0; minute < minutes; minute++) {
            SiteStatus next = new SiteStatus(time.now(), plan, homes, List.of(alarms), standing);
            store.recorder().record(next, List.of(), List.of(), Map.of());
            store.recorder().awaitIdle();
            status = next;
            time.advance(Duration.ofMinutes(1));
        }
    }

    @Override
    public void close() {
        server.close();
        store.close();
    }
}
