package energy.ballast.forecast;

import energy.ballast.model.History;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Weather;
import energy.ballast.risk.Distribution;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Prints the CPU time and the memory that forecasting takes, for each number of synthetic homes given. */
public final class ForecastBenchmark {
    private static final int REPEATS = 7;

    private ForecastBenchmark() {}

    public static void main(String[] args) {
        for (String homes : args) {
            measure(Integer.parseInt(homes));
        }
    }

    private static void measure(int homes) {
        Site site = SyntheticSite.site(homes);
        TimeGrid past = SyntheticSite.around(SyntheticSite.TODAY, Forecaster.HISTORY_DAYS);
        // Homes share a few histories, so that the heap shows what the forecaster needs and not what its caller holds.
        List<History.Home> kinds = IntStream.range(0, 25)
                .mapToObj(seed -> SyntheticSite.home(past, seed))
                .toList();
        History history = SyntheticSite.history(homes, index -> kinds.get(index % kinds.size()));
        TimeGrid horizon = new TimeGrid(SyntheticSite.DAY.startOf(13), 60, 35);
        Supplier<Forecaster> fit = () -> Forecaster.fit(site, history, Weather.NONE, SyntheticSite.DAY.start());

        double fitMillis = medianMillis(fit);
        long before = usedBytes();
        Forecaster forecaster = fit.get();
        double keptMegabytes = (usedBytes() - before) / 1e6;
        double predictMillis = medianMillis(() -> forecaster.predict(history, Weather.NONE, horizon));
        System.out.printf(
                Locale.ROOT,
                "%d homes: fit %.0f ms, predict %.1f ms, kept %.1f MB%n",
                homes,
                fitMillis,
                predictMillis,
                keptMegabytes);
    }

    private static double medianMillis(Supplier<?> work) {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        return Distribution.of(IntStream.range(0, REPEATS)
                        .mapToDouble(repeat -> {
                            long start = threads.getCurrentThreadCpuTime();
                            Objects.requireNonNull(work.get());
                            return (threads.getCurrentThreadCpuTime() - start) / 1e6;
                        })
                        .toArray())
                .quantile(0.5);
    }

    private static long usedBytes() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
