package energy.ballast.control;

import energy.ballast.model.Durations;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Usage;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns one home's ticks into quarter-hours of exchange, and of load and PV for the forecaster. */
final class UsageMeter {
    private static final double LEAST_COVERAGE = 0.8;

    private final String home;
    private final Mean load = new Mean();
    private final Mean pv = new Mean();
    private final Mean grid = new Mean();
    private @Nullable Instant last;

    UsageMeter(String home) {
        this.home = home;
    }

    /** Forgets the interval in progress, because the clock has jumped or cannot be trusted. */
    void interrupt() {
        last = null;
        List.of(load, pv, grid).forEach(Mean::take);
    }

    /** Takes the readings as holding since the tick before, and hands on each interval that this completes. */
    void observe(Instant now, HomeView view, Consumer<Usage> completed) {
        HomeStatus.MeterStatus meter = view.meterStatus();
        boolean curtailed = view.isCurtailed();
        for (Instant from = last; from != null && from.isBefore(now); ) {
            Instant end = Durations.quarterEnd(from);
            double hours = Durations.hours(from, end.isAfter(now) ? now : end);
            if (meter != null) {
                // An empty house says nothing of what its household uses.
                addPower(view.memory().isAway(now) ? null : view.netLoadKw(), meter, curtailed, hours);
            }
            if (!end.isAfter(now)) {
                close(end).ifPresent(completed);
            }
            from = end;
        }
        last = now;
    }

    /** PV that is curtailed says nothing of the sun, and is a gap rather than a dull hour. */
    private void addPower(@Nullable Double baseKw, HomeStatus.MeterStatus meter, boolean curtailed, double hours) {
        grid.add(meter.gridKw(), hours);
        Double pvKw = meter.pvKw();
        if (baseKw != null) {
            // PV that nothing measures shows only as export. The difference, which is what plans need, is still right.
            pvKw = Math.max(Objects.requireNonNullElse(pvKw, 0.0), -baseKw);
            load.add(baseKw + pvKw, hours);
        }
        pv.add(curtailed ? null : pvKw, hours);
    }

    private Optional<Usage> close(Instant end) {
        Usage usage = new Usage(home, end.minus(Durations.QUARTER), end, load.take(), pv.take(), null, grid.take());
        return usage.pvKw() == null && usage.gridKw() == null ? Optional.empty() : Optional.of(usage);
    }

    private static final class Mean {
        private double kwh;
        private double hours;

        void add(@Nullable Double powerKw, double forHours) {
            if (powerKw != null) {
                kwh += powerKw * forHours;
                hours += forHours;
            }
        }

        @Nullable
        Double take() {
            Double meanKw = hours >= LEAST_COVERAGE * Durations.QUARTER_HOURS ? kwh / hours : null;
            kwh = 0;
            hours = 0;
            return meanKw;
        }
    }
}
