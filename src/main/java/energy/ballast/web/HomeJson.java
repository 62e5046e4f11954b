package energy.ballast.web;

import energy.ballast.format.Json;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.PlannedHome;
import energy.ballast.model.Rates;
import energy.ballast.model.Site;
import energy.ballast.model.Tariff;
import energy.ballast.store.Samples;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One home's plan against its measurements, and each step's price and reasons, for the page. */
final class HomeJson {
    private record Device(
            List<Samples.OfStore> samples, Slots.Value<Instant> plannedLevel, Slots.Value<Instant> plannedKw) {}

    private final Site.Home home;
    private final @Nullable Tariff tariff;
    private final Window window;
    private final Samples samples;
    private final @Nullable PlannedHome planned;

    HomeJson(Site.Home home, @Nullable Tariff tariff, Window window, Samples samples) {
        this.tariff = tariff;
        this.home = home;
        this.window = window;
        this.samples = samples;
        planned = PlannedHome.byId(window.plan()).get(home.id());
    }

    void write(Json json) {
        Instant from = window.slots().start();
        json.put("id", home.id())
                .put("step_seconds", 60L * window.steps().stepMinutes())
                .objects("steps", steps(), this::price);
        if (tariff != null) {
            json.object("tariff", window.rates(tariff, plannedRates(), window.slots()), HomeJson::rates)
                    .object("step_tariff", window.rates(tariff, plannedRates(), window.steps()), HomeJson::rates);
        }
        if (home.battery() != null) {
            json.object(
                    "battery",
                    new Device(
                            window.past(() -> samples.battery(home.id(), from, window.end())),
                            time -> planned == null ? null : planned.socPercent(time),
                            time -> planned == null ? null : planned.batteryKw(time)),
                    this::device);
        }
        if (home.waterHeater() != null) {
            json.object(
                    "heater",
                    new Device(
                            window.past(() -> samples.heater(home.id(), from, window.end())),
                            time -> planned == null ? null : planned.temperatureC(time),
                            time -> planned == null ? null : planned.heaterKw(time)),
                    this::device);
        }
        if (home.metered()) {
            json.object("meter", window.past(() -> samples.meter(home.id(), from, window.end())), this::meter);
        }
        window.write(json);
    }

    private List<Integer> steps() {
        return IntStream.range(0, window.steps().steps()).boxed().toList();
    }

    private void price(Json json, int step) {
        int first = window.slots().stepAt(window.steps().startOf(step));
        int limit = window.slots().stepAt(window.steps().startOf(step + 1));
        List<Window.Price> prices = IntStream.range(first, limit)
                .mapToObj(window::price)
                .flatMap(Optional::stream)
                .toList();
        json.put("time", window.steps().startOf(step).getEpochSecond())
                .put(
                        "price",
                        Slots.rounded(prices.stream()
                                .mapToDouble(Window.Price::perKwh)
                                .average()
                                .orElse(Double.NaN)))
                .put(
                        "estimated",
                        (tariff == null || tariff.needsSpot())
                                && prices.stream().anyMatch(Window.Price::estimated));
        prices.stream()
                .map(Window.Price::planTime)
                .filter(Objects::nonNull)
                .reduce((earlier, later) -> later)
                .ifPresent(time -> json.put("plan", time.getEpochSecond()));
    }

    /** A plan from release 0.1.0 has no tariffs, and there a home that only has a fee paid the market's prices. */
    private @Nullable Rates plannedRates() {
        ActivePlan plan = window.plan();
        Rates own = planned == null ? null : planned.devices().connection().tariff();
        return own == null && plan != null && home.contract().tariff() == null
                ? Rates.of(plan.planningCase().market())
                : own;
    }

    private static void rates(Json json, Rates rates) {
        json.put("buy", rates.buy().map(Slots::rounded))
                .put("sell", rates.sell().map(Slots::rounded));
    }

    private void device(Json json, Device device) {
        Slots<Samples.OfStore> slots = new Slots<>(window.slots(), device.samples(), Samples.OfStore::time);
        Slots<Samples.OfStore> steps = new Slots<>(window.steps(), device.samples(), Samples.OfStore::time);
        json.put("level", slots.means(Samples.OfStore::level))
                .put("power_kw", slots.means(Samples.OfStore::powerKw))
                .put("planned_level", window.expected(slots, Samples.OfStore::plannedLevel, device.plannedLevel()))
                .put("planned_kw", window.expected(slots, Samples.OfStore::setpointKw, device.plannedKw()))
                .objects(
                        "steps",
                        steps(),
                        (out, step) -> out.put("power_kw", steps.mean(step, Samples.OfStore::powerKw))
                                .put(
                                        "planned_kw",
                                        Slots.rounded(device.plannedKw()
                                                .of(window.steps().startOf(step))))
                                .objects(
                                        "reasons",
                                        reasons(steps.in(step)),
                                        (reason, count) -> reason.put("code", count.getKey())
                                                .put(
                                                        "share",
                                                        Slots.rounded((double) count.getValue()
                                                                / steps.in(step).size()))));
    }

    private void meter(Json json, List<Samples.OfMeter> readings) {
        Slots<Samples.OfMeter> slots = new Slots<>(window.slots(), readings, Samples.OfMeter::time);
        json.put("grid_kw", slots.means(sample -> sample.meter().gridKw()))
                .put("pv_kw", slots.means(sample -> sample.meter().pvKw()))
                .put("load_kw", slots.means(sample -> sample.meter().loadKw()));
    }

    /** Each reason with its number of samples, the commonest first. */
    private static List<Map.Entry<String, Long>> reasons(List<Samples.OfStore> samples) {
        return samples.stream()
                .map(Samples.OfStore::reason)
                .filter(Objects::nonNull)
                .collect(Collectors.groupingBy(Function.identity(), TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .toList();
    }
}
