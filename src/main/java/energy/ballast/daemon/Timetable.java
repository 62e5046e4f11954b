package energy.ballast.daemon;

import energy.ballast.model.PlanningPolicy;
import energy.ballast.scheduling.Job;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Date;
import java.util.EnumSet;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.quartz.JobBuilder;
import org.quartz.JobDetail;
import org.quartz.Scheduler;
import org.quartz.SchedulerException;
import org.quartz.impl.StdSchedulerFactory;
import org.quartz.impl.triggers.CronTriggerImpl;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Quartz's triggers for the nightly run and the regular re-plans, which nothing else starts. A time that was missed, in a
 * suspend or a step of the clock, fires at once. So does the present date's nightly run after a start.
 */
final class Timetable implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Timetable.class);

    private final ZoneId zone;
    private final PlanRunner runner;
    private final List<Recurring> triggers = new ArrayList<>();
    private final @Nullable Scheduler quartz;

    // Guarded by this.
    private final Set<Job> fired = EnumSet.noneOf(Job.class);
    /** The time at which the triggers were set or last fired. They will not fire for an earlier one. */
    private Instant reached = Instant.MAX;

    private Timetable(ZoneId zone, PlanningPolicy policy, PlanRunner runner, @Nullable Scheduler quartz) {
        this.zone = zone;
        this.runner = runner;
        this.quartz = quartz;
        triggers.add(new Recurring(Job.NEXT_DAY, time -> {
            // A time that the spring change skips moves an hour on; one that autumn repeats counts the first time.
            LocalDate today = LocalDate.ofInstant(time, zone);
            Instant tonight = ZonedDateTime.of(today, policy.at(), zone).toInstant();
            return tonight.isAfter(time)
                    ? tonight
                    : ZonedDateTime.of(today.plusDays(1), policy.at(), zone).toInstant();
        }));
        if (policy.replanEvery() != null) {
            triggers.add(new Recurring(Job.REPLAN, time -> {
                Instant minute = time.truncatedTo(ChronoUnit.MINUTES);
                while (!runner.scheduler().replanIsDue(time, minute)) {
                    minute = minute.plusSeconds(60);
                }
                return minute;
            }));
        }
    }

    /** Quartz cannot read a {@code simulated} clock, so for one {@link #follow} steps the triggers itself. */
    static Timetable of(boolean simulated, ZoneId zone, PlanningPolicy policy, PlanRunner runner) throws IOException {
        if (simulated) {
            return new Timetable(zone, policy, runner, null);
        }
        Properties settings = new Properties();
        settings.setProperty("org.quartz.scheduler.instanceName", "ballast-" + System.identityHashCode(settings));
        settings.setProperty("org.quartz.scheduler.makeSchedulerThreadDaemon", "true");
        settings.setProperty("org.quartz.threadPool.threadCount", "1");
        settings.setProperty("org.quartz.threadPool.makeThreadsDaemons", "true");
        try {
            Scheduler quartz = new StdSchedulerFactory(settings).getScheduler();
            Timetable timetable = new Timetable(zone, policy, runner, quartz);
            quartz.setJobFactory((firing, scheduler) -> context -> timetable.fire(
                    ((Recurring) context.getTrigger()).job,
                    context.getScheduledFireTime().toInstant()));
            quartz.start();
            return timetable;
        } catch (SchedulerException e) {
            throw new IOException("the scheduler did not start: " + e.getMessage(), e);
        }
    }

    /** Hands on what has fired. The tick calls it, since a run needs its readings, and only with a clock that it trusts. */
    void follow(Instant now) {
        fired(now).forEach(runner::request);
    }

    synchronized List<Job> fired(Instant now) {
        if (now.isBefore(reached)) {
            set(now);
        }
        for (Recurring trigger : triggers) {
            if (quartz == null && !trigger.getNextFireTime().toInstant().isAfter(now)) {
                trigger.setNextFireTime(Date.from(now));
                trigger.triggered(null);
                fire(trigger.job, now);
            }
        }
        List<Job> jobs = List.copyOf(fired);
        fired.clear();
        return jobs;
    }

    private synchronized void fire(Job job, Instant time) {
        reached = time.isAfter(reached) ? time : reached;
        fired.add(job);
    }

    private void set(Instant now) {
        fired.clear();
        Instant midnight = LocalDate.ofInstant(now, zone).atStartOfDay(zone).toInstant();
        for (Recurring trigger : triggers) {
            trigger.setStartTime(Date.from(trigger.job == Job.NEXT_DAY ? midnight : now.plusSeconds(1)));
            trigger.computeFirstFireTime(null);
        }
        try {
            if (quartz != null) {
                JobDetail job = JobBuilder.newJob(org.quartz.Job.class)
                        .withIdentity("plan")
                        .build();
                quartz.scheduleJob(job, Set.copyOf(triggers), true);
            }
            reached = now;
        } catch (SchedulerException e) {
            LOG.warn("The timed runs are not scheduled yet: {}", e.getMessage());
        }
    }

    /** A cron trigger with a rule for its expression, which would skip or repeat a time that a clock change touches. */
    private static final class Recurring extends CronTriggerImpl {
        private final Job job;
        private final transient UnaryOperator<Instant> after;

        Recurring(Job job, UnaryOperator<Instant> after) {
            this.job = job;
            this.after = after;
            setName(job.name());
            // At the same time the re-plan goes first, so that the nightly run can rest on it.
            setPriority(job == Job.REPLAN ? 1 : 0);
            setMisfireInstruction(MISFIRE_INSTRUCTION_FIRE_ONCE_NOW);
        }

        @Override
        protected Date getTimeAfter(Date time) {
            return Date.from(after.apply(time.toInstant()));
        }
    }

    @Override
    public void close() {
        try {
            if (quartz != null) {
                quartz.shutdown(true);
            }
        } catch (SchedulerException e) {
            LOG.warn("The scheduler did not stop: {}", e.getMessage());
        }
    }
}
