package energy.ballast.planning;

import energy.ballast.model.Ageing;
import energy.ballast.model.Battery;
import energy.ballast.model.Connection;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Rates;
import energy.ballast.model.Series;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds an hourly home that buys at 0.30 and sells for nothing, unless it is told otherwise. */
public final class Household {
    private final Series loadKw;
    private @Nullable Quantiles pvKw;
    private Series buy;
    private Series sell;
    private Connection.@Nullable Peak peak;
    private @Nullable Series importLimitKw;
    private @Nullable Series exportLimitKw;
    private boolean curtailable;
    private @Nullable Battery battery;
    private Battery.Rules rules = Battery.Rules.NONE;
    private PlanningCase.Wear wear = PlanningCase.Wear.SWING;
    private @Nullable Series floorKwh;
    private double startKwh;
    private double endKwh;
    private PlanningCase.@Nullable TankStore tank;

    private Household(Series loadKw) {
        this.loadKw = loadKw;
        buy = Series.constant(loadKw.size(), 0.3);
        sell = Series.constant(loadKw.size(), 0);
    }

    public static Household using(double... loadKw) {
        return new Household(Series.of(loadKw));
    }

    /** 10 kWh and 5 kW. */
    static Battery lossless(Ageing ageing) {
        return new Battery(10, 0, 10, 5, 5, 1, 1, ageing);
    }

    public Household pv(double... kw) {
        pvKw = Quantiles.exactly(Series.of(kw));
        return this;
    }

    public Household buying(double... prices) {
        buy = Series.of(prices);
        return this;
    }

    public Household selling(double... prices) {
        sell = Series.of(prices);
        return this;
    }

    public Household peak(double perKw, double freeKw) {
        peak = new Connection.Peak(perKw, Series.constant(loadKw.size(), freeKw));
        return this;
    }

    public Household limits(double importKw, double exportKw) {
        importLimitKw = Series.constant(loadKw.size(), importKw);
        exportLimitKw = Series.constant(loadKw.size(), exportKw);
        return this;
    }

    public Household curtailable() {
        curtailable = true;
        return this;
    }

    /** A lossless battery whose cycles cost 0.01 for each kWh of swing. */
    public Household battery(double fromKwh, double toKwh) {
        return battery(lossless(new Ageing(100, 1000, 1, 5)), fromKwh, toKwh);
    }

    Household battery(Battery ratings, double fromKwh, double toKwh) {
        battery = ratings;
        startKwh = fromKwh;
        endKwh = toKwh;
        return this;
    }

    Household byDepth() {
        wear = PlanningCase.Wear.DEPTH;
        return this;
    }

    Household rules(boolean mayChargeFromGrid, boolean mayExport, @Nullable Double inverterKw) {
        rules = new Battery.Rules(mayChargeFromGrid, mayExport, inverterKw, null);
        return this;
    }

    Household floor(double... kwh) {
        floorKwh = Series.of(kwh);
        return this;
    }

    Household heater(PlanningCase.TankStore store) {
        tank = store;
        return this;
    }

    public PlanningCase.Home home(String id) {
        return new PlanningCase.Home(
                id,
                Quantiles.exactly(loadKw),
                pvKw,
                battery == null
                        ? null
                        : new PlanningCase.BatteryStore(
                                battery.withRules(rules), startKwh, endKwh, false, wear, floorKwh),
                tank,
                false,
                new Connection(new Rates(buy, sell), peak, importLimitKw, exportLimitKw),
                curtailable);
    }

    /** A site of this home alone, whose spot price of 9 nobody pays. */
    public PlanningCase site() {
        return Cases.site(50, 0, null, null, Series.constant(loadKw.size(), 9).toArray())
                .withHomes(List.of(home("h1")));
    }
}
