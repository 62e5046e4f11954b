package energy.ballast.control;

import energy.ballast.control.Draft.Guess;
import energy.ballast.model.Decision;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Layers;
import energy.ballast.model.PlanStep;
import energy.ballast.model.Reason;
import java.util.Objects;

/** A water heater's command, as a load that the home's and the site's rules may switch. */
final class HeaterDraft implements Draft.Switched {
    private final HeaterView view;
    private final HomeContext home;
    private final HeaterSwitch element;
    private Decision<HeaterCommand> decision;

    HeaterDraft(HeaterView view, HomeContext home) {
        this.view = view;
        this.home = home;
        element = new HeaterSwitch(view, home.tick());
        decision = new HeaterRules(view, home, element).decide(home.planned(), home.index());
    }

    @Override
    public double powerKw(Guess guess, double othersKw) {
        return switch (guess) {
            case LEAST -> 0;
            case LIKELY -> likelyKw();
            case MOST -> mostKw();
        };
    }

    /** One that is never contacted is part of the load. */
    private double mostKw() {
        return view.access() != Tick.Access.NONE && element.heats(decision) ? ratedKw() : defiantKw();
    }

    /** What it is seen to draw although its last command should have stopped it. */
    private double defiantKw() {
        return view.last() != null && view.temperatureC() != null && !element.heats(view.last()) ? presentKw() : 0;
    }

    /** As now, unless its command has just changed. */
    private double likelyKw() {
        boolean unchanged = view.last() != null && view.last().command().equals(decision.command());
        return !decision.command().forced() || (unchanged && view.powerKw() != null) ? presentKw() : mostKw();
    }

    @Override
    public double assumedKw() {
        return view.powerKw() == null ? mostKw() : 0;
    }

    @Override
    public double ratedKw() {
        return view.heater().tank().powerKw();
    }

    @Override
    public double presentKw() {
        return Objects.requireNonNullElse(view.powerKw(), 0.0);
    }

    @Override
    public boolean canBeShed() {
        return home.view().gridKw() != null && decision.command().forced() && element.heats(decision);
    }

    @Override
    public boolean isUrgent() {
        return decision.reason() == Reason.HOT_WATER_MINIMUM
                || decision.reason() == Reason.HOMECOMING
                || decision.reason() == Reason.HYGIENE;
    }

    @Override
    public double shed(Reason rule) {
        double savedKw = mostKw() - defiantKw();
        decision = element.block(rule);
        return savedKw;
    }

    @Override
    public boolean maySwitch() {
        return element.isTimeToSwitch() && isFree();
    }

    @Override
    public boolean wasBalanced() {
        return view.wasBoundBy(Reason.BALANCING);
    }

    @Override
    public double fullness() {
        return Objects.requireNonNull(view.levelC());
    }

    @Override
    public double balance(boolean on) {
        PlanStep.Home planned = home.planned();
        Decision<HeaterCommand> switched = planned == null || !isFree() || element.heats(decision) == on
                ? null
                : new PlannedHeating(view, element, home.tick()).balanced(on, planned);
        if (switched == null) {
            return 0;
        }
        double beforeKw = likelyKw();
        decision = switched;
        return likelyKw() - beforeKw;
    }

    @Override
    public double keepAsBalanced() {
        Decision<HeaterCommand> last = view.last();
        return last != null && wasBalanced() ? balance(last.setpointKw() != null && last.setpointKw() > 0) : 0;
    }

    private boolean isFree() {
        return home.view().baseKw() != null && decision.reason() == Reason.PLAN;
    }

    @Override
    public void conclude(Verdict verdict, double othersKw) {
        HotWater water = view.water();
        verdict.add(
                decision,
                new HomeStatus.HeaterStatus(
                        view.temperatureC(),
                        view.powerKw(),
                        decision.setpointKw(),
                        decision.reason(),
                        water == null || water.trust() == HotWater.Trust.DOUBTED
                                ? null
                                : Math.rint(Layers.litres(water.usableKwh())),
                        view.levelC()));
    }
}
