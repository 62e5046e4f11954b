package energy.ballast.replay;

import energy.ballast.format.Json;
import energy.ballast.format.Node;
import energy.ballast.format.Range;
import energy.ballast.model.Battery;
import energy.ballast.model.Layers;
import energy.ballast.model.Rainflow;
import energy.ballast.model.Site;
import energy.ballast.model.Tank;
import energy.ballast.store.Savings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One home as it would have run without a gateway, beside what it did. It lives three lives: the real one, one with its
 * battery left to itself, and one with its tank left to its thermostat too. The differences are each device's saving.
 */
final class Rival {
    static final int REAL = 0;
    static final int BATTERY_ALONE = 1;
    static final int ALL_ALONE = 2;
    static final int LIVES = 3;

    private final Site.Home home;
    private final List<SimulatedHome> others;
    private final @Nullable SimulatedTank tank;
    private final List<Rainflow> wear = new ArrayList<>();

    /** The real battery's level without the jumps that it made while nothing was measured. */
    private double realKwh = Double.NaN;

    private boolean begun;
    private final double[] gainedKwh = new double[LIVES];

    Rival(Site.Home home) {
        this.home = home;
        Site.Home withoutTank = home.simulated(
                home.battery(),
                null,
                home.pv() == null ? null : new Site.Pv(false, home.pv().hybrid()));
        others = List.of(new SimulatedHome(withoutTank), new SimulatedHome(withoutTank));
        tank = home.waterHeater() == null ? null : new SimulatedTank(home.waterHeater());
        for (int life = 0; life < LIVES && home.battery() != null; life++) {
            wear.add(new Rainflow(home.battery().ageing()));
        }
    }

    /**
     * Lives the time from one sample to the next, and returns each life's exchange in kW.
     *
     * @param drawKw NaN if it is not known, and then every life heats as the real one did
     */
    double[] live(Savings.Sample before, Savings.Sample now, double hours, double drawKw) {
        Battery battery = home.battery();
        boolean stores = battery != null && Double.isFinite(now.batteryKw() + now.socPercent() + before.socPercent());
        boolean heats = tank != null && Double.isFinite(now.heaterKw() + drawKw + now.tankC() + before.tankC());
        if (!begun && stores) {
            begun = true;
            realKwh = Objects.requireNonNull(battery).storedKwh(before.socPercent());
            others.forEach(other -> cells(other).restore(realKwh));
            countSwings();
        }
        double[] gridKw = {now.gridKw(), now.gridKw(), now.gridKw()};
        if (heats) {
            gridKw[ALL_ALONE] += heat(now.tankC() - before.tankC(), hours, drawKw) - now.heaterKw();
        }
        if (stores) {
            double movedKwh = Objects.requireNonNull(battery).storedKwh(now.socPercent() - before.socPercent());
            realKwh += movedKwh;
            gainedKwh[REAL] += movedKwh;
            for (int life = BATTERY_ALONE; life < LIVES; life++) {
                gridKw[life] = serve(life, gridKw[life] - now.batteryKw(), now.pvKw(), hours);
            }
            countSwings();
        }
        return gridKw;
    }

    private double heat(double realChangeC, double hours, double drawKw) {
        SimulatedTank own = Objects.requireNonNull(tank);
        Tank ratings = Objects.requireNonNull(home.waterHeater()).tank();
        double heatKwh = Layers.heatKwh(ratings, Layers.COLD_C + realChangeC);
        gainedKwh[REAL] += heatKwh;
        gainedKwh[BATTERY_ALONE] += heatKwh;
        gainedKwh[ALL_ALONE] -= own.storedKwh() - own.unmetKwh();
        own.advance(hours, drawKw);
        gainedKwh[ALL_ALONE] += own.storedKwh() - own.unmetKwh();
        return own.powerKw();
    }

    private double serve(int life, double netKw, double measuredPvKw, double hours) {
        SimulatedHome other = others.get(life - 1);
        double pvKw = Math.max(Double.isNaN(measuredPvKw) ? 0 : measuredPvKw, -netKw);
        gainedKwh[life] -= cells(other).storedKwh();
        other.advance(hours, netKw + pvKw, pvKw, 0);
        gainedKwh[life] += cells(other).storedKwh();
        return other.gridKw();
    }

    private void countSwings() {
        for (int life = 0; life < wear.size(); life++) {
            wear.get(life)
                    .add(levelKwh(life) / Objects.requireNonNull(home.battery()).capacityKwh());
        }
    }

    private double levelKwh(int life) {
        return life == REAL ? realKwh : cells(others.get(life - 1)).storedKwh();
    }

    private static SimulatedBattery cells(SimulatedHome home) {
        return Objects.requireNonNull(home.battery());
    }

    /** A life's wear so far, less the worth of what its stores have gained. Only its changes mean anything. */
    double cost(int life, double usualPrice) {
        return (wear.isEmpty() ? 0 : wear.get(life).cost()) - usualPrice * gainedKwh[life];
    }

    void write(Json json) {
        if (tank != null) {
            json.put("tank", tank.state());
        }
        if (begun) {
            json.objects(
                    "batteries",
                    List.of(REAL, BATTERY_ALONE, ALL_ALONE),
                    (out, life) -> out.put("kwh", levelKwh(life))
                            .put("turns", wear.get(life).openTurns()));
        }
    }

    /** Takes what still fits the home's devices. */
    void restore(Node state) {
        if (tank != null && state.get("tank").isPresent()) {
            tank.restore(state.get("tank").series(Range.ANY, 1 + Layers.COUNT));
        }
        List<Node> lives = state.get("batteries").optionalItems();
        begun = !wear.isEmpty() && lives.size() == LIVES;
        for (int life = 0; begun && life < LIVES; life++) {
            double kwh = lives.get(life).get("kwh").number();
            if (life == REAL) {
                realKwh = kwh;
            } else {
                cells(others.get(life - 1)).restore(kwh);
            }
            Arrays.stream(lives.get(life).get("turns").series(Range.ANY).toArray())
                    .forEach(wear.get(life)::add);
        }
    }
}
