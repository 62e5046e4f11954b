package energy.ballast.store;

import energy.ballast.config.SiteFile;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Connection;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Rates;
import energy.ballast.model.Reason;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import java.nio.file.Path;
import java.util.List;

/** One home with a tariff and a PV inverter, for what operators see of them. */
public final class Households {
    public static final HomeStatus CURTAILED = new HomeStatus(
            "h1",
            new HomeStatus.BatteryStatus(21.0, 2.0, 2.0, Reason.KEEPING_ENERGY, BatteryCommand.Intent.HOLD),
            null,
            new HomeStatus.MeterStatus(0.0, 2.5, 0.5),
            new HomeStatus.PvStatus(2.5, 2.5, Reason.NEGATIVE_PRICE));

    private Households() {}

    public static Site site() {
        return SiteFile.parse("""
            site: {id: evora, timezone: Europe/Lisbon}
            tariff: {currency: EUR, buy: {price: 0.29, periods: [{to: "05:00", price: 0.085}]}, sell: 0.04}
            homes:
              - id: h1
                meter: {driver: sunspec, host: 127.0.0.1}
                pv: {driver: sunspec, host: 127.0.0.1, unit: 2, curtail: true}
                battery: {capacity_kwh: 10, charge_kw: 3}""", Path.of("site.yaml")).site();
    }

    /** Three hours from noon, at prices that differ from the site file's, as an estimate would. */
    public static ActivePlan plan() {
        ActivePlan plan = Examples.plan(Examples.NOON, Examples.NOON, 3, 1);
        PlanningCase.Home home = plan.planningCase().homes().get(0);
        Rates rates = new Rates(Series.of(0.1 + 0.2, 0.48, 0.25), Series.of(-0.02, 0.08, 0.08));
        return new ActivePlan(
                plan.madeAt(),
                plan.planningCase()
                        .withHomes(List.of(new PlanningCase.Home(
                                home.id(),
                                home.loadKw(),
                                home.pvKw(),
                                home.battery(),
                                home.waterHeater(),
                                false,
                                new Connection(rates, null, null, null),
                                false))),
                plan.plan());
    }
}
