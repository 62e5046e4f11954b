package energy.ballast.control;

import energy.ballast.model.Draw;
import energy.ballast.model.Layers;
import energy.ballast.model.Tank;
import energy.ballast.policy.Heat;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The states that a layered tank may be in, given its probes and its element. Nothing meters the taps, so in each step every
 * state is followed by every size of draw, weighed by the odds of that draw and by how well it explains the probes. Of the
 * results with the same heat one is kept, drawn by lot, so the work stays bounded and no amount of hot water is ruled out.
 */
final class HeatFilter {
    /** Draws are tried, and states told apart, in this share of a full tank. */
    private static final int UNITS = 40;

    /** A tank can hold more than its maximum says: after a hygiene cycle, or under its own thermostat. */
    private static final int BINS = 2 * UNITS;

    private static final double PROBE_ERROR_C = 0.7;

    /** Where the temperature changes with height, the probe's own height and the edge's blur are in doubt too, by this many layers. */
    private static final double HEIGHT_ERROR_LAYERS = 0.35;

    /** A lasting error of the model is taken out by this share in each hour, and not blamed on the taps. */
    private static final double CORRECTED_PER_HOUR = 0.6;

    private static final double ALIKE_C = 3;
    private static final double NEGLIGIBLE = 1e-6;

    /** Whatever the habits say, any hour may bring a draw of any size. */
    private static final double ODD_DRAWS_PER_HOUR = 0.02;

    /** A draw that a state's past holds, and those before it. */
    record Drawn(Instant time, double kwh, @Nullable Drawn earlier) {}

    /** A probe's layer, and what it reads. */
    record Probe(int layer, double temperatureC) {}

    /**
     * What happened in one step.
     *
     * @param meteredKwh the element's energy, or null if nothing meters it
     * @param suppliedHours how long its thermostat had power
     * @param thermostatC where that cuts out
     */
    record Step(
            Instant time,
            double hours,
            @Nullable Double meteredKwh,
            double suppliedHours,
            double thermostatC,
            List<Draw> draws,
            List<Probe> probes) {}

    private static final class State {
        private final Layers layers;
        private double weight;
        private @Nullable Drawn drawn;

        State(Layers layers, double weight) {
            this.layers = layers;
            this.weight = weight;
        }
    }

    private final Tank tank;
    private final double unitKwh;
    private final SplittableRandom lots = new SplittableRandom(1);
    private List<State> states = new ArrayList<>();

    HeatFilter(Tank tank) {
        this.tank = tank;
        unitKwh = Layers.heatKwh(tank, tank.maxC()) / UNITS;
    }

    /** Forgets the past. The tank may have been of any temperature, drawn from by any amount, and partly heated again. */
    void restart(List<Probe> probes) {
        State[] bins = new State[BINS];
        double probeC = probes.get(0).temperatureC();
        for (double fullC : new double[] {probeC, (probeC + tank.maxC()) / 2, Math.max(probeC, tank.maxC())}) {
            Layers drawn = Layers.uniform(tank, fullC);
            for (int units = 0; units <= UNITS; units++) {
                Layers reheated = drawn.copy();
                reheated.heat(reheated.kwhToReach(probeC));
                offer(bins, drawn, fit(drawn, probes), null);
                offer(bins, reheated, fit(reheated, probes) / UNITS, null);
                draw(drawn);
            }
        }
        keep(bins);
    }

    /** Moves on by a step, and returns by how many degrees even the best of the states misses what was measured. */
    double advance(Step step) {
        double[] odds = Draw.inUnits(step.draws(), unitKwh, UNITS);
        State[] bins = new State[BINS];
        Layers tried = Layers.uniform(tank, 0);
        double leastMissC = Double.POSITIVE_INFINITY;
        for (State state : states) {
            state.layers.stand(step.hours());
            double mostKwh = step.suppliedHours() * tank.powerKw();
            state.layers.heat(
                    step.meteredKwh() != null
                            ? step.meteredKwh()
                            : Math.min(mostKwh, state.layers.kwhToReach(step.thermostatC() - 1)));
            double offC = thermostatMissC(state.layers, step);
            double weight = state.weight * likelihood(offC, PROBE_ERROR_C);
            tried.setTo(state.layers);
            for (int units = 0; units <= UNITS; units++) {
                double prior = odds[units] + ODD_DRAWS_PER_HOUR * step.hours() / UNITS;
                offer(
                        bins,
                        tried,
                        weight * prior * fit(tried, step.probes()),
                        units == 0 ? state.drawn : new Drawn(step.time(), units * unitKwh, state.drawn));
                double missC = offC;
                boolean tooCold = false;
                for (Probe probe : step.probes()) {
                    double errorC = probe.temperatureC() - tried.temperatureC(probe.layer());
                    missC = Math.max(missC, Math.abs(errorC) - errorC(tried, probe.layer()));
                    tooCold |= errorC > 4 * errorC(tried, probe.layer());
                }
                leastMissC = Math.min(leastMissC, missC);
                if (tooCold || !draw(tried)) {
                    break;
                }
            }
        }
        keep(bins);
        for (State state : states) {
            for (Probe probe : step.probes()) {
                double errorC = probe.temperatureC() - state.layers.temperatureC(probe.layer());
                state.layers.shift(
                        probe.layer(),
                        Math.min(1, CORRECTED_PER_HOUR * step.hours()) * Math.max(-ALIKE_C, Math.min(ALIKE_C, errorC)),
                        ALIKE_C);
            }
        }
        return leastMissC;
    }

