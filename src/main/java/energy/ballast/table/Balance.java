package energy.ballast.table;

import energy.ballast.format.BadInputException;
import energy.ballast.model.History;
import energy.ballast.model.Timeline;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Works out one home's load and PV from whatever was measured there. */
final class Balance {
    private final String place;
    private final Map<Flow, Timeline> flowsKw;
    private final Consumer<String> notes;

    /** {@code place} names the file and the home. */
    Balance(String place, Map<Flow, Timeline> flowsKw, Consumer<String> notes) {
        this.place = place;
        this.flowsKw = flowsKw;
        this.notes = notes;
    }

    /** {@code storedPvKw} gives what is already known of the home's PV during a timeline. */
    History.Home home(UnaryOperator<Timeline> storedPvKw) {
        if (has(Flow.LOAD)) {
            if (has(Flow.IMPORT, Flow.EXPORT, Flow.GRID, Flow.CHARGE, Flow.DISCHARGE, Flow.BATTERY)) {
                notes.accept(place + " has a column of load, so those of the grid and the battery are not needed");
            }
            return home(sum(List.of(Flow.LOAD), List.of(Flow.WATER_HEATER)), get(Flow.PV));
        }
        if (!has(Flow.IMPORT, Flow.GRID)) {
            if (has(Flow.EXPORT, Flow.CHARGE, Flow.DISCHARGE, Flow.BATTERY, Flow.WATER_HEATER)) {
                throw new BadInputException(place + " needs a column of load, import or grid as well");
            }
            return home(Timeline.EMPTY, get(Flow.PV));
        }
        Timeline netKw = sum(
                List.of(Flow.IMPORT, Flow.GRID, Flow.DISCHARGE),
                List.of(Flow.EXPORT, Flow.CHARGE, Flow.BATTERY, Flow.WATER_HEATER));
        if (!has(Flow.EXPORT, Flow.GRID)) {
            if (has(Flow.PV)) {
                throw new BadInputException(
                        place + " needs a column of export as well, or its load cannot be told from import and PV");
            }
            notes.accept(
                    place + " has no column of export, so its import is taken as its load; that holds only without PV");
            return home(netKw, Timeline.EMPTY);
        }
        return has(Flow.PV)
                ? home(Powers.sum(List.of(netKw, get(Flow.PV))), get(Flow.PV))
                : fromNet(netKw, storedPvKw.apply(netKw));
    }

    /** Where the PV is unknown, what the home gave stands in for it, so that load less PV is still the net load. */
    private History.Home fromNet(Timeline netKw, Timeline storedPvKw) {
        Timeline trueLoadKw = Powers.sum(List.of(netKw, storedPvKw));
        Timeline restKw = Timeline.of(netKw.intervals().stream()
                .filter(step -> trueLoadKw.mean(step.start(), step.end()).isEmpty())
                .toList());
        boolean battery = has(Flow.CHARGE, Flow.DISCHARGE, Flow.BATTERY);
        Timeline givenKw = Timeline.of(restKw.intervals().stream()
                .map(step -> new Timeline.Interval(
                        step.start(),
                        step.end(),
                        Math.max(
                                -step.value(),
                                battery
                                        ? 0
                                        : get(Flow.EXPORT)
                                                .mean(step.start(), step.end())
                                                .orElse(0))))
                .toList());
        if (!trueLoadKw.isEmpty()) {
            notes.accept(place + " has PV in the database, which was added to its net load");
        }
        if (givenKw.intervals().stream().allMatch(step -> step.value() == 0)) {
            return home(restKw.updatedBy(trueLoadKw), Timeline.EMPTY);
        }
        notes.accept(place + " has only its net load, so import is kept as load and export as PV;"
                + " for the true load, import its PV and then this file again");
        return home(Powers.sum(List.of(restKw, givenKw)).updatedBy(trueLoadKw), givenKw);
    }

    /** Meters that disagree a little give no load. Those that disagree by more give a gap. */
    private History.Home home(Timeline loadKw, Timeline pvKw) {
        Timeline possibleKw = Timeline.of(loadKw.intervals().stream()
                .filter(step -> HomeTable.isPossible(step.value()))
                .toList());
        if (possibleKw.size() < loadKw.size()) {
            notes.accept(place + " would have an impossible load in " + (loadKw.size() - possibleKw.size()) + " of "
                    + loadKw.size()
                    + " intervals, which are left out; check the signs, and whether a battery is missing");
        }
        return new History.Home(Powers.map(possibleKw, kw -> Math.max(0, kw)), pvKw, get(Flow.HOT_WATER));
    }

    private Timeline sum(List<Flow> added, List<Flow> taken) {
        return Powers.sum(Stream.concat(
                        added.stream().filter(this::has).map(this::get),
                        taken.stream().filter(this::has).map(this::get).map(Powers::negated))
                .toList());
    }

    private boolean has(Flow... any) {
        return Stream.of(any).anyMatch(flowsKw::containsKey);
    }

    private Timeline get(Flow flow) {
        return flowsKw.getOrDefault(flow, Timeline.EMPTY);
    }
}
