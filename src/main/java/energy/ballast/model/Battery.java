package energy.ballast.model;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A battery's ratings. {@code minKwh} to {@code maxKwh} is the band that it may be moved in. */
public record Battery(
        double capacityKwh,
        double minKwh,
        double maxKwh,
        double chargeKw,
        double dischargeKw,
        double chargeEfficiency,
        double dischargeEfficiency,
        Ageing ageing,
        Rules rules) {
    /**
     * What the contract and the installation allow.
     *
     * @param mayChargeFromGrid if false, it takes only the PV that its home has to spare
     * @param mayExport if false, it gives only what its home uses
     * @param inverterKw the AC rating that a hybrid's PV and battery share, or null if they share none
     * @param fullChargeEvery how often it is to be full, for cell balancing; null for never. It is no part of a case
     */
    @Internal
    public record Rules(
            boolean mayChargeFromGrid,
            boolean mayExport,
            @Nullable Double inverterKw,
            @Nullable Duration fullChargeEvery) {
        public static final Rules NONE = new Rules(true, true, null, null);
    }

    public Battery(
            double capacityKwh,
            double minKwh,
            double maxKwh,
            double chargeKw,
            double dischargeKw,
            double chargeEfficiency,
            double dischargeEfficiency,
            Ageing ageing) {
        this(
                capacityKwh,
                minKwh,
                maxKwh,
                chargeKw,
                dischargeKw,
                chargeEfficiency,
                dischargeEfficiency,
                ageing,
                Rules.NONE);
    }

    @Internal
    public Battery withRules(Rules other) {
        return new Battery(
                capacityKwh,
                minKwh,
                maxKwh,
                chargeKw,
                dischargeKw,
                chargeEfficiency,
                dischargeEfficiency,
                ageing,
                other);
    }

    @Internal
    public Battery withAgeing(Ageing other) {
        return new Battery(
                capacityKwh,
                minKwh,
                maxKwh,
                chargeKw,
                dischargeKw,
                chargeEfficiency,
                dischargeEfficiency,
                other,
                rules);
    }

    /** The paper's efficiency and cell at 500 per kWh, with a band of 10 to 100 %. */
    public static Battery paper(double capacityKwh, double powerKw) {
        return new Battery(
                capacityKwh,
                0.1 * capacityKwh,
                capacityKwh,
                powerKw,
                powerKw,
                0.95,
                0.95,
                Ageing.paper(500 * capacityKwh));
    }

    /** Several batteries as one, whose cycles each goes through in proportion. The strictest rule of any holds for all. */
    @Internal
    public static Battery together(List<Battery> all) {
        if (all.size() == 1) {
            return all.get(0);
        }
        double capacityKwh = sum(all, Battery::capacityKwh);
        ToDoubleFunction<ToDoubleFunction<Battery>> mean =
                value -> sum(all, one -> one.capacityKwh * value.applyAsDouble(one)) / capacityKwh;
        double cycles = mean.applyAsDouble(one -> one.ageing.cyclesAtFullDepth());
        return new Battery(
                capacityKwh,
                sum(all, Battery::minKwh),
                sum(all, Battery::maxKwh),
                sum(all, Battery::chargeKw),
                sum(all, Battery::dischargeKw),
                mean.applyAsDouble(Battery::chargeEfficiency),
                mean.applyAsDouble(Battery::dischargeEfficiency),
                new Ageing(
                        cycles * sum(all, one -> one.ageing.exactCost(1)),
                        cycles,
                        mean.applyAsDouble(one -> one.ageing.exponent()),
                        all.get(0).ageing.segments()),
                new Rules(
                        all.stream().allMatch(one -> one.rules.mayChargeFromGrid),
                        all.stream().allMatch(one -> one.rules.mayExport),
                        all.stream().allMatch(one -> one.rules.inverterKw == null)
                                ? null
                                : sum(all, one -> Objects.requireNonNullElse(one.rules.inverterKw, one.dischargeKw)),
                        all.stream()
                                .map(one -> one.rules.fullChargeEvery)
                                .filter(Objects::nonNull)
                                .min(Comparator.naturalOrder())
                                .orElse(null)));
    }

    private static double sum(List<Battery> all, ToDoubleFunction<Battery> value) {
        return all.stream().mapToDouble(value).sum();
    }

    /** The same battery behind an inverter that keeps a reserve of its own, if that is above the band's bottom. */
    @Internal
    public Battery withReserve(@Nullable Double percent) {
        // A band needs some width, so a reserve at its very top leaves a point of it.
        double reserveKwh = percent == null ? 0 : Math.min(storedKwh(percent), maxKwh - storedKwh(1));
        return reserveKwh <= minKwh
                ? this
                : new Battery(
                        capacityKwh,
                        reserveKwh,
                        maxKwh,
                        chargeKw,
                        dischargeKw,
                        chargeEfficiency,
                        dischargeEfficiency,
                        ageing,
                        rules);
    }

    public double storedKwh(double socPercent) {
        return capacityKwh * socPercent / 100;
    }

    public double socPercent(double storedKwh) {
        return 100 * storedKwh / capacityKwh;
    }

    /** How fast the level changes, in kWh per hour, at the given power at the terminals. */
    public double storedKw(double powerKw) {
        return powerKw > 0 ? powerKw * chargeEfficiency : powerKw / dischargeEfficiency;
    }

    /** The power at the terminals that changes the level at the given rate. */
    public double terminalKw(double storedKw) {
        return storedKw > 0 ? storedKw / chargeEfficiency : storedKw * dischargeEfficiency;
    }
}
