package energy.ballast.planning;

/** A schedule for each member of a {@link DeviceGroup}, and their sum. */
final class Column {
    final Schedule[] schedules;
    final double[] energyKwh;
    final double cost;

    Column(Schedule[] schedules) {
        this.schedules = schedules;
        energyKwh = schedules.length == 1 ? schedules[0].energyKwh() : new double[schedules[0].energyKwh().length];
        double sum = 0;
        for (Schedule schedule : schedules) {
            sum += schedule.cost();
            if (schedules.length > 1) {
                Numbers.add(energyKwh, 1, schedule.energyKwh());
            }
        }
        cost = sum;
    }

    double costAt(double[] prices) {
        return cost + Numbers.dot(prices, energyKwh);
    }

    boolean sameAs(Column other) {
        for (int step = 0; step < energyKwh.length; step++) {
            if (Math.abs(energyKwh[step] - other.energyKwh[step]) > 1e-9) {
                return false;
            }
        }
        return Math.abs(cost - other.cost) <= 1e-10;
    }
}
