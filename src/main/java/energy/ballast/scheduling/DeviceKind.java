package energy.ballast.scheduling;

import energy.ballast.model.Plan;
import energy.ballast.model.PlanStep;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What scheduling knows of one kind of device. Each method leaves a home without such a device as it is. */
interface DeviceKind {
    static List<DeviceKind> all() {
        return List.of(new BatteryKind(), new TankKind(), new PvKind());
    }

    /**
     * A home's schedules if one device kept to the older plans.
     *
     * @param movedKw how much more the home would draw in each step
     * @param shortKwh how far the device would end below its end level
     */
    record Carried(Plan.Home schedules, Series movedKw, double shortKwh) {
        static Carried of(Plan.Home schedules, Plan.Schedule old, Plan.Schedule fresh, double endKwh) {
            return new Carried(
                    schedules,
                    Series.generate(
                            old.powerKw().size(),
                            step -> old.powerKw().get(step) - fresh.powerKw().get(step)),
                    Math.max(0, endKwh - old.storedKwh().last()));
        }

        static Carried unchanged(Plan.Home schedules, int steps) {
            return new Carried(schedules, Series.constant(steps, 0), 0);
        }
    }

    /** Puts the device into its home's part of a case. */
    PlanningCase.Home addTo(PlanningCase.Home inCase, Horizon.Home home);

    /** What it draws if {@link #addTo} has left it out, and it runs by itself. Null for nothing. */
    default @Nullable Series unplannedKw(Horizon.Home home) {
        return null;
    }

    /** Fills in the level of a device that is never read. */
    default HomeState assumed(HomeState state, Site.Home home, Optional<PlanStep.Home> planned, Instant now) {
        return state;
    }

    /** Moves its level on by some hours of a planned step, which end at {@code to}. */
    default HomeState after(HomeState state, PlanStep.Home planned, double hours, Instant to) {
        return state;
    }

    /** Whether a case lacks it though it can be steered, has it though it cannot, or has other ratings for it. */
    boolean isLeftOut(Site.Home home, HomeState state, PlanningCase.@Nullable Home inCase);

    /** None if the older plans, of which {@code steps} has one for each step, cannot be compared with the fresh one. */
    Optional<Carried> carriedOn(PlanningCase.Home inCase, Plan.Home fresh, List<PlanStep.Home> steps, double hours);

    /** A reading this little outside a band is rounding, and no reason to call a plan relaxed. */
    static double snapped(double levelKwh, double minKwh, double maxKwh, double toleranceKwh) {
        double insideKwh = Math.max(minKwh, Math.min(maxKwh, levelKwh));
        return Math.abs(insideKwh - levelKwh) <= toleranceKwh ? insideKwh : levelKwh;
    }
}
