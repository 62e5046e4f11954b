package energy.ballast.simulation;

import energy.ballast.model.Plan;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.replay.Hindsight;
import energy.ballast.replay.ReplayedGateway;
import energy.ballast.replay.ReplayedSite;
import energy.ballast.scheduling.Scheduler;
import java.time.Instant;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** The daemon's own strategy, with a count of its plans. */
final class GatewayPilot implements Pilot, ReplayedGateway.Listener {
    private final ReplayedGateway gateway;
    private Score.Plans plans = Score.Plans.NONE;

    GatewayPilot(Scheduler scheduler, PlanningPolicy policy, Hindsight hindsight) {
        gateway = new ReplayedGateway(scheduler, policy, hindsight, this);
    }

    @Override
    public void beginDay(LocalDate day, ReplayedSite site) {
        gateway.beginDay(day, site);
    }

    @Override
    public void steer(Instant now, ReplayedSite site) {
        gateway.steer(now, site);
    }

    @Override
    public double bidKwh(Instant start) {
        return gateway.bidKwh(start);
    }

    @Override
    public Score.Plans plans() {
        return plans;
    }

    @Override
    public void ran(@Nullable Plan plan) {
        plans = plan == null ? plans.withDeclined() : plans.with(plan);
    }

    @Override
    public void failed() {
        plans = plans.withFailed();
    }
}
