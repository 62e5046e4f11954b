package energy.ballast.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

/**
 * Load by additive quantile regression (equation 1, with more terms). Several loads can share the coefficients: a
 * month of one home is too little to learn them well, while each home keeps its own {@link LoadHabits}.
 */
record LoadModel(LoadHabits habits, Coefficients coefficients) implements SeriesModel {
    private static final int TRAINING_HOURS = 28 * Hours.PER_DAY;
    private static final int WARM_UP_HOURS = 2 * Hours.PER_DAY;
    private static final int DAY_AHEAD_ROWS = 8000;
    private static final int NEXT_HOUR_ROWS = 3000;
    private static final double PENALTY = 10;
    /** The next-hour regression's weight falls by this factor with each hour since the latest measurement. */
    private static final double NEXT_HOUR_FADING = 0.5;

    private static final int NEXT_HOUR_REACH = 6;

    /** The two regressions, as the coefficients of each decile. */
    static final class Coefficients {
        private final double[][] dayAhead;
        private final double[][] nextHour;

        private Coefficients(Rows dayAhead, Rows nextHour) {
            this.dayAhead = dayAhead.fit();
            this.nextHour = nextHour.fit();
        }
    }

    /** Training rows. A large fleet is sampled, so the cost of the regression does not grow with it. */
    private static final class Rows {
        private final List<double[]> terms = new ArrayList<>();
        private final DoubleStream.Builder targets = DoubleStream.builder();
        private final SplittableRandom random = new SplittableRandom(1);
        private final double share;

        Rows(double share) {
            this.share = share;
        }

        void offer(LoadHabits habits, Hours hours, int hour, int ahead, double kw) {
            if (!Double.isNaN(kw) && random.nextDouble() < share) {
                terms.add(habits.terms(hours, hour, habits.age(ahead)));
                targets.add(kw / habits.scaleKw());
            }
        }

        double[][] fit() {
            return QuantileRegression.fit(terms, targets.build().toArray(), LoadHabits.prior(), PENALTY);
        }
    }

    /** One model for each of the loads, which must each have a measured hour. */
    static List<SeriesModel> fit(Hours hours, List<double[]> loadsKw) {
        int trainFrom = hours.count() - TRAINING_HOURS;
        double known = loadsKw.stream()
                .mapToLong(kw -> Arrays.stream(kw, trainFrom, kw.length)
                        .filter(Double::isFinite)
                        .count())
                .sum();
        Rows dayAhead = new Rows(DAY_AHEAD_ROWS / known);
        Rows nextHour = new Rows(NEXT_HOUR_ROWS / known);
        List<LoadHabits> learnt = new ArrayList<>();
        for (double[] kw : loadsKw) {
            LoadHabits habits = new LoadHabits();
            for (int hour = 0; hour < kw.length; hour++) {
                if (hour >= trainFrom && habits.knownHours() >= WARM_UP_HOURS) {
                    if (habits.age(0) == 0) {
                        nextHour.offer(habits, hours, hour, 0, kw[hour]);
                    }
                    // Each past day is forecast from the same time of day as the coming one will be.
                    for (int ahead = 0; hour % Hours.PER_DAY == 0 && ahead < Hours.PER_DAY; ahead++) {
                        dayAhead.offer(habits, hours, hour + ahead, ahead, kw[hour + ahead]);
                    }
                }
                habits.observe(hours, hour, kw[hour]);
            }
            learnt.add(habits);
        }
        Coefficients shared = new Coefficients(dayAhead, nextHour);
        return learnt.stream()
                .<SeriesModel>map(habits -> new LoadModel(habits, shared))
                .toList();
    }

    @Override
    public double usualKw(Hours hours, int hour) {
        return habits.usualKw(hours.hourOfDay(hour));
    }

    @Override
    public double[][] predict(Hours hours, double[] freshKw, int first) {
        LoadHabits now = new LoadHabits(habits);
        for (int hour = 0; hour < first; hour++) {
            now.observe(hours, hour, freshKw[hour]);
        }
        double[][] deciles = new double[hours.count() - first][];
        Arrays.setAll(deciles, ahead -> predict(now, hours, first + ahead, now.age(ahead)));
        return deciles;
    }

    private double[] predict(LoadHabits now, Hours hours, int hour, int age) {
        double[] deciles = apply(coefficients.dayAhead, now.terms(hours, hour, age), now.scaleKw());
        if (age >= NEXT_HOUR_REACH) {
            return deciles;
        }
        double[] soon = apply(coefficients.nextHour, now.terms(hours, hour, 0), now.scaleKw());
        double weight = StrictMath.pow(NEXT_HOUR_FADING, age);
        return Deciles.of(decile -> weight * soon[decile] + (1 - weight) * deciles[decile]);
    }

    /** Deciles that are fitted one by one can cross; sorting them never raises the pinball loss. */
    private static double[] apply(double[][] coefficients, double[] terms, double scaleKw) {
        double[] deciles =
                Deciles.of(decile -> Math.max(0, scaleKw * QuantileRegression.dot(coefficients[decile], terms)));
        Arrays.sort(deciles);
        return deciles;
    }
}
