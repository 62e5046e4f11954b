package energy.ballast.daemon;

import energy.ballast.model.Internal;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.quartz.Job;
import org.quartz.JobBuilder;
import org.quartz.JobExecutionContext;
import org.quartz.Scheduler;
import org.quartz.SchedulerException;
import org.quartz.SimpleScheduleBuilder;
import org.quartz.Trigger;
import org.quartz.TriggerBuilder;
import org.quartz.impl.StdSchedulerFactory;
import org.quartz.spi.OperableTrigger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Starts the nightly plan through Quartz, once on each local date. Each night has a trigger of its own, because a cron
 * trigger skips or repeats a time that a clock change touches. The tick's thread drives it.
 */
@Internal
public final class NightlyTrigger implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(NightlyTrigger.class);

    private final ZoneId zone;
    private final LocalTime at;
    private final Runnable plan;
    private final @Nullable Scheduler quartz;
    private @Nullable OperableTrigger next;

    private NightlyTrigger(ZoneId zone, LocalTime at, Runnable plan, @Nullable Scheduler quartz) {
        this.zone = zone;
        this.at = at;
        this.plan = plan;
        this.quartz = quartz;
    }

    /** Quartz cannot read a {@code simulated} clock, so for one {@link #follow} steps the triggers itself. */
    public static NightlyTrigger of(boolean simulated, ZoneId zone, LocalTime at, Runnable plan) throws IOException {
        if (simulated) {
            return new NightlyTrigger(zone, at, plan, null);
        }
        Properties settings = new Properties();
        settings.setProperty("org.quartz.scheduler.instanceName", "ballast-" + System.identityHashCode(plan));
        settings.setProperty("org.quartz.scheduler.makeSchedulerThreadDaemon", "true");
        settings.setProperty("org.quartz.threadPool.threadCount", "1");
        settings.setProperty("org.quartz.threadPool.makeThreadsDaemons", "true");
        settings.setProperty("org.quartz.jobStore.misfireThreshold", "60000");
        try {
            Scheduler quartz = new StdSchedulerFactory(settings).getScheduler();
            quartz.setJobFactory((fired, scheduler) -> new Planning(plan));
            quartz.addJob(
                    JobBuilder.newJob(Planning.class)
                            .withIdentity("plan")
                            .storeDurably()
                            .build(),
                    false);
            quartz.start();
            return new NightlyTrigger(zone, at, plan, quartz);
        } catch (SchedulerException e) {
            throw new IOException("the scheduler did not start: " + e.getMessage(), e);
        }
    }

    private record Planning(Runnable plan) implements Job {
        @Override
        public void execute(JobExecutionContext context) {
            plan.run();
        }
    }

    /** Keeps a trigger set for the next planning time, also after the clock was stepped. */
    public void follow(Instant now) {
        Instant wanted = after(now);
        if (next != null && next.getStartTime().toInstant().equals(wanted)) {
            return;
        }
        if (quartz == null
                && next != null
                && !next.computeFirstFireTime(null).toInstant().isAfter(now)) {
            next.triggered(null);
            plan.run();
        }
        Trigger trigger = TriggerBuilder.newTrigger()
                .withIdentity(wanted.toString())
                .forJob("plan")
                .startAt(wanted)
                .withSchedule(SimpleScheduleBuilder.simpleSchedule().withMisfireHandlingInstructionFireNow())
                .build();
        next = (OperableTrigger) trigger;
        try {
            if (quartz != null && !quartz.checkExists(trigger.getKey())) {
                quartz.scheduleJob(trigger);
            }
        } catch (SchedulerException e) {
            LOG.warn("The nightly plan was not scheduled, so the tick will start it: {}", e.getMessage());
        }
    }

    /** A time that the spring change skips moves an hour on; one that autumn repeats counts the first time. */
    private Instant after(Instant now) {
        LocalDate today = LocalDate.ofInstant(now, zone);
        Instant tonight = ZonedDateTime.of(today, at, zone).toInstant();
        return tonight.isAfter(now)
                ? tonight
                : ZonedDateTime.of(today.plusDays(1), at, zone).toInstant();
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
