package energy.ballast.daemon;

import energy.ballast.model.Internal;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Date;
import java.util.Properties;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.quartz.Job;
import org.quartz.JobBuilder;
import org.quartz.JobDetail;
import org.quartz.Scheduler;
import org.quartz.SchedulerException;
import org.quartz.impl.StdSchedulerFactory;
import org.quartz.impl.triggers.CronTriggerImpl;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Quartz's trigger for the nightly run, which nothing else starts. It is set from the start of the present date, so a
 * time that has passed fires at once, as it does after a suspend or a step of the clock.
 */
@Internal
public final class NightlyTrigger implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(NightlyTrigger.class);

    private final ZoneId zone;
    private final Recurring trigger;
    private final Runnable plan;
    private final @Nullable Scheduler quartz;

    // Guarded by this.
    /** The time at which the trigger was set or last fired. It will not fire for an earlier one. */
    private Instant reached = Instant.MAX;

    private boolean fired;

    private NightlyTrigger(ZoneId zone, LocalTime at, Runnable plan, @Nullable Scheduler quartz) {
        this.zone = zone;
        this.plan = plan;
        this.quartz = quartz;
        trigger = new Recurring(time -> {
            // A time that the spring change skips moves an hour on; one that autumn repeats counts the first time.
            LocalDate today = LocalDate.ofInstant(time, zone);
            Instant tonight = ZonedDateTime.of(today, at, zone).toInstant();
            return tonight.isAfter(time)
                    ? tonight
                    : ZonedDateTime.of(today.plusDays(1), at, zone).toInstant();
        });
    }

    /** Quartz cannot read a {@code simulated} clock, so for one {@link #follow} steps the trigger itself. */
    public static NightlyTrigger of(boolean simulated, ZoneId zone, LocalTime at, Runnable plan) throws IOException {
        if (simulated) {
            return new NightlyTrigger(zone, at, plan, null);
        }
        Properties settings = new Properties();
        settings.setProperty("org.quartz.scheduler.instanceName", "ballast-" + System.identityHashCode(settings));
        settings.setProperty("org.quartz.scheduler.makeSchedulerThreadDaemon", "true");
        settings.setProperty("org.quartz.threadPool.threadCount", "1");
        settings.setProperty("org.quartz.threadPool.makeThreadsDaemons", "true");
        try {
            Scheduler quartz = new StdSchedulerFactory(settings).getScheduler();
            NightlyTrigger nightly = new NightlyTrigger(zone, at, plan, quartz);
            quartz.setJobFactory((firing, scheduler) ->
                    context -> nightly.fire(context.getScheduledFireTime().toInstant()));
            quartz.start();
            return nightly;
        } catch (SchedulerException e) {
            throw new IOException("the scheduler did not start: " + e.getMessage(), e);
        }
    }

    /** Hands on a firing. The tick calls it, since a run needs its readings, and only with a clock that it trusts. */
    public synchronized void follow(Instant now) {
        if (now.isBefore(reached)) {
            set(now);
        }
        if (quartz == null && !trigger.getNextFireTime().toInstant().isAfter(now)) {
            trigger.setNextFireTime(Date.from(now));
            trigger.triggered(null);
            fire(now);
        }
        if (fired) {
            fired = false;
            plan.run();
        }
    }

    private synchronized void fire(Instant time) {
        reached = time.isAfter(reached) ? time : reached;
        fired = true;
    }

    private void set(Instant now) {
        fired = false;
        trigger.setStartTime(
                Date.from(LocalDate.ofInstant(now, zone).atStartOfDay(zone).toInstant()));
        trigger.computeFirstFireTime(null);
        try {
            if (quartz != null) {
                JobDetail job = JobBuilder.newJob(Job.class)
                        .withIdentity(trigger.getName())
                        .build();
                quartz.scheduleJob(job, Set.of(trigger), true);
            }
            reached = now;
        } catch (SchedulerException e) {
            LOG.warn("The nightly run is not scheduled yet: {}", e.getMessage());
        }
    }

    /** A cron trigger with a rule for its expression, which would skip or repeat a time that a clock change touches. */
    private static final class Recurring extends CronTriggerImpl {
        private final transient UnaryOperator<Instant> after;

        Recurring(UnaryOperator<Instant> after) {
            this.after = after;
            setName("plan");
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
