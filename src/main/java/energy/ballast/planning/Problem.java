package energy.ballast.planning;

import energy.ballast.model.Connection;
import energy.ballast.model.PlanningCase;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A case as the search sees it: stores that meet only in the site's exchange.
 *
 * @param homes the index of each store's home in the case
 */
record Problem(ExchangeCost site, List<StoreModel> stores, List<Integer> homes, Leniency leniency) {
    /** Lone batteries come first, then lone tanks, then the homes that must be planned whole. */
    static Problem of(PlanningCase source) {
        Stores made = new Stores(source);
        List<HomeModel> models = source.homes().stream().map(made::home).toList();
        double fixedBills = 0;
        double priceScale = 0;
        double peakPerKwh = 0;
        List<Integer> deciding = new ArrayList<>();
        for (int index = 0; index < models.size(); index++) {
            HomeModel home = models.get(index);
            ExchangeCost meter = home.bills.get(0);
            priceScale = Math.max(priceScale, meter.priceScale);
            peakPerKwh = Math.max(peakPerKwh, Numbers.largest(meter.exposurePerKwh()));
            if (home.battery != null || home.tank != null || home.wiring.curtails()) {
                deciding.add(index);
            } else {
                fixedBills += meter.cost(meter.loadKwh);
            }
        }
        ExchangeCost site = Exchanges.site(source, fixedBills, priceScale);
        Leniency leniency = Leniency.of(site.priceScale + peakPerKwh, site.steps);
        if (deciding.size() == 1 && (isTied(models.get(deciding.get(0)), source) || hasFee(site))) {
            return new Problem(site.free(), List.of(models.get(deciding.get(0)).bearing(site)), deciding, leniency);
        }
        List<StoreModel> stores = new ArrayList<>();
        List<Integer> homes = new ArrayList<>();
        List<Function<HomeModel, @Nullable StoreModel>> kinds = List.of(
                home -> isTied(home, source) ? null : home.battery,
                home -> isTied(home, source) ? null : home.tank,
                home -> isTied(home, source) ? home : null);
        for (Function<HomeModel, @Nullable StoreModel> kind : kinds) {
            for (int index : deciding) {
                StoreModel store = kind.apply(models.get(index));
                if (store != null) {
                    stores.add(store);
                    homes.add(index);
                }
            }
        }
        return new Problem(site, stores, homes, leniency);
    }

    /** Whether a home is more than devices that each answer the site's prices exactly. */
    private static boolean isTied(HomeModel home, PlanningCase source) {
        return source.billedByHome()
                || !home.wiring.isPlain()
                || !home.bills.get(0).hinges.isEmpty()
                || (home.battery != null && home.battery.swing != null);
    }

    /** One home's exchange often rests on the fee's kink, where prices from the master would settle only slowly. */
    private static boolean hasFee(ExchangeCost site) {
        return site.hinges.stream().anyMatch(hinge -> hinge.kind() == ExchangeCost.Kind.FEE);
    }

    /** Makes the models, once for all that are alike. */
    private static final class Stores {
        private final PlanningCase source;
        private final Map<PlanningCase.BatteryStore, BatteryModel> batteries = new HashMap<>();
        private final Map<PlanningCase.TankStore, TankModel> tanks = new HashMap<>();
        private final Map<PlanningCase.Home, HomeModel> homes = new HashMap<>();

        Stores(PlanningCase source) {
            this.source = source;
        }

        HomeModel home(PlanningCase.Home home) {
            if (home.connection().equals(Connection.NONE)) {
                return made(home);
            }
            PlanningCase.Home unnamed = new PlanningCase.Home(
                    "",
                    home.loadKw(),
                    home.pvKw(),
                    home.battery(),
                    home.waterHeater(),
                    false,
                    home.connection(),
                    home.curtailable());
            return homes.computeIfAbsent(unnamed, this::made);
        }

        private HomeModel made(PlanningCase.Home home) {
            Wiring wiring = new Wiring(home, source);
            return new HomeModel(
                    home.battery() == null ? null : battery(home.battery(), wiring),
                    home.waterHeater() == null
                            ? null
                            : tanks.computeIfAbsent(home.waterHeater(), store -> TankModel.of(store, source)),
                    wiring,
                    List.of(Exchanges.home(source, home.connection(), wiring)));
        }

        private BatteryModel battery(PlanningCase.BatteryStore store, Wiring wiring) {
            if (!wiring.isPlain()) {
                return BatteryModel.of(store, source, wiring.reach(store.battery()));
            }
            PlanningCase.BatteryStore stated = source.boundary() == PlanningCase.Boundary.CYCLIC
                    ? new PlanningCase.BatteryStore(store.battery(), 0, 0, false, store.wear(), store.floorKwh())
                    : store;
            return batteries.computeIfAbsent(
                    stated, alike -> BatteryModel.of(alike, source, wiring.reach(alike.battery())));
        }
    }

    /** One store in so many, drawn at random but always alike, with their share of the site. */
    Problem sample(int oneIn) {
        List<Integer> drawn =
                new ArrayList<>(IntStream.range(0, stores.size()).boxed().toList());
        Collections.shuffle(drawn, new Random(1));
        List<Integer> kept = drawn.subList(0, stores.size() / oneIn);
        return new Problem(
                site.scaled((double) kept.size() / stores.size()),
                kept.stream().map(stores::get).toList(),
                kept.stream().map(homes::get).toList(),
                leniency);
    }

    /** The same problem with rules that give way at a price. Price risk binds no rule, and would only slow its search. */
    Problem lenient() {
        Map<StoreModel, StoreModel> copies = new HashMap<>();
        List<StoreModel> lenient = stores.stream()
                .map(store -> copies.computeIfAbsent(store, same -> same.lenient(leniency)))
                .toList();
        return new Problem(site.riskless().lenient(leniency), lenient, homes, leniency);
    }

    /** The same problem with its firm rules eased just enough for the plan to keep them. */
    Problem easedFor(Candidate plan) {
        List<StoreModel> eased = IntStream.range(0, stores.size())
                .mapToObj(device -> stores.get(device).easedFor(plan.schedule(device)))
                .toList();
        return new Problem(site.easedFor(plan.bidKwh()), eased, homes, leniency);
    }

    /** The plan in which each store follows the given levels. */
    Candidate following(IntFunction<double[]> levelKwh) {
        Schedule[] schedules = new Schedule[stores.size()];
        Arrays.setAll(schedules, device -> stores.get(device).follow(levelKwh.apply(device), Restriction.NONE));
        return new Candidate(site, schedules);
    }

    /** The plan in which each home of the case, by its index, follows the given course. */
    Candidate followingHomes(IntFunction<Course> courses) {
        return following(device -> {
            Course course = courses.apply(homes.get(device));
            StoreModel store = stores.get(device);
            return store instanceof HomeModel
                    ? course.joined()
                    : store instanceof TankModel ? course.tankKwh : course.batteryKwh;
        });
    }

    /** The cost of the site's exchange, whoever bears it. */
    ExchangeCost siteCost() {
        return stores.size() == 1 && stores.get(0) instanceof HomeModel home && home.bills.size() > 1
                ? home.bills.get(1)
                : site;
    }
}
