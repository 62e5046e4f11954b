package energy.ballast.format;

import energy.ballast.model.Internal;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A plan as JSON. It is read against its case; other solvers' plans may add fields, and leave out homes without devices. */
public final class PlanFile {
    private static final Range FINITE = Range.of(-Double.MAX_VALUE, Double.MAX_VALUE);

    private PlanFile() {}

    public static Plan read(Path path, PlanningCase problem) {
        return read(Document.json(path, CaseFile.MAX_BYTES), problem);
    }

    private static Plan read(Document document, PlanningCase problem) {
        Node root = document.root();
        if (root.get("step_minutes").isPresent() && !root.get("bid_kwh").isPresent()) {
            root.reject("this is a case, not a plan");
        }
        document.check();
        Plan.Status status = root.get("status").choice(Plan.Status.class);
        Series bid = root.get("bid_kwh").series(FINITE, problem.time().steps());
        // After either of these, all the rest is wrong for the same reason.
        document.check();
        Plan plan = new Plan(
                status,
                cost(root.get("cost")),
                lowerBound(root.get("lower_bound")),
                root.get("solve_seconds").number(Range.NOT_NEGATIVE, 0),
                bid,
                homes(root.get("homes"), problem),
                root.get("violations").optionalItems().stream()
                        .map(node -> violation(node, problem.time().steps()))
                        .toList(),
                root.get("added_price")
                        .ifPresent(node -> node.series(FINITE, problem.time().steps())));
        document.check();
        return plan;
    }

    /** Reads {@code text}, which is called {@code name} in messages. */
    public static Plan parse(String text, String name, PlanningCase problem) {
        return read(Document.json(text, name), problem);
    }

    /** Prints the plan indented. */
    public static void print(Writer out, Plan plan) {
        Json.print(out, json -> write(json, plan));
    }

    /** The plan on one line. */
    public static String text(Plan plan) {
        return Json.text(json -> write(json, plan));
    }

    /** The fields of a cost, as every file spells them. */
    public static void writeCost(Json json, Plan.Cost cost) {
        json.put("total", cost.total())
                .put("energy", cost.energy())
                .put("price_risk", cost.priceRisk())
                .put("ageing", cost.ageing())
                .put("imbalance", cost.imbalance());
    }

    /** The fields of one home's schedules. */
    public static void writeHome(Json json, Plan.Home home) {
        json.put("id", home.id())
                .object("battery", home.battery(), PlanFile::writeSchedule)
                .object("water_heater", home.waterHeater(), PlanFile::writeSchedule);
        CaseFile.optional(json, "curtailed_kw", home.curtailedKw());
    }

    /** The fields of a violation. */
    public static void writeViolation(Json json, Plan.Violation violation) {
        json.put("rule", violation.rule())
                .put("home", violation.home())
                .put("step", violation.step())
                .put("amount", violation.amount());
    }

    private static void write(Json json, Plan plan) {
        json.put("status", plan.status())
                .object("cost", plan.cost(), PlanFile::writeCost)
                .put("lower_bound", plan.lowerBound())
                .put("solve_seconds", plan.solveSeconds())
                .put("bid_kwh", plan.bidKwh())
                .objects("homes", plan.homes(), PlanFile::writeHome)
                .objects("violations", plan.violations(), PlanFile::writeViolation);
        CaseFile.optional(json, "added_price", plan.addedPrice());
    }

    private static void writeSchedule(Json json, Plan.Schedule schedule) {
        json.put("power_kw", schedule.powerKw()).put("stored_kwh", schedule.storedKwh());
    }

    /** Where only a total is stated, it all counts as energy. */
    private static Plan.Cost cost(Node node) {
        double priceRisk = node.get("price_risk").number(FINITE, 0);
        double ageing = node.get("ageing").number(FINITE, 0);
        double imbalance = node.get("imbalance").number(FINITE, 0);
        double rest = node.get("total").number(FINITE) - priceRisk - ageing - imbalance;
        return new Plan.Cost(node.get("energy").number(FINITE, rest), priceRisk, ageing, imbalance);
    }

    /** A search that stopped before it had a bound writes null or, in Python, -Infinity. */
    private static double lowerBound(Node node) {
        return node.text("-Infinity").equals("-Infinity") ? Double.NEGATIVE_INFINITY : node.number(FINITE);
    }

    private static List<Plan.Home> homes(Node list, PlanningCase problem) {
        Set<String> known = problem.homes().stream().map(PlanningCase.Home::id).collect(Collectors.toSet());
        Map<String, Node> stated = new HashMap<>();
        for (Node home : list.items()) {
            Node id = home.get("id");
            if (!known.contains(id.text())) {
                id.reject("the case has no home " + Spelling.quote(id.text()));
            } else if (stated.putIfAbsent(id.text(), home) != null) {
                id.reject(Spelling.quote(id.text()) + " is given twice");
            }
        }
        int steps = problem.time().steps();
        List<Plan.Home> homes = new ArrayList<>();
        for (PlanningCase.Home home : problem.homes()) {
            Node node = stated.get(home.id());
            if (node != null) {
                homes.add(new Plan.Home(
                        home.id(),
                        schedule(node.get("battery"), home.battery() != null, steps),
                        schedule(node.get("water_heater"), home.waterHeater() != null, steps),
                        node.get("curtailed_kw").ifPresent(curtailed -> curtailed.series(Range.ANY, steps))));
            } else if (home.battery() == null && home.waterHeater() == null) {
                homes.add(new Plan.Home(home.id(), null, null));
            } else {
                list.reject("has no schedule for the case's home " + Spelling.quote(home.id()));
            }
        }
        return homes;
    }

    private static Plan.@Nullable Schedule schedule(Node node, boolean inCase, int steps) {
        if (inCase) {
            return new Plan.Schedule(
                    node.get("power_kw").series(Range.ANY, steps),
                    node.get("stored_kwh").series(Range.ANY, steps + 1));
        }
        if (node.isPresent()) {
            node.reject("the case has no such device in this home");
        }
        return null;
    }

    /** One home's schedules, whichever it has. */
    @Internal
    public static Plan.Home readHome(Node node, int steps) {
        return new Plan.Home(
                node.get("id").text(),
                schedule(node.get("battery"), node.get("battery").isPresent(), steps),
                schedule(node.get("water_heater"), node.get("water_heater").isPresent(), steps),
                node.get("curtailed_kw").ifPresent(kw -> kw.series(Range.ANY, steps)));
    }

    private static Plan.Violation violation(Node node, int steps) {
        return new Plan.Violation(
                node.get("rule").choice(Plan.Rule.class),
                node.get("home").ifPresent(Node::text),
                node.get("step").integer(0, steps),
                node.get("amount").number(FINITE));
    }
}
