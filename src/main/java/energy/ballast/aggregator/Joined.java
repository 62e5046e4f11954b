package energy.ballast.aggregator;

import energy.ballast.fleet.Offer;
import energy.ballast.model.Connection;
import energy.ballast.model.Market;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Rates;
import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts gateways' offers on one horizon, as the homes of one case. */
final class Joined {
    /** The levels in an older offer are no longer true. */
    static final Duration FRESH = Duration.ofMinutes(15);

    private static final char MARK = '/';

    private final Offer offer;
    private final TimeGrid grid;

    private Joined(Offer offer, TimeGrid grid) {
        this.offer = offer;
        this.grid = grid;
    }

    /** A gateway's homes. Unless its offer is sound, fresh and for this horizon, they are only load. */
    static Stream<PlanningCase.Home> homes(String gateway, Offer offer, boolean sound, TimeGrid grid, Instant now) {
        TimeGrid own = offer.grid();
        boolean steered = sound
                && !offer.time().isBefore(now.minus(FRESH))
                && own.stepMinutes() == grid.stepMinutes()
                && own.contains(grid.start())
                && own.startOf(own.stepAt(grid.start())).equals(grid.start())
                && !own.end().isBefore(grid.end());
        Joined joined = new Joined(offer, grid);
        return offer.homes().stream().map(home -> joined.home(gateway + MARK + home.id(), home, steered));
    }

    static String gatewayOf(String home) {
        return home.substring(0, home.indexOf(MARK));
    }

    static String ownId(String home) {
        return home.substring(home.indexOf(MARK) + 1);
    }

    /** Where some homes have tariffs, the others pay the market's price at their own meters. */
    static List<PlanningCase.Home> billedAlike(List<PlanningCase.Home> homes, Market market) {
        if (homes.stream().allMatch(home -> home.connection().tariff() == null)) {
            return homes;
        }
        Rates spot = Rates.of(market);
        return homes.stream()
                .map(home -> {
                    Connection own = home.connection();
                    return own.tariff() != null
                            ? home
                            : new PlanningCase.Home(
                                    home.id(),
                                    home.loadKw(),
                                    home.pvKw(),
                                    home.battery(),
                                    home.waterHeater(),
                                    home.defaultProfile(),
                                    new Connection(spot, own.peak(), own.importLimitKw(), own.exportLimitKw()),
                                    home.curtailable());
                })
                .toList();
    }

    private PlanningCase.Home home(String id, PlanningCase.Home home, boolean steered) {
        Connection own = home.connection();
        Rates tariff = own.tariff() == null
                ? null
                : new Rates(steps(own.tariff().buy()), steps(own.tariff().sell()));
        Quantiles loadKw = home.loadKw() == null ? null : home.loadKw().map(this::steps);
        Quantiles pvKw = home.pvKw() == null ? null : home.pvKw().map(this::steps);
        PlanningCase.TankStore tank = home.waterHeater();
        if (!steered) {
            Series heatKw = tank == null
                    ? Series.constant(grid.steps(), 0)
                    : steps(tank.drawKw().median());
            return new PlanningCase.Home(
                    id,
                    loadKw == null
                            ? Quantiles.exactly(heatKw)
                            : loadKw.map(kw -> Series.generate(kw.size(), step -> kw.get(step) + heatKw.get(step))),
                    pvKw,
                    null,
                    null,
                    home.defaultProfile(),
                    new Connection(tariff, null, null, null),
                    false);
        }
        PlanningCase.BatteryStore cells = home.battery();
        return new PlanningCase.Home(
                id,
                loadKw,
                pvKw,
                cells == null
                        ? null
                        : new PlanningCase.BatteryStore(
                                cells.battery(),
                                cells.startKwh(),
                                cells.endKwh(),
                                cells.discharging(),
                                cells.wear(),
                                levels(cells.floorKwh())),
                tank == null
                        ? null
                        : new PlanningCase.TankStore(
                                tank.tank(),
                                tank.startKwh(),
                                tank.endKwh(),
                                tank.drawKw().map(this::steps),
                                levels(tank.floorKwh()),
                                levels(tank.ceilingKwh())),
                home.defaultProfile(),
                new Connection(
                        tariff,
                        own.peak() == null
                                ? null
                                : new Connection.Peak(
                                        own.peak().perKw(), steps(own.peak().freeKw())),
                        limit(home, own.importLimitKw(), offer.importLimitKw(), 1),
                        limit(home, own.exportLimitKw(), offer.exportLimitKw(), -1)),
                home.curtailable());
    }

    /** A home that is alone has its site's limit too, where its devices could reach that. */
    private @Nullable Series limit(PlanningCase.Home home, @Nullable Series ownKw, double siteKw, int sign) {
        double devicesKw = (home.battery() == null
                        ? 0
                        : Math.max(
                                home.battery().battery().chargeKw(),
                                home.battery().battery().dischargeKw()))
                + (home.waterHeater() == null ? 0 : home.waterHeater().tank().powerKw());
        boolean binds = offer.homes().size() == 1
                && IntStream.range(0, offer.grid().steps())
                        .anyMatch(step -> sign * home.netKw(50 + 40 * sign, step) + devicesKw > siteKw);
        return ownKw == null
                ? (binds ? Series.constant(grid.steps(), siteKw) : null)
                : steps(ownKw).map(kw -> binds ? Math.min(kw, siteKw) : kw);
    }

    /** A step that the offer lacks gets the value of that time on another day, or else of the nearest step. */
    private Series steps(Series offered) {
        TimeGrid own = offer.grid();
        int day = 24 * 60 / own.stepMinutes();
        return own.equals(grid)
                ? offered
                : Series.generate(grid.steps(), step -> {
                    int at = own.stepAt(grid.startOf(step));
                    return offered.get(
                            at >= 0 && at < own.steps() ? at : Math.min(own.steps() - 1, Math.floorMod(at, day)));
                });
    }

    private @Nullable Series levels(@Nullable Series offered) {
        int first = offer.grid().stepAt(grid.start());
        return offered == null ? null : offered.slice(first, first + grid.steps() + 1);
    }
}
