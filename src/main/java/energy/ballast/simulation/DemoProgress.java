package energy.ballast.simulation;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.FleetStatus;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.SiteStatus;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** One line that says what the simulated site is doing. */
final class DemoProgress {
    private DemoProgress() {}

    static String line(SiteStatus status, ZonedDateTime local) {
        List<HomeStatus.BatteryStatus> batteries = status.homes().stream()
                .map(HomeStatus::battery)
                .filter(Objects::nonNull)
                .toList();
        List<HomeStatus.HeaterStatus> heaters = status.homes().stream()
                .map(HomeStatus::waterHeater)
                .filter(Objects::nonNull)
                .toList();
        List<HomeStatus.MeterStatus> meters = status.homes().stream()
                .map(HomeStatus::meter)
                .filter(Objects::nonNull)
                .toList();
        ActivePlan plan = status.plan();
        List<String> parts = new ArrayList<>(List.of(local.toLocalDate() + " " + local.toLocalTime()));
        parts.add(
                plan == null
                        ? "no plan"
                        : format(
                                "price %6.3f",
                                plan.planningCase()
                                        .market()
                                        .price()
                                        .central()
                                        .get(plan.time().stepAt(status.time()))));
        parts.add(format(
                "grid %+6.1f kW", known(meters, HomeStatus.MeterStatus::gridKw).sum()));
        known(batteries, HomeStatus.BatteryStatus::socPercent)
                .average()
                .ifPresent(socPercent -> parts.add(format(
                        "batteries %3.0f %% %+6.1f kW",
                        socPercent,
                        known(batteries, HomeStatus.BatteryStatus::powerKw).sum())));
        known(heaters, HomeStatus.HeaterStatus::meanC)
                .average()
                .ifPresent(temperatureC -> parts.add(format(
                        "tanks %2.0f C %5.1f kW",
                        temperatureC,
                        known(heaters, HomeStatus.HeaterStatus::powerKw).sum())));
        FleetStatus fleet = status.standing().fleet();
        if (fleet != null) {
            parts.add("following "
                    + fleet.gateways().stream()
                            .filter(one -> one.condition() == FleetStatus.Condition.FOLLOWING)
                            .count()
                    + "/" + fleet.gateways().size());
        }
        if (!status.alarms().isEmpty()) {
            parts.add("alarms: "
                    + status.alarms().stream()
                            .map(alarm -> alarm.kind().code())
                            .distinct()
                            .collect(Collectors.joining(", ")));
        }
        return String.join("   ", parts);
    }

    private static <T> DoubleStream known(List<T> devices, Function<T, @Nullable Double> quantity) {
        return devices.stream().map(quantity).filter(Objects::nonNull).mapToDouble(Double::doubleValue);
    }

    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
