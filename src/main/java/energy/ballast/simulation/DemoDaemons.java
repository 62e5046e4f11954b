package energy.ballast.simulation;

import energy.ballast.aggregator.Aggregator;
import energy.ballast.config.AggregatorFile;
import energy.ballast.config.SiteConfig;
import energy.ballast.daemon.Threads;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.gateway.Gateway;
import energy.ballast.gateway.Pace;
import energy.ballast.model.Budget;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.ImportFee;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Site;
import energy.ballast.model.SiteStatus;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The daemons of a demo: one gateway for the whole site, or one for each home and an aggregator. */
final class DemoDaemons implements AutoCloseable {
    private static final Duration OFFER_WAIT = Duration.ofSeconds(20);

    /** What a home could take by itself, so that only the fleet's limit binds. */
    private static final Site.Grid HOME_GRID = new Site.Grid(100, 100, ImportFee.flat(0));

    private final List<Gateway> gateways = new ArrayList<>();
    private final ExecutorService steppers = Executors.newFixedThreadPool(8, Threads.daemon("demo"));
    private @Nullable Aggregator aggregator;

    /** Each home as a site of its own in the whole site's fleet. Their own plans, which they follow only when alone, need no sweep. */
    static List<SiteConfig> members(SiteConfig whole) {
        Site site = whole.site();
        return IntStream.range(0, site.homes().size())
                .mapToObj(index -> {
                    Site.Home home = site.homes().get(index);
                    return new SiteConfig(
                            new Site(
                                    home.id(),
                                    site.zone(),
                                    site.latitude(),
                                    site.longitude(),
                                    HOME_GRID,
                                    List.of(home)),
                            List.of(whole.devices().get(index)),
                            whole.dataDir().resolve(home.id()),
                            null,
                            false,
                            whole.planning()
                                    .withBudget(new Budget(0, 0, 0))
                                    .withSettlement(PlanningPolicy.Settlement.SPOT),
                            whole.mqtt(),
                            whole.prices(),
                            null,
                            null,
                            whole.retention(),
                            Map.of(),
                            null,
                            new SiteConfig.Aggregator(site.id(), null, true));
                })
                .toList();
    }

    static AggregatorFile aggregatorOf(SiteConfig whole, Duration offerWait) {
        Site site = whole.site();
        return new AggregatorFile(
                new SiteConfig(
                        new Site(site.id(), site.zone(), 0, 0, site.grid(), List.of()),
                        List.of(),
                        whole.dataDir(),
                        null,
                        false,
                        whole.planning(),
                        whole.mqtt(),
                        whole.prices(),
                        null,
                        whole.web(),
                        whole.retention(),
                        Map.of(),
                        whole.webPassword(),
                        null),
                offerWait,
                List.of());
    }

    void start(SiteConfig whole, boolean fleet, Pace pace) throws IOException, InterruptedException {
        if (fleet) {
            aggregator = Aggregator.start(aggregatorOf(whole, OFFER_WAIT), pace);
        }
        for (SiteConfig site : fleet ? members(whole) : List.of(whole)) {
            gateways.add(Gateway.start(site, Profiles.shipped(), pace));
        }
    }

    void step() throws InterruptedException {
        // Most of a step is spent waiting for devices, which all can do at once.
        try {
            for (Future<Gateway> stepped : steppers.invokeAll(gateways.stream()
                    .<Callable<Gateway>>map(gateway -> () -> {
                        gateway.step();
                        return gateway;
                    })
                    .toList())) {
                stepped.get();
            }
        } catch (ExecutionException e) {
            throw new IllegalStateException("A gateway failed", e);
        }
        if (aggregator != null) {
            aggregator.step();
        }
    }

    Optional<URI> pageUrl() {
        return aggregator != null ? aggregator.pageUrl() : gateways.get(0).pageUrl();
    }

    /** All homes, under the plan and the alarms of whoever plans for them. */
    Optional<SiteStatus> status() {
        List<HomeStatus> homes = gateways.stream()
                .flatMap(gateway -> gateway.status().stream())
                .flatMap(status -> status.homes().stream())
                .toList();
        return (aggregator != null ? aggregator.status() : gateways.get(0).status())
                .map(lead -> new SiteStatus(lead.time(), lead.plan(), homes, lead.alarms(), lead.standing()));
    }

    /** Each takes a moment to say goodbye to the broker. */
    @Override
    public void close() {
        if (aggregator != null) {
            aggregator.close();
        }
        gateways.stream()
                .map(gateway -> CompletableFuture.runAsync(gateway::close, steppers))
                .toList()
                .forEach(CompletableFuture::join);
        steppers.shutdown();
    }
}
