package energy.ballast.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.config.SiteConfig;
import energy.ballast.daemon.PlanBook;
import energy.ballast.daemon.PlanRunner;
import energy.ballast.daemon.Records;
import energy.ballast.daemon.Threads;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.fleet.Answer;
import energy.ballast.fleet.Dispatch;
import energy.ballast.fleet.FleetTopics;
import energy.ballast.fleet.GatewayState;
import energy.ballast.fleet.Offer;
import energy.ballast.fleet.Request;
import energy.ballast.format.BadInputException;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.GridLimits;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Site;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.Standing;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.TimeSource;
import energy.ballast.scheduling.Agenda;
import energy.ballast.scheduling.HomeState;
import energy.ballast.scheduling.Job;
import energy.ballast.scheduling.Situation;
import energy.ballast.store.SideFile;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A gateway's part in a fleet: it offers, checks what it is sent, answers, and keeps the dispatch in force. The slow work has a thread of its own. */
final class Membership implements AutoCloseable {
    static final String FILE_NAME = "dispatch.json";

    private static final Logger LOG = LoggerFactory.getLogger(Membership.class);
    private static final Duration REPORT_EVERY = Duration.ofMinutes(1);

    /** A dispatch that passed its check, and its limits. */
    private record Taken(Dispatch dispatch, GridLimits limits) {
        static Taken of(Dispatch dispatch) {
            return new Taken(dispatch, dispatch.limits().inTime());
        }
    }

    private record Followed(ActivePlan plan, Instant until) {}

    private final Site site;
    private final FleetTopics topics;
    private final MqttLink link;
    private final TimeSource clock;
    private final SideFile file;
    private final PlanRunner runner;
    private final PlanRunner.Situations situations;
    private final PlanBook book;
    private final ExecutorService worker = Executors.newSingleThreadExecutor(Threads.daemon("fleet"));
    private final AtomicBoolean offerDue = new AtomicBoolean();
    private final AtomicReference<byte @Nullable []> waiting = new AtomicReference<>();
    private volatile @Nullable Taken taken;
    private volatile @Nullable Followed followed;
    private volatile @Nullable Request request;
    private volatile @Nullable Answer answer;
    private volatile Map<String, HomeState> states = Map.of();
    private volatile boolean reportDue = true;

    // Only the tick's thread uses these.
    private boolean answerDue = true;
    private List<Object> devices = List.of();
    private Duration reportedAt = Duration.ZERO;
    private boolean wasFollowing;

    Membership(
            SiteConfig config,
            FleetTopics topics,
            MqttLink link,
            TimeSource clock,
            PlanRunner runner,
            PlanRunner.Situations situations,
            PlanBook book) {
        site = config.site();
        this.topics = topics;
        this.link = link;
        this.clock = clock;
        this.runner = runner;
        this.situations = situations;
        this.book = book;
        file = new SideFile(config.dataDir().resolve(FILE_NAME));
        taken = file.read(Dispatch::read).map(Taken::of).orElse(null);
    }

    void open() {
        link.subscribe(topics.dispatch(site.id()), message -> {
            // It waits for a tick, whose clock can be trusted. Of two that wait, one that came late must not win.
            waiting.accumulateAndGet(
                    message.payload(), (before, now) -> before != null && isLate(now, before) ? before : now);
        });
        link.subscribe(topics.request(), message -> {
            try {
                Request asked = Request.read(message.payload());
                if (!asked.equals(request)) {
                    request = asked;
                    offerSoon();
                }
            } catch (BadInputException e) {
                LOG.warn("The fleet's request is ignored: {}", e.getMessage());
            }
        });
        link.onConnect(() -> {
            reportDue = true;
            offerSoon();
            Optional.ofNullable(answer).ifPresent(this::answer);
        });
    }

    private static boolean isLate(byte @Nullable [] payload, byte[] before) {
        try {
            return payload != null && Dispatch.read(payload).isOlderThan(Dispatch.read(before));
        } catch (BadInputException e) {
            return false;
        }
    }

    /** Takes in a dispatch that has come. Call it at the start of a tick. */
    void receive(Instant now) {
        byte[] payload = waiting.getAndSet(null);
        if (payload == null || payload.length == 0) {
            return;
        }
        try {
            Dispatch dispatch = Dispatch.read(payload);
            Taken before = taken;
            if (before != null && dispatch.isOlderThan(before.dispatch())) {
                return;
            }
            DispatchCheck.fault(dispatch, site, now).ifPresent(fault -> {
                throw new BadInputException(fault);
            });
            taken = Taken.of(dispatch);
            answerDue = true;
        } catch (BadInputException e) {
            // In turn with the acceptances, so that an earlier one cannot take its place.
            work(() -> answer(new Answer(
                    Dispatch.idOf(payload),
                    false,
                    String.valueOf(e.getMessage()).lines().findFirst().orElse(""))));
        }
    }

