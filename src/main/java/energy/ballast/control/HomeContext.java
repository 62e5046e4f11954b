package energy.ballast.control;

import energy.ballast.model.Durations;
import energy.ballast.model.PlanStep;
import energy.ballast.model.Reason;
import energy.ballast.model.Site;
import energy.ballast.policy.HomePolicy;
import energy.ballast.policy.Prospect;
import energy.ballast.policy.Terms;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a home's devices decide on at one tick.
 *
 * @param index the home's place in the site
 * @param planned null if no plan covers the home now
 * @param outlook null if it has no policy for this time
 */
record HomeContext(
        Site site,
        int index,
        HomeView view,
        Tick tick,
        PlanStep.@Nullable Home planned,
        @Nullable Outlook outlook) {
    /** A home's policy, its present step, and that step's terms with what the meter has counted so far. */
    record Outlook(HomePolicy policy, Prospect step, Terms terms) {}

    static HomeContext of(Site site, int index, HomeView view, Tick tick, @Nullable PlanStep step) {
        String id = view.home().id();
        HomePolicy policy = tick.policies().byHome().get(id);
        Prospect now = policy == null ? null : policy.at(tick.now()).orElse(null);
        Outlook outlook = policy == null || now == null
                ? null
                : new Outlook(
                        policy, now, MeterCount.terms(now.terms(), view.memory().metered(), site, view.home(), tick));
        return new HomeContext(site, index, view, tick, step == null ? null : step.home(id, index), outlook);
    }

    /** Why any device must be left to itself, or null if nothing but its own state could say so. */
    @Nullable
    Reason releaseReason(Tick.Access access) {
        if (!access.controls()) {
            return Reason.MONITOR_ONLY;
        }
        if (!tick.clockTrusted()) {
            return Reason.CLOCK_UNTRUSTED;
        }
        return view.input().overrides().paused() ? Reason.PAUSED : null;
    }

    /** Why the meter cannot be relied on, or null if it can or there is none. */
    @Nullable
    Reason meterFault() {
        if (view.home().metered() && view.gridKw() == null) {
            return Reason.STALE_METER;
        }
        return view.meterSuspect() ? Reason.SIGN_REVERSED : null;
    }

    boolean unpriced() {
        return tick.policies().unpriced().contains(view.home().id());
    }

    /** Load less PV: measured or, without a meter, forecast. */
    double baseKw(List<Draft> drafts) {
        if (view.baseKw() != null) {
            return view.baseKw();
        }
        if (view.gridKw() == null) {
            return planned == null ? 0 : planned.baseKw();
        }
        // A store whose power is unknown counts as part of the load.
        double baseKw = view.gridKw();
        for (Draft draft : drafts) {
            baseKw -= draft instanceof Draft.Switched load ? load.presentKw() : 0;
        }
        return baseKw;
    }

    /** What each kWh of a load would cost now, once the home's stores have answered it. PV at a limit is taken to have its usual power. */
    double priceOfMore(Outlook now, double moreKw, double netKw) {
        double usualKw = now.step().pvKw().get(now.step().pvKw().size() / 2);
        double pvKw = Objects.requireNonNullElse(view.production().pvKw(), 0.0);
        double hiddenKw = view.isCurtailed() ? Math.max(0, usualKw - pvKw) : 0;
        for (DeviceWatch.View device : view.devices()) {
            Double price = device.priceOfMore(this, moreKw, netKw - hiddenKw, pvKw + hiddenKw);
            if (price != null) {
                return price;
            }
        }
        double hours =
                Math.max(tick.hours(), Durations.hours(tick.now(), now.step().end()));
        return now.terms().priceOfMore(moreKw, netKw - hiddenKw, pvKw + hiddenKw, hours);
    }

    /** The home's exchange with only the given devices. */
    double exchangeKw(Draft.Guess guess, List<Draft> drafts) {
        double exchangeKw = baseKw(drafts);
        for (Draft draft : drafts) {
            exchangeKw += draft.powerKw(guess, exchangeKw);
        }
        return exchangeKw;
    }
}
