package energy.ballast.aggregator;

import energy.ballast.config.SiteConfig;
import energy.ballast.daemon.Threads;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.fleet.Answer;
import energy.ballast.fleet.Dispatch;
import energy.ballast.fleet.FleetTopics;
import energy.ballast.fleet.Offer;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.GridLimits;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.TimeSource;
import energy.ballast.model.Timeline;
import energy.ballast.scheduling.Agenda;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends each gateway its part of the plans and of the limits, and sends again as answers free some. It has a thread of its own. */
final class Dispatching implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Dispatching.class);

    /** A gateway that hears nothing new for this long plans alone. */
    private static final Duration VALID_FOR = Duration.ofHours(3);

    private static final Duration RENEWED_AFTER = Duration.ofMinutes(70);

    /** In a large fleet some gateway comes or goes at every tick, and the answers could never catch up. */
    private static final Duration DIVIDED_ANEW_AFTER = Duration.ofMinutes(1);

    /** One that has not answered by then is sent its dispatch again, and the others stop waiting for its share. */
    private static final Duration ANSWER_WITHIN = Duration.ofMinutes(2);

    private record Sent(Dispatch dispatch, Instant firstUnanswered, boolean answered, boolean wanting) {}

    private final SiteConfig config;
    private final FleetTopics topics;
    private final MqttLink link;
    private final TimeSource clock;
    private final Grants grants;
    private final Supplier<List<Roster.Entry>> gateways;
    private final Supplier<Agenda> plans;
    private final Supplier<GridLimits> stated;
    private final ExecutorService worker = Executors.newSingleThreadExecutor(Threads.daemon("dispatching"));
    private final Map<String, Answer> answers = new ConcurrentHashMap<>();
    private final AtomicBoolean woken = new AtomicBoolean();
    private final AtomicBoolean allDue = new AtomicBoolean();
    private volatile @Nullable String fault;

    // Only its own thread uses these.
    private final Map<String, Sent> sent = new HashMap<>();
    private Instant sentAllAt = Instant.EPOCH;
    private Instant reviewedAt = Instant.EPOCH;
    private Set<String> heeding = Set.of();
    private Optional<Instant> planInForce = Optional.empty();

    Dispatching(
            SiteConfig config,
            MqttLink link,
            TimeSource clock,
            Grants grants,
            Supplier<List<Roster.Entry>> gateways,
            Supplier<Agenda> plans,
            Supplier<GridLimits> stated) {
        this.config = config;
        this.link = link;
        this.clock = clock;
        this.grants = grants;
        this.gateways = gateways;
        this.plans = plans;
        this.stated = stated;
        topics = new FleetTopics(config.site().id());
    }

    /** The broker may have lost what it kept. */
    void repeat() {
        allDue.set(true);
    }

    /** The plans or the limits have changed. */
    void sendAll() {
        allDue.set(true);
        wake();
    }

    void answered(String gateway, Answer answer) {
        answers.put(gateway, answer);
    }

    /** Looks at what is due, unless it is about to. */
    void wake() {
        if (!woken.getAndSet(true) && !worker.isShutdown()) {
            worker.execute(() -> {
                woken.set(false);
                try {
                    work(clock.now());
                    fault = null;
                } catch (IOException | RuntimeException e) {
                    allDue.set(true);
                    if (fault == null) {
                        LOG.error("No dispatch was sent", e);
                    }
                    fault = "No dispatch can be sent: " + e.getMessage();
                }
            });
        }
    }

    private void work(Instant now) throws IOException {
        boolean confirmed = takeAnswers();
        List<Grants.Claim> claims =
                gateways.get().stream().map(entry -> claim(entry, now)).toList();
        Set<String> listening = claims.stream()
                .filter(Grants.Claim::heeding)
                .map(Grants.Claim::id)
                .collect(Collectors.toSet());
        Agenda agenda = plans.get();
        Optional<Instant> inForce = agenda.inForce(now).map(ActivePlan::madeAt);
        Duration age = Duration.between(sentAllAt, now).abs();
        boolean all = allDue.getAndSet(false)
                || !inForce.equals(planInForce)
                || age.compareTo(listening.equals(heeding) ? RENEWED_AFTER : DIVIDED_ANEW_AFTER) >= 0;
        sent.keySet().retainAll(claims.stream().map(Grants.Claim::id).collect(Collectors.toSet()));
        if (!claims.isEmpty() && (all || (confirmed && sent.values().stream().anyMatch(Sent::wanting)))) {
            send(
                    claims,
                    new PlansAhead(
                            agenda, now, config.site().zone(), config.planning().stepMinutes()),
                    all,
                    now);
            sentAllAt = all ? now : sentAllAt;
            reviewedAt = now;
            planInForce = inForce;
            heeding = all ? listening : heeding;
        } else if (Duration.between(reviewedAt, now).abs().compareTo(ANSWER_WITHIN) >= 0) {
            reviewedAt = now;
            gateways.get().stream()
                    .filter(Roster.Entry::heeding)
                    .map(Roster.Entry::id)
                    .forEach(id -> Optional.ofNullable(sent.get(id))
                            .filter(last -> !last.answered())
                            .ifPresent(last -> link.retain(topics.dispatch(id), last.dispatch()::payload)));
        }
    }

    private boolean takeAnswers() {
        boolean confirmed = false;
        for (String id : List.copyOf(answers.keySet())) {
            Answer answer = answers.remove(id);
            Sent last = sent.get(id);
            if (answer != null
                    && last != null
                    && !last.answered()
                    && answer.accepted()
                    && last.dispatch().id().equals(answer.id())) {
                grants.confirm(id, last.dispatch().limits());
                sent.put(id, new Sent(last.dispatch(), last.firstUnanswered(), true, last.wanting()));
                confirmed = true;
            }
        }
        return confirmed;
    }

    private Grants.Claim claim(Roster.Entry entry, Instant now) {
        Sent last = sent.get(entry.id());
        boolean overdue = last != null
                && !last.answered()
                && last.firstUnanswered().plus(ANSWER_WITHIN).isBefore(now);
        Offer offer = entry.offer();
        return new Grants.Claim(
                entry.id(),
                entry.heeding() && !overdue,
                offer == null ? Double.POSITIVE_INFINITY : offer.importLimitKw(),
                offer == null ? Double.POSITIVE_INFINITY : offer.exportLimitKw());
    }

    private void send(List<Grants.Claim> claims, PlansAhead course, boolean all, Instant now) throws IOException {
        TimeGrid grid = course.grid();
        List<Grants.Next> limits = grants.divide(
                claims, grid, fleetLimits(grid), (id, kind, step) -> Shares.wants(kind, course.parts(id, step)));
        String id = Long.toString(grants.nextId(now));
        Series price = course.price();
        Series addedPrice = course.addedPrice();
        Map<String, Sent> fresh = new LinkedHashMap<>();
        for (int at = 0; at < claims.size(); at++) {
            String gateway = claims.get(at).id();
            Grants.Next next = limits.get(at);
            Sent last = sent.get(gateway);
            if (all
                    || last == null
                    || (last.wanting() && !next.limits().equals(last.dispatch().limits()))) {
                int steered = course.steered(gateway);
                Instant until = Collections.min(List.of(
                        now.plus(VALID_FOR).truncatedTo(ChronoUnit.SECONDS),
                        steered == 0 ? grid.end() : grid.startOf(steered)));
                grants.offer(gateway, next.limits());
                fresh.put(
                        gateway,
                        new Sent(
                                new Dispatch(
                                        id,
                                        until,
                                        next.limits(),
                                        steered == 0 ? null : price,
                                        addedPrice,
                                        course.schedules(gateway, steered)),
                                last == null || last.answered() ? now : last.firstUnanswered(),
                                false,
                                next.wanting()));
            }
        }
        if (!fresh.isEmpty()) {
            grants.store();
            sent.putAll(fresh);
            fresh.forEach((gateway, one) -> link.retain(topics.dispatch(gateway), one.dispatch()::payload));
        }
    }

    private GridLimits fleetLimits(TimeGrid grid) {
        Site.Grid own = config.site().grid();
        return stated.get()
                .since(grid.start())
                .and(new GridLimits(Map.of(
                        GridLimits.Kind.IMPORT,
                                new Timeline.Builder()
                                        .add(grid.start(), grid.end(), own.importLimitKw())
                                        .build(),
                        GridLimits.Kind.EXPORT,
                                new Timeline.Builder()
                                        .add(grid.start(), grid.end(), own.exportLimitKw())
                                        .build())));
    }

    Optional<String> fault() {
        return Optional.ofNullable(fault);
    }

    CompletableFuture<Void> idle() {
        return CompletableFuture.runAsync(() -> {}, worker);
    }

    @Override
    public void close() {
        worker.shutdownNow();
    }
}
