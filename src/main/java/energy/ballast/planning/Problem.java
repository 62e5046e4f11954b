package energy.ballast.planning;

import energy.ballast.model.PlanningCase;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A case as the search sees it: stores that meet only in the tariff. Batteries come before tanks. */
record Problem(Tariff tariff, List<StoreModel> stores) {
    static Problem of(PlanningCase source) {
        boolean cyclic = source.boundary() == PlanningCase.Boundary.CYCLIC;
        List<StoreModel> stores = new ArrayList<>();
        Map<PlanningCase.BatteryStore, StoreModel> batteries = new HashMap<>();
        for (PlanningCase.Home home : source.homes()) {
            if (home.battery() != null) {
                PlanningCase.BatteryStore stated =
                        cyclic ? new PlanningCase.BatteryStore(home.battery().battery(), 0, 0, false) : home.battery();
                stores.add(batteries.computeIfAbsent(stated, store -> BatteryModel.of(store, source.time(), cyclic)));
            }
        }
        Map<PlanningCase.TankStore, StoreModel> tanks = new HashMap<>();
        for (PlanningCase.Home home : source.homes()) {
            if (home.waterHeater() != null) {
                stores.add(tanks.computeIfAbsent(home.waterHeater(), store -> TankModel.of(store, source)));
            }
        }
        return new Problem(new Tariff(source), stores);
    }

    /**
     * The same problem with rules that give way at a price. Each weight is above what a kWh of it can buy of the one
     * before: of money, of end levels, and of the tank's minimum, which one kWh can mend at every later level.
     */
    Problem lenient() {
        double minimumWeight = 10 * endWeight();
        Map<StoreModel, StoreModel> copies = new HashMap<>();
        List<StoreModel> lenient = stores.stream()
                .map(store -> copies.computeIfAbsent(store, same -> same.lenient(endWeight(), minimumWeight)))
                .toList();
        return new Problem(tariff.lenient(3 * (tariff.steps + 1) * minimumWeight, endWeight() / 5), lenient);
    }

    /** What each kWh of a missed end level costs in the {@link #lenient} problem. */
    double endWeight() {
        return 20 * tariff.priceScale;
    }

    /** The same problem with its firm rules eased just enough for the plan to keep them. */
    Problem easedFor(Candidate plan) {
        List<StoreModel> eased = IntStream.range(0, stores.size())
                .mapToObj(device -> stores.get(device).easedFor(plan.schedule(device)))
                .toList();
        return new Problem(tariff.easedFor(plan.bidKwh()), eased);
    }

    /** The plan in which each store follows the given levels. */
    Candidate following(IntFunction<double[]> levelKwh) {
        Schedule[] schedules = new Schedule[stores.size()];
        Arrays.setAll(schedules, device -> stores.get(device).follow(levelKwh.apply(device), Restriction.NONE));
        return new Candidate(tariff, schedules);
    }
}