    /** Call it at the end of a tick, whose commands keep to the limits that are then confirmed. */
    void consider(SiteStatus status, Duration uptime, Map<String, HomeState> homes) {
        states = homes;
        List<Object> reached = site.homes().stream()
                .map(home -> homes.getOrDefault(home.id(), new HomeState(null, null, HomeMemory.EMPTY)))
                .<Object>map(state -> List.of(state.reach(), state.batteryKwh() != null, state.tankKwh() != null))
                .toList();
        boolean changed = !reached.equals(devices);
        devices = reached;
        Taken now = taken;
        if (now != null && (changed || answerDue)) {
            boolean isNew = answerDue;
            answerDue = false;
            work(() -> adopt(now.dispatch(), isNew));
        }
        if (changed) {
            offerSoon();
        }
        boolean following = plan(status.time()) != null;
        if (wasFollowing && !following) {
            runner.request(Job.REPLAN);
        }
        if (reportDue || following != wasFollowing || uptime.minus(reportedAt).compareTo(REPORT_EVERY) >= 0) {
            reportDue = false;
            reportedAt = uptime;
            double storedKwh = homes.values().stream()
                    .flatMap(home -> Stream.of(home.batteryKwh(), home.tankKwh()))
                    .filter(Objects::nonNull)
                    .mapToDouble(Double::doubleValue)
                    .sum();
            link.retain(
                    topics.up(site.id(), FleetTopics.STATE),
                    GatewayState.of(status, Math.rint(100 * storedKwh) / 100, following)::payload);
        }
        wasFollowing = following;
    }

    private void adopt(Dispatch dispatch, boolean isNew) throws InterruptedException {
        if (isNew) {
            boolean stored = Records.write("the dispatch", () -> file.write(new String(dispatch.payload(), UTF_8)));
            answer(new Answer(
                    dispatch.id(), stored, stored ? null : "it cannot be stored, so a restart would lose its limits"));
        }
        followed = DispatchCheck.fault(dispatch, site, clock.now()).isPresent()
                ? null
                : DispatchedPlan.of(dispatch, runner.scheduler(), situation())
                        .map(plan -> new Followed(plan, dispatch.validUntil()))
                        .orElse(null);
        runner.renewPolicies();
    }

    private void answer(Answer given) {
        answer = given;
        link.retain(topics.up(site.id(), FleetTopics.ANSWER), given::payload);
    }

    private void offerSoon() {
        if (!states.isEmpty() && !offerDue.getAndSet(true)) {
            work(() -> {
                offerDue.set(false);
                Situation now = situation();
                Request asked = request;
                TimeGrid grid = horizon(asked, now.now());
                Offer offer = new Offer(
                        now.now(),
                        asked == null ? 0 : asked.id(),
                        grid,
                        site.grid().importLimitKw(),
                        site.grid().exportLimitKw(),
                        runner.scheduler()
                                .offer(grid, now.withAgenda(over(now.agenda(), now.now())))
                                .homes());
                link.retain(topics.up(site.id(), FleetTopics.OFFER), offer::payload);
            });
        }
    }

    /** What is left of the horizon that was asked for, or else of the day. */
    private TimeGrid horizon(@Nullable Request asked, Instant now) {
        TimeGrid grid = asked != null && asked.grid().end().isAfter(now)
                ? asked.grid()
                : TimeGrid.day(LocalDate.ofInstant(now, site.zone()), site.zone(), 60);
        return TimeGrid.between(grid.startOf(Math.max(0, grid.stepAt(now))), grid.end(), grid.stepMinutes());
    }

    private Situation situation() throws InterruptedException {
        return situations.at(clock.now(), states, book.agenda());
    }

    private interface Task {
        void run() throws InterruptedException;
    }

    private void work(Task task) {
        try {
            worker.execute(() -> {
                try {
                    task.run();
                } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                } catch (RuntimeException e) {
                    LOG.error("An offer or a dispatch could not be worked out", e);
                }
            });
        } catch (RejectedExecutionException stopping) {
            LOG.debug("The gateway is stopping", stopping);
        }
    }

    /** The fleet's plan, while it holds. */
    @Nullable
    ActivePlan plan(Instant now) {
        Followed known = followed;
        return known != null
                        && now.isBefore(known.until())
                        && known.plan().time().contains(now)
                ? known.plan()
                : null;
    }

    Agenda over(Agenda own, Instant now) {
        return Optional.ofNullable(plan(now)).map(own::with).orElse(own);
    }

    GridLimits limits() {
        Taken known = taken;
        return known == null ? GridLimits.NONE : known.limits();
    }

    Standing.Membership standing(Instant now) {
        Followed known = followed;
        return new Standing.Membership(topics.fleet(), known == null || plan(now) == null ? null : known.until());
    }

    Optional<String> refusal() {
        return Optional.ofNullable(answer)
                .filter(last -> !last.accepted())
                .map(last -> "The fleet's last dispatch was refused: " + last.message());
    }

    /** Completes once the work that was due has been done. */
    CompletableFuture<Void> idle() {
        return CompletableFuture.runAsync(() -> {}, worker);
    }

    @Override
    public void close() {
        worker.shutdownNow();
        link.retain(topics.up(site.id(), FleetTopics.STATE), GatewayState.bare(GatewayState.Status.OFFLINE)::payload);
    }
}
