package energy.ballast.control;

import energy.ballast.model.Draw;
import energy.ballast.model.DrawOutlook;
import energy.ballast.model.Durations;
import energy.ballast.model.Layers;
import energy.ballast.model.Reading;
import energy.ballast.model.Tank;
import energy.ballast.model.Usage;
import energy.ballast.model.WaterHeater;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps the estimate of one tank from tick to tick, says how far to trust it, and learns the household's draws from it. */
final class HotWaterGauge {
    private static final double STEP_HOURS = 5 / 60.0;

    /** A step waits this long for a new reading. Some devices report only a change, so an old one then counts as new. */
    private static final double UNREPORTED_HOURS = 0.25;

    /** A probe that has moved by this much does not wait for the step's end. */
    private static final double SUDDEN_C = 2;

    /** After a longer time without readings, the past says nothing. */
    private static final double LONGEST_GAP_HOURS = 0.5;

    private static final double WRONG_C = 8;
    private static final double DOUBTED_HOURS = 6;

    /** A probe is stuck if it has not moved while its water must have cooled or warmed by this much. */
    private static final double STUCK_C = 4;

    private static final double SURE = 0.1;
    private static final double IDLE_SHARE = 0.05;

    /** Draws are settled when the tank is full, which proves their sum, or else after this long. */
    private static final Duration LONGEST_UNSETTLED = Duration.ofHours(24);

    /** What the element did since the last tick; {@code meteredKw} is null if nothing measures it. */
    record Element(boolean supplied, @Nullable Double meteredKw, double thermostatC) {}

    private final String home;
    private final WaterHeater heater;
    private final HeatFilter filter;
    private final NavigableMap<Instant, Double> drawnKwh = new TreeMap<>();
    private @Nullable HotWater estimate;
    private @Nullable Instant learningSince;
    private @Nullable Duration readAt;
    private double hours;
    private double suppliedHours;
    private @Nullable Double meteredKwh = 0.0;
    private double gapHours;
    private double steppedC;
    private boolean wasHeating;
    private double thermostatErrorC;
    private double setpointC;
    private double setpointHours;
    private double highestSetpointC;
    private boolean proven;
    private double doubtedHours;
    private double missedC;

    HotWaterGauge(String home, WaterHeater heater) {
        this.home = home;
        this.heater = heater;
        filter = new HeatFilter(heater.tank());
    }

    /**
     * Takes the readings that came {@code elapsed} hours after the last ones. Null without a temperature.
     *
     * @param draws null while nothing is to be learnt, because the household is away or the time is not known
     */
    @Nullable
    HotWater observe(
            Instant now,
            double elapsed,
            Reading.@Nullable OfHeater reading,
            Element element,
            @Nullable DrawOutlook draws,
            Consumer<Usage> learnt) {
        hours += elapsed;
        suppliedHours += element.supplied() ? elapsed : 0;
        meteredKwh =
                meteredKwh == null || element.meteredKw() == null ? null : meteredKwh + elapsed * element.meteredKw();
        doubtedHours = Math.max(0, doubtedHours - elapsed);
        followSetpoint(element.thermostatC(), elapsed);
        Double probeC = reading == null ? null : reading.temperatureC();
        gapHours += elapsed;
        if (reading == null || probeC == null) {
            return null;
        }
        List<HeatFilter.Probe> probes = probes(probeC, reading.secondC());
        boolean fresh = !reading.uptime().equals(readAt);
        readAt = reading.uptime();
        boolean restart = estimate == null || gapHours > LONGEST_GAP_HOURS;
        gapHours = 0;
        if (restart) {
            restart(probes);
        } else if (hours >= (fresh ? STEP_HOURS : UNREPORTED_HOURS) - 1e-9
                || (hours > 0 && Math.abs(probeC - steppedC) >= SUDDEN_C)) {
            step(now, probes, element, draws, learnt);
        } else {
            return estimate;
        }
        proven |= probes.stream()
                .anyMatch(probe -> probe.temperatureC() >= heater.tank().minC() + HeaterRules.MINIMUM_HYSTERESIS_C);
        steppedC = probeC;
        hours = 0;
        suppliedHours = 0;
        meteredKwh = 0.0;
        estimate = new HotWater(
                filter.heat(),
                filter.mean(Layers::meanC),
                filter.quantile(SURE, layers -> layers.temperatureC(Layers.THERMOSTAT)),
                filter.quantile(SURE, layers -> layers.temperatureC(Layers.COUNT - 1)),
                filter.mean(Layers::usableKwh),
                doubtedHours > 0 ? HotWater.Trust.DOUBTED : proven ? HotWater.Trust.SOUND : HotWater.Trust.UNPROVEN);
        return estimate;
    }

