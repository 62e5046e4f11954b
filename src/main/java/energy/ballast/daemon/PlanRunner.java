package energy.ballast.daemon;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.Internal;
import energy.ballast.model.Standing;
import energy.ballast.policy.Policies;
import energy.ballast.scheduling.Agenda;
import energy.ballast.scheduling.HomeState;
import energy.ballast.scheduling.Job;
import energy.ballast.scheduling.PlanningFailedException;
import energy.ballast.scheduling.Scheduler;
import energy.ballast.scheduling.Situation;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs one planning job at a time, on a thread of its own so that no tick waits for a solver, and renews the policies after
 * each and whenever they are due. The tick's thread drives it; {@link #request} may come from any.
 */
@Internal
public final class PlanRunner implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PlanRunner.class);
    /** An overdue job that did not help is tried again after this long. */
    private static final Duration RETRY = Duration.ofMinutes(1);
    /** A job is several solves, each with its deadline, and a forecast. */
    private static final int SOLVES_IN_A_JOB = 10;
    /** Threads that ignore their interrupt cannot be ended, so with this many the daemon lets go and exits. */
    private static final int MOST_ABANDONED = 2;

    /** What is known at the start of a job. It may wait for the disk and for the first prices. */
    @Internal
    public interface Situations {
        Situation at(Instant now, Map<String, HomeState> homes, Agenda agenda) throws InterruptedException;

        /** The situation with the plans and limits that control follows, where those are not only the daemon's own. */
        default Situation followed(Situation own) {
            return own;
        }
    }

    /** Without a {@code job}, it only renews the policies. One that was {@code asked} for by an operator tells its outcome. */
    private record Run(
            @Nullable Job job, boolean asked, Instant time, Duration startedAt, CompletableFuture<Void> ended) {}

    private final Supplier<Scheduler> schedulers;
    private final Situations situations;
    private final PlanBook book;
    private final Duration longestJob;
    private final Set<Job> requested = ConcurrentHashMap.newKeySet();
    private final List<Thread> abandoned = new ArrayList<>();
    private final AtomicLong made = new AtomicLong();
    private final AtomicLong failures = new AtomicLong();
    private final Map<Job, String> faults = new ConcurrentSkipListMap<>();
    private final Map<Job, Duration> retryAt = new EnumMap<>(Job.class);
    private volatile Scheduler scheduler;
    private volatile @Nullable Run run;
    private volatile @Nullable Thread thread;
    private volatile Policies policies = Policies.NONE;
    private volatile @Nullable String policyFault;
    private Duration policiesRetryAt = Duration.ZERO;
    private final AtomicBoolean policiesOutdated = new AtomicBoolean();
    private final AtomicBoolean operatorAsked = new AtomicBoolean();
    private volatile Standing.@Nullable Replan lastAsked;

    public PlanRunner(Supplier<Scheduler> schedulers, Situations situations, PlanBook book, Duration deadline) {
        this.schedulers = schedulers;
        this.situations = situations;
        this.book = book;
        longestJob = deadline.multipliedBy(SOLVES_IN_A_JOB);
        scheduler = schedulers.get();
    }

    /** Asks for a job at the next tick. The nightly run stays asked for until tomorrow has its plan, or has come. */
    public void request(Job job) {
        requested.add(job);
    }

    /** Asks for a re-plan whose outcome an operator wants to know. */
    public void replanForOperator() {
        operatorAsked.set(true);
        request(Job.REPLAN);
    }

    public Standing.@Nullable Replan lastAsked() {
        return lastAsked;
    }

    /** Has the policies made anew at the next tick. */
    public void renewPolicies() {
        policiesOutdated.set(true);
    }

    public Scheduler scheduler() {
        return scheduler;
    }

    public void consider(Instant now, Duration uptime, Map<String, HomeState> homes) {
        Run running = run;
        if (running != null && !running.ended().isDone()) {
            if (uptime.minus(running.startedAt()).compareTo(longestJob) < 0) {
                return;
            }
            abandon(running);
        }
        abandoned.removeIf(old -> !old.isAlive());
        if (abandoned.size() >= MOST_ABANDONED) {
            throw new IllegalStateException("Planning hangs again and again, which only a restart can end");
        }
        Optional<Job> job = next(now, uptime, homes);
        if (job.isPresent()) {
            retryAt.put(job.get(), uptime.plus(RETRY));
            start(job.get(), now, uptime, homes);
        } else if (policiesOutdated.get()
                || (scheduler.policiesAreDue(policies, now) && uptime.compareTo(policiesRetryAt) >= 0)) {
            policiesRetryAt = uptime.plus(RETRY);
            start(null, now, uptime, homes);
        }
    }

    public Policies policies() {
        return policies;
    }

    /** A re-plan goes before the nightly run, whose levels at midnight then rest on it. */
    private Optional<Job> next(Instant now, Duration uptime, Map<String, HomeState> homes) {
        Agenda agenda = book.agenda();
        Optional<Job> overdue = scheduler.overdue(now, agenda, homes);
        boolean planned = agenda.inForce(now).isPresent();
        if (requested.remove(Job.REPLAN)) {
            return planned ? Optional.of(Job.REPLAN) : overdue;
        }
        if (planned && !overdue.equals(Optional.of(Job.NEXT_DAY))) {
            requested.remove(Job.NEXT_DAY);
        }
        return overdue.filter(job -> job != Job.NEXT_DAY || requested.contains(job))
                .filter(job -> uptime.compareTo(retryAt.getOrDefault(job, uptime)) >= 0);
    }

    private void start(@Nullable Job job, Instant now, Duration uptime, Map<String, HomeState> homes) {
        Scheduler used = scheduler;
        policiesOutdated.set(false);
        boolean asked = job != null && !requested.contains(Job.REPLAN) && operatorAsked.getAndSet(false);
        Run started = new Run(job, asked, now, uptime, new CompletableFuture<>());
        Thread worker = Threads.daemon("planning").newThread(() -> {
            try {
                work(used, started, situations.at(now, homes, book.agenda()));
            } catch (RuntimeException | OutOfMemoryError e) {
                LOG.error("Planning failed", e);
                fail(started, "Planning failed: " + e);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            } finally {
                started.ended().complete(null);
            }
        });
        run = started;
        thread = worker;
        worker.start();
    }

    /** The policies go first, so that no tick has a household's new plan without them. They are renewed even if the job fails. */
    private void work(Scheduler used, Run own, Situation situation) {
        Job job = own.job();
        Optional<ActivePlan> plan = job == null ? Optional.empty() : plan(used, job, own, situation);
        if (own.ended().isDone()) {
            return;
        }
        try {
            policies = used.policies(situations.followed(plan.map(situation.agenda()::with)
                    .map(situation::withAgenda)
                    .orElse(situation)));
            policyFault = null;
        } catch (RuntimeException e) {
            LOG.error("The policies could not be made", e);
            policyFault = "The homes' policies could not be made: " + e;
        }
        if (job != null && !own.ended().isDone()) {
            plan.ifPresent(fresh -> adopt(job, fresh));
        }
    }

    private Optional<ActivePlan> plan(Scheduler used, Job job, Run own, Situation situation) {
        try {
            Optional<ActivePlan> plan = used.run(job, situation);
            if (!own.ended().isDone()) {
                tell(own, plan.isPresent() ? Standing.Replan.Outcome.PLANNED : Standing.Replan.Outcome.UNCHANGED, null);
                // A re-plan says nothing of the nightly run; any other success makes every earlier failure history.
                faults.keySet().removeIf(failed -> job != Job.REPLAN || failed != Job.NEXT_DAY);
            }
            return plan;
        } catch (PlanningFailedException e) {
            fail(own, String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    private void adopt(Job job, ActivePlan plan) {
        book.adopt(job, plan);
        made.incrementAndGet();
        LOG.info(
                "Planned {} to {}: {}, cost {}",
                plan.time().start(),
                plan.time().end(),
                plan.plan().status().name().toLowerCase(Locale.ROOT),
                String.format(Locale.ROOT, "%.2f", plan.plan().cost().total()));
    }

    private void abandon(Run running) {
        fail(running, "Planning did not end within " + longestJob.toSeconds() + " s and was given up.");
        interrupt();
        abandoned.add(Objects.requireNonNull(thread));
        scheduler = schedulers.get();
    }

    /** A run that was given up has had its say. */
    private void fail(Run failed, String message) {
        if (!failed.ended().isDone()) {
            failures.incrementAndGet();
            faults.put(Objects.requireNonNullElse(failed.job(), Job.REPLAN), message);
            tell(failed, Standing.Replan.Outcome.FAILED, message);
        }
    }

    private void tell(Run own, Standing.Replan.Outcome outcome, @Nullable String message) {
        if (own.asked()) {
            lastAsked = new Standing.Replan(own.time(), outcome, message);
        }
    }

    private void interrupt() {
        idle().complete(null);
        Optional.ofNullable(thread).ifPresent(Thread::interrupt);
    }

    /** Completes when the job under way, if any, has ended. */
    public CompletableFuture<Void> idle() {
        Run running = run;
        return running == null ? CompletableFuture.completedFuture(null) : running.ended();
    }

    Optional<String> fault() {
        return faults.values().stream().findFirst().or(() -> Optional.ofNullable(policyFault));
    }

    long made() {
        return made.get();
    }

    long failures() {
        return failures.get();
    }

    @Override
    public void close() {
        interrupt();
    }
}
