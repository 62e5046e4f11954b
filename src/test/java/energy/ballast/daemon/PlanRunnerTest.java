package energy.ballast.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.History;
import energy.ballast.model.Standing;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import energy.ballast.scheduling.Job;
import energy.ballast.scheduling.Scheduler;
import energy.ballast.scheduling.Situation;
import energy.ballast.store.Examples;
import energy.ballast.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A site that plans at 23:00. Times are minutes after that. */
class PlanRunnerTest {
    private static final Instant PLANNING_TIME = Instant.parse("2026-04-14T23:00:00Z");

    @TempDir
    Path dir;

    private final List<Long> nightlyRuns = new CopyOnWriteArrayList<>();
    private SiteConfig config;
    private Store store;
    private PlanRunner runner;
    private volatile boolean failing;

    @BeforeEach
    void open() throws IOException {
        config = SiteFile.parse("""
                site: {timezone: UTC}
                planning: {at: "23:00", budget: {price: 0, net_load: 0, hot_water: 0}}
                homes: [{id: h1}]""", dir.resolve("site.yaml"));
        store = Store.open(dir);
    }

    @AfterEach
    void close() {
        store.close();
    }

    private PlanBook book(Consumer<ActivePlan> adopted) {
        return new PlanBook(store.plans(), config.site().zone(), plan -> plan, adopted);
    }

    private void start(long minute) {
        PlanBook book = book(plan -> {
            if (plan.time().start().isAfter(plan.madeAt())) {
                nightlyRuns.add(Duration.between(PLANNING_TIME, plan.madeAt()).toMinutes());
            }
        });
        book.resume(PLANNING_TIME.plusSeconds(60 * minute));
        runner = new PlanRunner(
                () -> new Scheduler(config.site(), config.planning()),
                (now, homes, agenda) -> {
                    if (failing) {
                        throw new IllegalStateException("on purpose");
                    }
                    return new Situation(now, History.EMPTY, Timeline.EMPTY, Weather.NONE, homes, agenda);
                },
                book,
                Duration.ofMinutes(1));
    }

    private void tick(long... minutes) {
        for (long minute : minutes) {
            runner.consider(PLANNING_TIME.plusSeconds(60 * minute), Duration.ofMinutes(minute), Map.of());
            runner.idle().join();
        }
    }

    @Test
    void onlyItsTriggerStartsTheNightlyRunAndOnlyOnceForADate() {
        start(1);
        tick(1, 2, 3);
        assertThat(nightlyRuns).isEmpty();

        runner.request(Job.NEXT_DAY);
        tick(4, 5);
        start(6);
        runner.request(Job.NEXT_DAY);
        tick(6, 7);
        assertThat(nightlyRuns).containsExactly(4L);
    }

    @Test
    void itWaitsForTheFirstPlanAndIsTriedAgainAfterAFailure() {
        start(1);
        runner.request(Job.NEXT_DAY);
        tick(1);
        failing = true;
        tick(2);
        assertThat(runner.fault()).isPresent();

        failing = false;
        tick(3);
        assertThat(nightlyRuns).containsExactly(3L);
        assertThat(runner.fault()).isEmpty();
    }

    @Test
    void anOperatorHearsOfAReplanThatFailedBeforeItsSolve() {
        start(-120);
        tick(-120);
        failing = true;
        runner.replanForOperator();
        tick(-119);

        assertThat(runner.lastAsked()).isNotNull();
        assertThat(runner.lastAsked().outcome()).isEqualTo(Standing.Replan.Outcome.FAILED);
        assertThat(runner.lastAsked().message()).contains("on purpose");
    }

    @Test
    void aTickDoesNotWaitForAPlanThatIsBeingStored() {
        Runnable[] tick = new Runnable[1];
        PlanBook book =
                book(plan -> assertThat(CompletableFuture.runAsync(tick[0])).succeedsWithin(30, TimeUnit.SECONDS));
        tick[0] = () -> book.resume(PLANNING_TIME);
        tick[0].run();

        book.adopt(Job.NEXT_DAY, Examples.plan(PLANNING_TIME, PLANNING_TIME, 2, 1));
    }
}