    /** A step's energy may have been taken under an earlier setpoint, and a meter may report late that the element has stopped. */
    private void followSetpoint(double nowC, double elapsed) {
        setpointHours = nowC == setpointC ? setpointHours + elapsed : 0;
        setpointC = nowC;
        highestSetpointC = setpointHours > LONGEST_GAP_HOURS ? nowC : Math.max(highestSetpointC, nowC);
    }

    private List<HeatFilter.Probe> probes(double probeC, @Nullable Double secondC) {
        HeatFilter.Probe first = new HeatFilter.Probe(Layers.at(heater.setup().probePercent()), probeC);
        Double secondPercent = heater.setup().secondProbePercent();
        return secondC == null || secondPercent == null
                ? List.of(first)
                : List.of(first, new HeatFilter.Probe(Layers.at(secondPercent), secondC));
    }

    private void restart(List<HeatFilter.Probe> probes) {
        filter.restart(probes);
        proven = false;
        thermostatErrorC = 0;
        wasHeating = false;
        learningSince = null;
    }

    private void step(
            Instant now,
            List<HeatFilter.Probe> probes,
            Element element,
            @Nullable DrawOutlook draws,
            Consumer<Usage> learnt) {
        double probeC = probes.get(0).temperatureC();
        double thermostatC = (meteredKwh == null ? setpointC : highestSetpointC) + thermostatErrorC;
        List<Draw> possible =
                draws == null ? List.of(new Draw(1, 0)) : Draw.inShare(draws.in(now, 60), Math.min(1, hours));
        double missC = filter.advance(new HeatFilter.Step(
                now.minusSeconds(1), hours, meteredKwh, suppliedHours, thermostatC, possible, probes));
        boolean idle = meteredKwh != null
                && meteredKwh < IDLE_SHARE * hours * heater.tank().powerKw();
        // A draw may have started the element again between two reports, and then the probe no longer shows the
        // cut-out.
        boolean undisturbed = probeC > steppedC - SUDDEN_C
                && Objects.requireNonNullElse(element.meteredKw(), 0.0)
                        < IDLE_SHARE * heater.tank().powerKw();
        boolean cutOut = idle
                && undisturbed
                && wasHeating
                && suppliedHours >= hours - 1e-9
                && heater.kind() == WaterHeater.Kind.RELAY;
        wasHeating = meteredKwh != null && !idle;
        // An element that stops while the probe is lukewarm has failed, or the probe has.
        if (missC > WRONG_C
                || isStuck(probeC)
                || (cutOut && probeC < heater.tank().minC())) {
            doubtedHours = DOUBTED_HOURS;
            restart(probes);
            return;
        }
        if (cutOut) {
            thermostatErrorC = probeC - element.thermostatC();
        }
        boolean overdue =
                learningSince != null && learningSince.plus(LONGEST_UNSETTLED).isBefore(now);
        boolean learning = draws != null && doubtedHours == 0 && proven;
        if (cutOut
                || overdue
                || !learning
                || learningSince == null
                || learningSince.isAfter(now.plus(Durations.QUARTER))) {
            settle(cutOut ? filter.fill(probeC) : filter.settle(), learning, now, learnt);
        }
    }

    /** Hot water that stands unheated cools, so a probe in it cannot keep one value for long. One that sticks cold only causes heating. */
    private boolean isStuck(double probeC) {
        double coolingC = (probeC - Tank.ROOM_C) * (1 - heater.tank().keep(hours - suppliedHours));
        missedC = probeC == steppedC && probeC >= Layers.USABLE_C ? missedC + coolingC : 0;
        return missedC > STUCK_C;
    }

    /** Hands on the quarter-hours that have ended. Those in which nothing could be learnt stay unknown. */
    private void settle(HeatFilter.@Nullable Drawn last, boolean learning, Instant now, Consumer<Usage> learnt) {
        if (!learning || learningSince == null || learningSince.isAfter(now.plus(Durations.QUARTER))) {
            drawnKwh.clear();
            learningSince = learning ? Durations.quarterEnd(now.minusSeconds(1)) : null;
            return;
        }
        for (HeatFilter.Drawn drawn = last; drawn != null; drawn = drawn.earlier()) {
            drawnKwh.merge(Durations.quarterStart(drawn.time()), drawn.kwh(), Double::sum);
        }
        Instant start = learningSince;
        for (; !start.plus(Durations.QUARTER).isAfter(now); start = start.plus(Durations.QUARTER)) {
            double drawKw = drawnKwh.getOrDefault(start, 0.0) / Durations.QUARTER_HOURS;
            learnt.accept(new Usage(home, start, start.plus(Durations.QUARTER), null, null, drawKw, null));
        }
        drawnKwh.headMap(start).clear();
        learningSince = start;
    }
}
