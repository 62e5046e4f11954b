package energy.ballast.aggregator;

import energy.ballast.fleet.Offer;
import energy.ballast.format.Spelling;
import energy.ballast.model.Ageing;
import energy.ballast.model.Battery;
import energy.ballast.model.Connection;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Rates;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Tank;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds what no home could offer, so that it does not distort the others' plan. */
final class OfferCheck {
    /** Three phases of 160 A. */
    private static final double MOST_KW = 110;

    private static final double MOST_KWH = 500;
    private static final double MOST_PER_KWH = 100_000;
    private static final int MOST_SEGMENTS = 50;

    /** An older one says too little of today's load. */
    private static final Duration OLDEST = Duration.ofDays(2);

    private static final Duration MOST_SKEW = Duration.ofMinutes(10);

    private OfferCheck() {}

    /** One that the broker had {@code retained} may be old without anything being wrong. */
    static Optional<String> fault(Offer offer, boolean retained, Site.Grid fleet, Instant now) {
        if (offer.time().isAfter(now.plus(MOST_SKEW))
                || offer.time().isBefore(now.minus(retained ? OLDEST : Joined.FRESH))) {
            return Optional.of("its time is " + offer.time() + ", so it is stale or its clock is wrong");
        }
        if (offer.grid().end().isBefore(offer.time()) || offer.grid().start().isAfter(now.plus(OLDEST))) {
            return Optional.of("its steps begin at " + offer.grid().start() + ", which is nothing that was asked for");
        }
        double meanKw = IntStream.range(0, offer.grid().steps())
                .mapToDouble(step -> offer.homes().stream()
                        .mapToDouble(home -> home.netKw(50, step))
                        .sum())
                .average()
                .orElse(0);
        if (meanKw > fleet.importLimitKw() && fleet.importLimitKw() > 0) {
            return Optional.of("its mean load alone is above the fleet's limit");
        }
        return offer.homes().stream()
                .flatMap(home ->
                        fault(home)
                                .map(what -> Spelling.quote(home.id()) + " has " + what + " that no home has")
                                .stream())
                .findFirst();
    }

    private static Optional<String> fault(PlanningCase.Home home) {
        if (exceeds(home.loadKw(), MOST_KW) || exceeds(home.pvKw(), MOST_KW)) {
            return Optional.of("a load or PV");
        }
        Rates tariff = home.connection().tariff();
        Connection.Peak peak = home.connection().peak();
        if ((tariff != null && (exceeds(tariff.buy(), MOST_PER_KWH) || exceeds(tariff.sell(), MOST_PER_KWH)))
                || (peak != null && peak.perKw() > 10 * MOST_PER_KWH)) {
            return Optional.of("a price");
        }
        PlanningCase.BatteryStore cells = home.battery();
        if (cells != null && isAbsurd(cells)) {
            return Optional.of("a battery");
        }
        PlanningCase.TankStore water = home.waterHeater();
        return water != null && isAbsurd(water) ? Optional.of("a water heater") : Optional.empty();
    }

    private static boolean isAbsurd(PlanningCase.BatteryStore store) {
        Battery battery = store.battery();
        Ageing ageing = battery.ageing();
        return battery.capacityKwh() > MOST_KWH
                || battery.maxKwh() - battery.minKwh() < 0.001
                || Math.max(battery.chargeKw(), battery.dischargeKw()) > MOST_KW
                || battery.chargeEfficiency() * battery.dischargeEfficiency() < 0.2
                || store.endKwh() > battery.capacityKwh()
                || exceeds(store.floorKwh(), battery.capacityKwh())
                || ageing.segments() > MOST_SEGMENTS
                || ageing.exponent() > 10
                || ageing.exactCost(1) > MOST_PER_KWH * battery.capacityKwh();
    }

    private static boolean isAbsurd(PlanningCase.TankStore store) {
        Tank tank = store.tank();
        return tank.powerKw() > MOST_KW
                || exceeds(store.drawKw(), MOST_KW)
                || exceeds(Series.of(tank.minKwh(), tank.maxKwh(), store.startKwh(), store.endKwh()), MOST_KWH)
                || exceeds(store.floorKwh(), MOST_KWH)
                || exceeds(store.ceilingKwh(), MOST_KWH);
    }

    private static boolean exceeds(@Nullable Quantiles quantiles, double most) {
        return quantiles != null && quantiles.byPercent().values().stream().anyMatch(series -> exceeds(series, most));
    }

    private static boolean exceeds(@Nullable Series series, double most) {
        return series != null && IntStream.range(0, series.size()).anyMatch(at -> Math.abs(series.get(at)) > most);
    }
}
