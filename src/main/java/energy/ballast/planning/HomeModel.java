package energy.ballast.planning;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A home whose meter or rules tie its devices together, over one horizon. Its schedules' levels are whole {@link Course}s. */
final class HomeModel implements StoreModel {
    final int steps;
    final @Nullable BatteryModel battery;
    final @Nullable TankModel tank;
    final Wiring wiring;
    /** Its own meter, and then the site's exchange if nothing else there has a choice. */
    final List<ExchangeCost> bills;
    /** A course that is known to keep every rule. */
    final double @Nullable [] known;

    /** What each device does on a course. */
    static final class Parts {
        final @Nullable Schedule battery;
        final @Nullable Schedule tank;
        final double[] batteryKwh;
        final double[] heatKwh;
        final double[] curtailedKwh;

        Parts(@Nullable Schedule battery, @Nullable Schedule tank, double[] curtailedKwh) {
            this.battery = battery;
            this.tank = tank;
            this.curtailedKwh = curtailedKwh;
            batteryKwh = battery == null ? new double[curtailedKwh.length] : battery.energyKwh();
            heatKwh = tank == null ? new double[curtailedKwh.length] : tank.energyKwh();
        }

        double[] drawnKwh() {
            double[] drawnKwh = curtailedKwh.clone();
            Numbers.add(drawnKwh, 1, batteryKwh);
            Numbers.add(drawnKwh, 1, heatKwh);
            return drawnKwh;
        }
    }

    HomeModel(@Nullable BatteryModel battery, @Nullable TankModel tank, Wiring wiring, List<ExchangeCost> bills) {
        this(battery, tank, wiring, bills, null);
    }

    private HomeModel(
            @Nullable BatteryModel battery,
            @Nullable TankModel tank,
            Wiring wiring,
            List<ExchangeCost> bills,
            double @Nullable [] known) {
        this.battery = battery;
        this.tank = tank;
        this.wiring = wiring;
        this.bills = bills;
        this.known = known;
        steps = wiring.steps;
    }

    /** A copy that pays for the site's exchange too. */
    HomeModel bearing(ExchangeCost site) {
        return new HomeModel(battery, tank, wiring, List.of(bills.get(0), site));
    }

    @Override
    public StoreAnswer answer(StepCosts costs, Restriction restriction, @Nullable Schedule hint) {
        return new HomeSearch(new HomeCosts(this, costs), restriction, hint);
    }

    @Override
    public Schedule follow(double[] joined, Restriction restriction) {
        Parts parts = parts(joined, restriction);
        double[] drawnKwh = parts.drawnKwh();
        double cost = (parts.battery == null ? 0 : parts.battery.cost()) + (parts.tank == null ? 0 : parts.tank.cost());
        for (ExchangeCost bill : bills) {
            double[] exchangeKwh = bill.exchangeKwh(drawnKwh);
            cost += bill.cost(exchangeKwh) + StoreModel.penalty(FIRM, bill.excessKwh(exchangeKwh));
        }
        byte[] modes = new byte[steps];
        for (int step = 0; step < steps; step++) {
            cost += chooseMode(step, parts, restriction, modes);
        }
        Course followed = new Course(
                parts.battery == null ? Course.NONE : parts.battery.levelKwh(),
                parts.tank == null ? Course.NONE : parts.tank.levelKwh(),
                wiring.curtails() ? parts.curtailedKwh : Course.NONE);
        boolean[] down = parts.battery == null ? Schedule.NO_DIRECTIONS : parts.battery.down();
        return new Schedule(followed.joined(), drawnKwh, down, modes, cost);
    }

    /** Notes the cheapest allowed mode that holds, and returns what it costs beyond the cheapest of all. */
    private double chooseMode(int step, Parts parts, Restriction restriction, byte[] chosen) {
        List<Wiring.Mode> modes = wiring.choice(step).modes();
        chosen[step] = -1;
        if (modes.size() == 1) {
            return 0;
        }
        double drawnKwh = parts.batteryKwh[step] + parts.heatKwh[step] + parts.curtailedKwh[step];
        double least = Double.POSITIVE_INFINITY;
        double leastAllowed = Double.POSITIVE_INFINITY;
        for (byte mode = 0; mode < modes.size(); mode++) {
            double cost = modes.get(mode).cost(drawnKwh);
            least = Math.min(least, cost);
            if (cost < leastAllowed
                    && restriction.allowsMode(step, mode)
                    && modes.get(mode).holds(parts.batteryKwh[step], parts.heatKwh[step], parts.curtailedKwh[step])) {
                leastAllowed = cost;
                chosen[step] = mode;
            }
        }
        return leastAllowed - least;
    }

    /** Follows a course as closely as the rules that never give way allow: the tank first, then the battery, then the PV. */
    Parts parts(double[] joined, Restriction restriction) {
        Course course = course(joined);
        Schedule heating = tank == null ? null : tank.follow(course.tankKwh, restriction);
        double[] heatKwh = heating == null ? new double[steps] : heating.energyKwh();
        double[] curtailedKwh = Arrays.copyOf(course.curtailedKwh, steps);
        Schedule cycling = battery == null
                ? null
                : battery.follow(course.batteryKwh, restriction, wiring.reach(battery.battery, heatKwh, curtailedKwh));
        for (int step = 0; wiring.curtails() && step < steps; step++) {
            double batteryKwh = cycling == null ? 0 : cycling.energyKwh()[step];
            curtailedKwh[step] = wiring.curtailedKwh(step, batteryKwh, heatKwh[step], curtailedKwh[step]);
        }
        return new Parts(cycling, heating, curtailedKwh);
    }

    Course course(double[] joined) {
        return Course.split(joined, battery == null ? 0 : steps + 1, tank == null ? 0 : steps + 1);
    }

    @Override
    public double reachKwh() {
        double reachKwh = 0;
        for (int step = 0; step < steps; step++) {
            reachKwh = Math.max(reachKwh, Math.max(wiring.mostDrawnKwh(step), -wiring.leastDrawnKwh(step)));
        }
        return reachKwh;
    }

    @Override
    public HomeModel lenient(Leniency weights) {
        return new HomeModel(
                battery == null ? null : battery.lenient(weights),
                tank == null ? null : tank.lenient(weights),
                wiring,
                bills.stream().map(bill -> bill.lenient(weights)).toList());
    }

    @Override
    public HomeModel easedFor(Schedule schedule) {
        Parts parts = parts(schedule.levelKwh(), Restriction.NONE);
        return new HomeModel(
                battery == null ? null : battery.easedFor(Objects.requireNonNull(parts.battery)),
                tank == null ? null : tank.easedFor(Objects.requireNonNull(parts.tank)),
                wiring,
                bills.stream()
                        .map(bill -> bill.easedFor(bill.exchangeKwh(schedule.energyKwh())))
                        .toList(),
                schedule.levelKwh());
    }
}
