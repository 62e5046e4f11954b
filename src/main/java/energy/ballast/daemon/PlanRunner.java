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
 * Runs one planning job at a time, and renews the policies after each and whenever they are due. It does so on a thread of its own, so that no tick waits for a solver. The tick's thread drives
 * it; {@link #request} may come from any.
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

    private record Run(Thread thread, Duration startedAt, CompletableFuture<Void> ended) {}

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
    private volatile Policies policies = Policies.NONE;
    private volatile @Nullable String policyFault;
    private Duration policiesRetryAt = Duration.ZERO;
    private @Nullable Instant lastLook;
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

    /** Asks for a job at the next tick. */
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
        if (lastLook != null && scheduler.replanIsDue(lastLook, now)) {
            request(Job.REPLAN);
        }
        lastLook = now;
        Run running = run;
        if (running != null && !running.ended().isDone()) {
            if (uptime.minus(running.startedAt()).compareTo(longestJob) < 0) {
                return;
            }
            abandon(running);
        }
        abandoned.removeIf(thread -> !thread.isAlive());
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
        Optional<Job> overdue = scheduler.overdue(now, book.agenda(), homes);
        if (book.agenda().inForce(now).isPresent()) {
            if (requested.remove(Job.REPLAN)) {
                return Optional.of(Job.REPLAN);
            }
            // A trigger that fires late, after a suspend or a step of the clock, is for a night that is over.
            if (requested.remove(Job.NEXT_DAY) && overdue.equals(Optional.of(Job.NEXT_DAY))) {
                return Optional.of(Job.NEXT_DAY);
            }
        } else if (requested.remove(Job.REPLAN)) {
            return overdue;
        }
        return overdue.filter(job -> uptime.compareTo(retryAt.getOrDefault(job, uptime)) >= 0);
    }

    /** Without a job, it only renews the policies. */
    private void start(@Nullable Job job, Instant now, Duration uptime, Map<String, HomeState> homes) {
        Scheduler used = scheduler;
        policiesOutdated.set(false);
        CompletableFuture<Void> ended = new CompletableFuture<>();
        Thread thread = Threads.daemon("planning").newThread(() -> {
            try {
                work(used, job, situations.at(now, homes, book.agenda()), ended);
            } catch (RuntimeException | OutOfMemoryError e) {
                LOG.error("Planning failed", e);
                fail(Objects.requireNonNullElse(job, Job.REPLAN), "Planning failed: " + e);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            } finally {
                ended.complete(null);
            }
        });
        run = new Run(thread, uptime, ended);
        thread.start();
    }

    /** The policies go first, so that no tick has a household's new plan without them. They are renewed even if the job fails. */
    private void work(Scheduler used, @Nullable Job job, Situation situation, CompletableFuture<Void> ended) {
        Optional<ActivePlan> plan = job == null ? Optional.empty() : plan(used, job, situation, ended);
        if (ended.isDone()) {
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
        if (job != null && !ended.isDone()) {
            plan.ifPresent(fresh -> adopt(job, fresh));
        }
    }

    private Optional<ActivePlan> plan(Scheduler used, Job job, Situation situation, CompletableFuture<Void> ended) {
        boolean asked = !requested.contains(Job.REPLAN) && operatorAsked.getAndSet(false);
        try {
            Optional<ActivePlan> plan = used.run(job, situation);
            if (asked) {
                lastAsked = new Standing.Replan(
                        situation.now(),
                        plan.isPresent() ? Standing.Replan.Outcome.PLANNED : Standing.Replan.Outcome.UNCHANGED,
                        null);
            }
            // A re-plan says nothing of the nightly run; any other success makes every earlier failure history.
            faults.keySet().removeIf(failed -> !ended.isDone() && (job != Job.REPLAN || failed != Job.NEXT_DAY));
            return plan;
        } catch (PlanningFailedException e) {
            fail(job, String.valueOf(e.getMessage()));
            if (asked) {
                lastAsked = new Standing.Replan(situation.now(), Standing.Replan.Outcome.FAILED, e.getMessage());
            }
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
        running.ended().complete(null);
        running.thread().interrupt();
        abandoned.add(running.thread());
        scheduler = schedulers.get();
        fail(Job.REST_OF_TODAY, "Planning did not end within " + longestJob.toSeconds() + " s and was given up.");
    }

    private void fail(Job job, String message) {
        failures.incrementAndGet();
        faults.put(job, message);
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
        Run running = run;
        if (running != null) {
            running.ended().complete(null);
            running.thread().interrupt();
        }
    }
}
