package energy.ballast.replay;

import energy.ballast.forecast.DrawOdds;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.History;
import energy.ballast.model.Internal;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Series;
import energy.ballast.policy.Policies;
import energy.ballast.scheduling.Agenda;
import energy.ballast.scheduling.Job;
import energy.ballast.scheduling.PlanningFailedException;
import energy.ballast.scheduling.Scheduler;
import energy.ballast.scheduling.Situation;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Plans and controls as the daemon does, knowing only what it would have known. */
@Internal
public final class ReplayedGateway {
    private static final Logger LOG = LoggerFactory.getLogger(ReplayedGateway.class);

    private final Scheduler scheduler;
    private final PlanningPolicy policy;
    private final Hindsight hindsight;
    private Agenda agenda = Agenda.EMPTY;
    private Policies policies = Policies.NONE;
    private Instant replannedAt = Instant.MIN;
    private Instant failedAt = Instant.MIN;
    private boolean begun;
    private Instant start = Instant.MAX;
    private History inferred = History.EMPTY;
    private @Nullable LocalDate inferredOn;
    private final Listener listener;

    /** Hears how each planning run ended. */
    @Internal
    public interface Listener {
        /** {@code plan} is null if the plans in force were good enough. */
        default void ran(@Nullable Plan plan) {}

        default void failed() {}
    }

    public ReplayedGateway(Scheduler scheduler, PlanningPolicy policy, Hindsight hindsight, Listener listener) {
        this.listener = listener;
        this.scheduler = scheduler;
        this.policy = policy;
        this.hindsight = hindsight;
    }

    public void beginDay(LocalDate day, ReplayedSite site) {
        if (!begun) {
            start = day.atStartOfDay(hindsight.zone()).toInstant();
            run(Job.NEXT_DAY, hindsight.plannedAt(day, policy), site);
            begun = true;
        }
    }

    public void steer(Instant now, ReplayedSite site) {
        if (scheduler.replanIsDue(replannedAt, now)) {
            replannedAt = now;
            run(Job.REPLAN, now, site);
        }
        if (!now.isBefore(failedAt.plus(Duration.ofHours(1)))) {
            // Simulated devices never fall silent, so no store can be missing from a plan.
            scheduler.overdue(now, agenda, Map.of()).ifPresent(job -> run(job, now, site));
        }
        if (scheduler.policiesAreDue(policies, now)) {
            policies = scheduler.policies(situation(now, site));
        }
        site.obey(site.decide(now, agenda.inForce(now).orElse(null), policies), true);
    }

    public double bidKwh(Instant start) {
        return agenda.inForce(start)
                .map(plan -> {
                    int step = plan.time().stepAt(start);
                    Series committedKwh = plan.planningCase().market().committedKwh();
                    return (committedKwh != null && step < committedKwh.size()
                                    ? committedKwh
                                    : plan.plan().bidKwh())
                            .get(step);
                })
                .orElse(0.0);
    }

    /** Load and PV are the folder's own. Draws are not metered, so the gateway learns from those that it has inferred. */
    private Situation situation(Instant now, ReplayedSite site) {
        Situation known = hindsight.at(now, site.states(), agenda);
        LocalDate today = LocalDate.ofInstant(now, hindsight.zone());
        if (!today.equals(inferredOn)) {
            inferred = site.withLearntDraws(known.history(), start)
                    .since(now.minus(Duration.ofDays(DrawOdds.DAYS_LEARNT + 1)));
            inferredOn = today;
        }
        Map<String, History.Home> homes = new HashMap<>();
        known.history()
                .homes()
                .forEach((id, home) -> homes.put(
                        id,
                        new History.Home(
                                home.loadKw(), home.pvKw(), inferred.home(id).hotWaterKw())));
        return new Situation(
                now,
                new History(homes),
                known.prices(),
                known.weather(),
                known.homes(),
                agenda,
                known.supplierPrices(),
                known.limits());
    }

    private void run(Job job, Instant now, ReplayedSite site) {
        try {
            Optional<ActivePlan> made = scheduler.run(job, situation(now, site));
            listener.ran(made.map(ActivePlan::plan).orElse(null));
            agenda = made.map(agenda::with).orElse(agenda);
            policies = made.isPresent() ? Policies.NONE : policies;
        } catch (PlanningFailedException failure) {
            LOG.warn("At {}: {}", now, failure.getMessage());
            listener.failed();
            failedAt = job == Job.REPLAN ? failedAt : now;
        }
    }
}
