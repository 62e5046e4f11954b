package energy.ballast.aggregator;

import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.fleet.FleetTopics;
import energy.ballast.fleet.Request;
import energy.ballast.model.Market;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import energy.ballast.scheduling.CaseSource;
import energy.ballast.scheduling.PriceOutlook;
import energy.ballast.scheduling.Situation;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A fleet's cases: each is made by asking the gateways for their parts. */
final class Offers implements CaseSource {
    private final Site fleet;
    private final Roster roster;
    private final FleetLoad load;
    private final MqttLink link;
    private final String topic;
    private final Duration patience;
    private volatile @Nullable Request last;

    Offers(Site fleet, Roster roster, FleetLoad load, MqttLink link, Duration patience) {
        this.fleet = fleet;
        this.roster = roster;
        this.load = load;
        this.link = link;
        this.patience = patience;
        topic = new FleetTopics(fleet.id()).request();
    }

    /** Publishes the last request, which a broker may have lost. */
    void ask() {
        Optional.ofNullable(last).ifPresent(request -> link.retain(topic, request::payload));
    }

    @Override
    public PlanningCase problem(TimeGrid grid, Situation situation) {
        Instant now = situation.now();
        Request before = last;
        Request request = new Request(Math.max(now.toEpochMilli(), before == null ? 0 : before.id() + 1), grid);
        last = request;
        try {
            roster.gather(request.id(), this::ask, link.connected() ? patience : Duration.ZERO);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the aggregator is stopping");
        }
        Set<String> sound = roster.sound(now);
        List<PlanningCase.Home> homes = roster.entries(now).stream()
                .flatMap(entry -> entry.offer() == null
                        ? Stream.empty()
                        : Joined.homes(entry.id(), entry.offer(), sound.contains(entry.id()), grid, now))
                .toList();
        Quantiles netLoadKw = load.of(homes, grid.steps());
        Market market = situation
                .limits()
                .appliedTo(
                        new Market(
                                PriceOutlook.over(grid, situation.prices(), fleet.zone()),
                                fleet.grid().importLimitKw(),
                                fleet.grid().exportLimitKw(),
                                Series.constant(grid.steps(), 0),
                                null,
                                null),
                        grid,
                        netLoadKw.median());
        return new PlanningCase(
                grid, PlanningCase.Boundary.MEASURED, market, null, netLoadKw, Joined.billedAlike(homes, market));
    }

    /** Each gateway has seen to that. */
    @Override
    public PlanningCase endedByPolicy(PlanningCase problem, Situation situation) {
        return problem;
    }
}
