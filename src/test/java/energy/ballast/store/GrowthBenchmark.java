package energy.ballast.store;

import energy.ballast.config.Retention;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Cycle;
import energy.ballast.model.History;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Reason;
import energy.ballast.model.Series;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.model.Usage;
import energy.ballast.model.Weather;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Measures how the database grows: {@code GrowthBenchmark FOLDER HOMES}. Every home has a battery, a heater and a meter
 * with synthetic values, and two cycles a day; there is a plan every hour. The retention is shortened, so that a few
 * weeks reach the state in which only the permanent part grows.
 */
public final class GrowthBenchmark {
    private static final Retention SHORT =
            new Retention(Duration.ofDays(2), Duration.ofMinutes(15), Duration.ofDays(1), Duration.ofDays(1));
    private static final int SETTLING_DAYS = 5;
    private static final int MEASURED_DAYS = 15;

    private final SplittableRandom random = new SplittableRandom(1);
    private final ManualTime time = new ManualTime(Examples.NOON);
    private final List<String> homes;

    private GrowthBenchmark(int count) {
        homes = IntStream.rangeClosed(1, count).mapToObj(number -> "h" + number).toList();
    }

    public static void main(String[] args) throws Exception {
        new GrowthBenchmark(Integer.parseInt(args[1])).run(Path.of(args[0]));
    }

    private void run(Path folder) throws Exception {
        try (Store store = Store.forDaemon(folder, time)) {
            days(store, 1);
            long samples = number(store, "SELECT sum(pgsize) FROM dbstat WHERE name LIKE '%sample'");
            days(store, SETTLING_DAYS - 1);
            long settled = number(store, "SELECT sum(pgsize) FROM dbstat");
            days(store, MEASURED_DAYS);
            double yearly = (number(store, "SELECT sum(pgsize) FROM dbstat") - settled) * 365.0 / MEASURED_DAYS;
            System.out.printf(
                    Locale.ROOT,
                    "%d homes. A day of full samples: %.2f MB a home. Permanent growth: %.1f MB a year, %.1f MB a home%n",
                    homes.size(),
                    samples / 1e6 / homes.size(),
                    yearly / 1e6,
                    yearly / 1e6 / homes.size());
        }
    }

    private void days(Store store, int days) throws IOException {
        for (int hour = 0; hour < 24 * days; hour++) {
            Instant start = time.now();
            ActivePlan plan = Examples.plan(start, start, 24, homes.size());
            store.plans().saveReplan(plan, Examples.ZONE);
            store.importAll(
                    History.EMPTY,
                    Timeline.of(new TimeGrid(start, 15, 4), Series.generate(4, step -> value())),
                    new Weather(Examples.timeline(start, 60, value()), Examples.timeline(start, 60, value())));
            for (int minute = 0; minute < 60; minute++) {
                Instant now = time.now();
                store.recorder()
                        .record(
                                new SiteStatus(now, plan, each(true, this::home), List.of()),
                                each(minute == 0 && hour % 12 == 0, id -> new Cycle(now, id, value(), value())),
                                each(
                                        minute % 15 == 0,
                                        id -> new Usage(
                                                id, now.minusSeconds(900), now, value(), value(), value(), value())),
                                Map.of());
                store.recorder().awaitIdle();
                time.advance(Duration.ofMinutes(1));
            }
            store.thin(time.now(), SHORT);
        }
    }

    private HomeStatus home(String id) {
        return new HomeStatus(
                id,
                new HomeStatus.BatteryStatus(value(), value(), value(), Reason.BALANCING),
                new HomeStatus.HeaterStatus(value(), value(), value(), Reason.PLAN),
                new HomeStatus.MeterStatus(value(), value(), value()));
    }

    /** Never a whole number, which SQLite would store in fewer bytes. */
    private double value() {
        return random.nextDouble();
    }

    private <T> List<T> each(boolean due, Function<String, T> row) {
        return due ? homes.stream().map(row).toList() : List.of();
    }

    private static long number(Store store, String query) throws Exception {
        return Long.parseLong(Outsider.rows(store.file(), query).get(0));
    }
}
