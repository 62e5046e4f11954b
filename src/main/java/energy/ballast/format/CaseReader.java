package energy.ballast.format;

import energy.ballast.model.Ageing;
import energy.ballast.model.Battery;
import energy.ballast.model.Budget;
import energy.ballast.model.Connection;
import energy.ballast.model.Market;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Rates;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import energy.ballast.model.TimeGrid;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads and validates a case. Rules that cannot all hold are no mistake: the planner relaxes them. */
final class CaseReader {
    private static final int MAX_STEPS = 1000;
    private static final int MAX_SEGMENTS = 1000;
    private static final double ROUNDING = 1e-6;
    private static final Pattern QUANTILE = Pattern.compile("q(0?[1-9]|[1-9]\\d)");
    private static final Range SHARE = Range.of(0, 1);
    private static final Range EFFICIENCY = Range.above(0, 1);

    private final TimeGrid time;
    private final PlanningCase.Boundary boundary;
    private final boolean levelsNeeded;
    private final Map<String, Node> ids = new HashMap<>();

    CaseReader(TimeGrid time, PlanningCase.Boundary boundary) {
        this.time = time;
        this.boundary = boundary;
        this.levelsNeeded = boundary == PlanningCase.Boundary.MEASURED;
    }

    static PlanningCase read(Document document) {
        Node root = document.root();
        if (root.isMapping() && root.get("bid_kwh").isPresent()) {
            root.reject("this is a plan, not a case");
        }
        Node version = root.get("version");
        double stated = version.number(Range.ANY, 1);
        if (stated != 1 && stated != 2) {
            version.reject("this Ballast reads versions 1 and 2 only");
        }
        document.check();
        root.only(
                "version",
                "start",
                "step_minutes",
                "boundary",
                "grid",
                "budget",
                "price",
                "imbalance",
                "committed_bid_kwh",
                "net_load_kw",
                "homes");
        Node central =
                root.get("price").only("central", "low", "high", "estimated").get("central");
        int steps = central.series(Range.ANY).size();
        CaseReader reader =
                new CaseReader(grid(root, steps), root.get("boundary").choice(PlanningCase.Boundary.class));
        if (steps == 0 || steps > MAX_STEPS) {
            central.reject("has " + steps + " values, but a case has 1 to " + MAX_STEPS + " steps");
            document.check();
        }
        blameOddPrices(root, central, steps);
        document.check();
        PlanningCase problem = reader.problem(root);
        document.check();
        return problem;
    }

    /** The prices set the number of steps. If many forecasts agree on another number, the mistake is in the prices. */
    private static void blameOddPrices(Node root, Node central, int steps) {
        List<Integer> sizes = Stream.of(root.get("homes"))
                .filter(Node::isList)
                .flatMap(homes -> homes.items().stream())
                .filter(Node::isMapping)
                .flatMap(home -> Stream.of(home.get("load_kw"), home.get("pv_kw")))
                .filter(Node::isMapping)
                .map(forecast -> forecast.get("q50"))
                .filter(Node::isList)
                .map(median -> median.items().size())
                .toList();
        if (sizes.size() > 1 && Set.copyOf(sizes).size() == 1 && sizes.get(0) != steps) {
            central.reject(
                    "has " + steps + " values, one for each step, but the homes' forecasts have " + sizes.get(0));
        }
    }

    private PlanningCase problem(Node root) {
        return new PlanningCase(
                time,
                boundary,
                market(root),
                root.get("budget").ifPresent(CaseReader::budget),
                root.get("net_load_kw").ifPresent(node -> quantiles(node, Range.ANY)),
                homes(root.get("homes").items()));
    }

    static TimeGrid grid(Node root, int steps) {
        return new TimeGrid(start(root.get("start")), stepMinutes(root.get("step_minutes")), steps);
    }

    List<PlanningCase.Home> homes(List<Node> nodes) {
        List<PlanningCase.Home> homes = nodes.stream().map(this::home).toList();
        Map<Boolean, List<Node>> billed = nodes.stream()
                .filter(Node::isMapping)
                .collect(Collectors.partitioningBy(home -> home.get("tariff").isPresent()));
        List<Node> with = billed.getOrDefault(true, List.of());
        List<Node> without = billed.getOrDefault(false, List.of());
        if (!with.isEmpty() && !without.isEmpty()) {
            without.get(0)
                    .get("tariff")
                    .reject("is missing, but " + with.get(0).path()
                            + " has one; give a tariff to all homes or to none");
        }
        return homes;
    }

    private static Instant start(Node node) {
        try {
            OffsetDateTime start = OffsetDateTime.parse(
                    node.text().strip().replace(' ', 'T').replaceFirst("([+-]\\d\\d)(\\d\\d)$", "$1:$2"));
            if (start.getYear() >= 0 && start.getYear() <= 9999) {
                return start.toInstant();
            }
            node.reject("the year must have four digits");
        } catch (DateTimeParseException e) {
            node.reject("must be a date and time with its offset, such as 2026-03-29T00:00:00+01:00, not "
                    + Spelling.quote(node.text()));
        }
        return Instant.EPOCH;
    }