    /** An element that ran cannot have left its thermostat far above the cut-out. */
    private static double thermostatMissC(Layers layers, Step step) {
        boolean ran = step.meteredKwh() != null && step.meteredKwh() > 0;
        return ran ? Math.max(0, layers.temperatureC(Layers.THERMOSTAT) - step.thermostatC() - 1) : 0;
    }

    /** The tank's thermostat has cut out, so all above the element is at this temperature. Returns the likeliest draws that led there. */
    @Nullable
    Drawn fill(double temperatureC) {
        states.forEach(state -> state.weight *= likelihood(state.layers.meanC() - temperatureC, PROBE_ERROR_C));
        State full = pick();
        Drawn drawn = full.drawn;
        full.layers.fill(temperatureC);
        states = List.of(new State(full.layers, 1));
        return drawn;
    }

    /** One past that the readings allow, drawn by its odds, so that a burst stays a burst. All pasts are then forgotten. */
    @Nullable
    Drawn settle() {
        Drawn drawn = pick().drawn;
        states.forEach(state -> state.drawn = null);
        return drawn;
    }

    List<Heat> heat() {
        return states.stream()
                .map(state ->
                        new Heat(state.weight, state.layers.usableKwh(), Layers.heatKwh(tank, state.layers.meanC())))
                .toList();
    }

    double mean(ToDoubleFunction<Layers> value) {
        return states.stream()
                .mapToDouble(state -> state.weight * value.applyAsDouble(state.layers))
                .sum();
    }

    /** The value that the tank is below with the given odds. */
    double quantile(double odds, ToDoubleFunction<Layers> value) {
        double below = 0;
        double reached = Double.NaN;
        for (State state : states.stream()
                .sorted(Comparator.comparingDouble(state -> value.applyAsDouble(state.layers)))
                .toList()) {
            reached = below < odds ? value.applyAsDouble(state.layers) : reached;
            below += state.weight;
        }
        return reached;
    }

    /** In two halves, which blurs the edge about as a running tap does. Returns whether there was hot water to draw. */
    private boolean draw(Layers layers) {
        boolean hot = layers.draw(unitKwh / 2) == 0;
        layers.draw(unitKwh / 2);
        return hot;
    }

    private static double fit(Layers layers, List<Probe> probes) {
        double fit = 1;
        for (Probe probe : probes) {
            fit *= likelihood(probe.temperatureC() - layers.temperatureC(probe.layer()), errorC(layers, probe.layer()));
        }
        return fit;
    }

    private static double errorC(Layers layers, int layer) {
        double riseC = layers.temperatureC(Math.min(Layers.COUNT - 1, layer + 1))
                - layers.temperatureC(Math.max(1, layer - 1));
        return PROBE_ERROR_C + HEIGHT_ERROR_LAYERS * Math.abs(riseC) / 2;
    }

    /** Its tails are heavy, so that one odd reading leaves every state a chance. */
    private static double likelihood(double missC, double errorC) {
        double root = 1 / (1 + missC * missC / (6 * errorC * errorC));
        return root * root * root;
    }

    private void offer(State[] bins, Layers layers, double weight, @Nullable Drawn drawn) {
        int bin = (int) Math.max(0, Math.min(BINS - 1, Layers.heatKwh(tank, layers.meanC()) / unitKwh));
        if (bins[bin] == null) {
            bins[bin] = new State(layers.copy(), 0);
        }
        bins[bin].weight += weight;
        if (lots.nextDouble() * bins[bin].weight <= weight) {
            bins[bin].layers.setTo(layers);
            bins[bin].drawn = drawn;
        }
    }

    private void keep(State[] bins) {
        double all = Arrays.stream(bins)
                .filter(Objects::nonNull)
                .mapToDouble(state -> state.weight)
                .sum();
        states = Arrays.stream(bins)
                .filter(state -> state != null && state.weight >= NEGLIGIBLE * all)
                .toList();
        states.forEach(state -> state.weight /= all);
    }

    private State pick() {
        double lot = lots.nextDouble()
                * states.stream().mapToDouble(state -> state.weight).sum();
        for (State state : states) {
            lot -= state.weight;
            if (lot <= 0) {
                return state;
            }
        }
        return states.get(0);
    }
}