    private static int stepMinutes(Node node) {
        double minutes = node.number();
        if (minutes == 15 || minutes == 30 || minutes == 60) {
            return (int) minutes;
        }
        node.reject("must be 15, 30 or 60, not " + Range.show(minutes));
        return 15;
    }

    private static Budget budget(Node node) {
        node.only("price", "net_load", "hot_water");
        return new Budget(
                node.get("price").number(Range.NOT_NEGATIVE),
                node.get("net_load").number(SHARE),
                node.get("hot_water").number(SHARE));
    }

    private Market market(Node root) {
        Node grid = root.get("grid").only("import_limit_kw", "export_limit_kw", "import_fee");
        Market.Prices prices = prices(root.get("price"));
        Series importKw = amounts(grid.get("import_limit_kw"));
        Series exportKw = amounts(grid.get("export_limit_kw"));
        Series fee = charge(grid.get("import_fee"), Series.constant(time.steps(), 0));
        Market plain = new Market(prices, 0, 0, fee, null, null).withLimits(importKw, exportKw);
        return plain.settledOn(
                root.get("imbalance").ifPresent(node -> imbalance(node, plain.imbalanceOrDefault())),
                root.get("committed_bid_kwh").ifPresent(this::committed));
    }

    private Market.Prices prices(Node node) {
        Series low = node.get("low").series(Range.ANY, time.steps());
        Series high = node.get("high").series(Range.ANY, time.steps());
        ordered(low, "low", high, node.get("high"));
        SortedSet<Integer> estimated = new TreeSet<>();
        node.get("estimated").optionalItems().forEach(step -> estimated.add(step.integer(0, time.steps() - 1)));
        return new Market.Prices(node.get("central").series(Range.ANY), low, high, estimated);
    }

    private Market.Imbalance imbalance(Node node, Market.Imbalance usual) {
        node.only("short_premium", "long_discount");
        return new Market.Imbalance(
                charge(node.get("short_premium"), usual.shortPremium()),
                charge(node.get("long_discount"), usual.longDiscount()));
    }

    private Series charge(Node node, Series fallback) {
        return node.isPresent() ? amounts(node) : fallback;
    }

    private Series amounts(Node node) {
        return byStep(node, Range.NOT_NEGATIVE);
    }

    /** One number, or one for each step. */
    private Series byStep(Node node, Range range) {
        return node.isList() ? node.series(range, time.steps()) : Series.constant(time.steps(), node.number(range));
    }

    private Series committed(Node node) {
        Series bid = node.series(Range.ANY);
        if (bid.size() > time.steps()) {
            node.reject("has " + bid.size() + " values, but the case has only " + time.steps() + " steps");
        }
        return bid;
    }

    private PlanningCase.Home home(Node node) {
        node.only(
                "id",
                "default_profile",
                "load_kw",
                "pv_kw",
                "battery",
                "water_heater",
                "tariff",
                "peak",
                "import_limit_kw",
                "export_limit_kw",
                "curtailable");
        Node id = node.get("id");
        Node first = ids.putIfAbsent(id.text(), node);
        if (id.text().isBlank()) {
            id.reject("must not be empty");
        } else if (first != null) {
            id.reject(Spelling.quote(id.text()) + " is already the id of " + first.path());
        }
        return new PlanningCase.Home(
                id.text(),
                node.get("load_kw").ifPresent(load -> quantiles(load, Range.ANY)),
                node.get("pv_kw").ifPresent(pv -> quantiles(pv, Range.NOT_NEGATIVE)),
                node.get("battery").ifPresent(this::battery),
                node.get("water_heater").ifPresent(this::tank),
                node.get("default_profile").flag(false),
                new Connection(
                        node.get("tariff").ifPresent(this::tariff),
                        node.get("peak").ifPresent(this::peak),
                        node.get("import_limit_kw").ifPresent(this::amounts),
                        node.get("export_limit_kw").ifPresent(this::amounts)),
                node.get("curtailable").flag(false));
    }

    private Rates tariff(Node node) {
        node.only("buy", "sell");
        return new Rates(byStep(node.get("buy"), Range.ANY), byStep(node.get("sell"), Range.ANY));
    }

    private Connection.Peak peak(Node node) {
        node.only("per_kw", "free_kw");
        return new Connection.Peak(
                node.get("per_kw").number(Range.NOT_NEGATIVE),
                charge(node.get("free_kw"), Series.constant(time.steps(), 0)));
    }

    private PlanningCase.BatteryStore battery(Node node) {
        node.only(
                "capacity_kwh",
                "min_kwh",
                "max_kwh",
                "charge_kw",
                "discharge_kw",
                "charge_efficiency",
                "discharge_efficiency",
                "replacement_cost",
                "cycles_at_full_depth",
                "ageing_exponent",
                "ageing_segments",
                "start_kwh",
                "end_kwh",
                "discharging",
                "wear",
                "may_charge_from_grid",
                "may_export",
                "inverter_kw",
                "floor_kwh");
        Ageing ageing = new Ageing(
                node.get("replacement_cost").number(Range.NOT_NEGATIVE),
                node.get("cycles_at_full_depth").number(Range.POSITIVE),
                node.get("ageing_exponent").number(Range.POSITIVE),
                node.get("ageing_segments").integer(1, MAX_SEGMENTS, Ageing.DEFAULT_SEGMENTS));
        Battery battery = new Battery(
                node.get("capacity_kwh").number(Range.POSITIVE),
                node.get("min_kwh").number(Range.NOT_NEGATIVE),
                node.get("max_kwh").number(Range.NOT_NEGATIVE),
                node.get("charge_kw").number(Range.NOT_NEGATIVE),
                node.get("discharge_kw").number(Range.NOT_NEGATIVE),
                node.get("charge_efficiency").number(EFFICIENCY),
                node.get("discharge_efficiency").number(EFFICIENCY),
                ageing,
                new Battery.Rules(
                        node.get("may_charge_from_grid").flag(true),
                        node.get("may_export").flag(true),
                        node.get("inverter_kw").ifPresent(rating -> rating.number(Range.POSITIVE)),
                        null));
        double start = level(node.get("start_kwh"), Range.NOT_NEGATIVE, battery.minKwh());
        double end = level(node.get("end_kwh"), Range.NOT_NEGATIVE, start);
        atMost(node.get("min_kwh"), battery.minKwh(), "max_kwh", battery.maxKwh());
        atMost(node.get("max_kwh"), battery.maxKwh(), "capacity_kwh", battery.capacityKwh());
        if (levelsNeeded) {
            atMost(node.get("start_kwh"), start, "capacity_kwh", battery.capacityKwh());
        }
        return new PlanningCase.BatteryStore(
                battery,
                start,
                end,
                node.get("discharging").flag(false),
                node.get("wear").choice(PlanningCase.Wear.DEPTH),
                node.get("floor_kwh").ifPresent(this::levels));
    }

    private PlanningCase.TankStore tank(Node node) {
        node.only(
                "power_kw",
                "min_kwh",
                "max_kwh",
                "resistance_c_per_kw",
                "capacitance_kwh_per_c",
                "start_kwh",
                "end_kwh",
                "draw_kw",
                "floor_kwh",
                "ceiling_kwh");
        Tank tank = new Tank(
                node.get("power_kw").number(Range.NOT_NEGATIVE),
                node.get("min_kwh").number(),
                node.get("max_kwh").number(),
                node.get("resistance_c_per_kw").number(Range.POSITIVE),
                node.get("capacitance_kwh_per_c").number(Range.POSITIVE));
        atMost(node.get("min_kwh"), tank.minKwh(), "max_kwh", tank.maxKwh());
        if (tank.keep(time.stepHours()) <= 0) {
            node.get("resistance_c_per_kw")
                    .reject("with this capacitance the tank would lose all its heat within one step");
        }
        // A tank that is colder than the room has a negative level.
        double start = level(node.get("start_kwh"), Range.ANY, tank.minKwh());
        return new PlanningCase.TankStore(
                tank,
                start,
                level(node.get("end_kwh"), Range.ANY, start),
                quantiles(node.get("draw_kw"), Range.NOT_NEGATIVE),
                node.get("floor_kwh").ifPresent(this::levels),
                node.get("ceiling_kwh").ifPresent(this::levels));
    }

    private Series levels(Node node) {
        return node.series(Range.ANY, time.steps() + 1);
    }

    private double level(Node node, Range range, double whenIgnored) {
        return levelsNeeded ? node.number(range) : node.number(Range.ANY, whenIgnored);
    }

    private Quantiles quantiles(Node node, Range range) {
        SortedMap<Integer, String> keys = new TreeMap<>(Map.of(10, "q10", 50, "q50", 90, "q90"));
        for (String key : node.keys()) {
            if (QUANTILE.matcher(key).matches()) {
                keys.put(Integer.parseInt(key.substring(1)), key);
            } else {
                node.get(key).reject("unknown key; quantiles are named q1 to q99");
            }
        }
        SortedMap<Integer, Series> byPercent = new TreeMap<>();
        keys.forEach((percent, key) -> {
            Series series = node.get(key).series(range, time.steps());
            if (!byPercent.isEmpty()) {
                ordered(
                        Objects.requireNonNull(byPercent.get(byPercent.lastKey())),
                        "q" + byPercent.lastKey(),
                        series,
                        node.get(key));
            }
            byPercent.put(percent, series);
        });
        return new Quantiles(byPercent);
    }

    private static void ordered(Series lower, String lowerName, Series upper, Node upperNode) {
        for (int step = 0; step < lower.size(); step++) {
            if (upper.get(step) < lower.get(step) - ROUNDING) {
                upperNode
                        .items()
                        .get(step)
                        .reject(Range.show(upper.get(step)) + " is below " + lowerName + ", which is "
                                + Range.show(lower.get(step)));
                return;
            }
        }
    }

    private static void atMost(Node node, double value, String limitName, double limit) {
        if (value > limit + ROUNDING) {
            node.reject(Range.show(value) + " is above " + limitName + ", which is " + Range.show(limit));
        }
    }
}
