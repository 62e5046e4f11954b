package energy.ballast.table;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Range;
import energy.ballast.format.Remedy;
import energy.ballast.format.Spelling;
import energy.ballast.model.Timeline;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The numbers of one column that a user has mapped, and their way to mean power. */
record MappedColumn(String source, Mapping mapping, Channel channel, TableSamples samples) {
    /** A home's peak in kW stays below this, and in W passes it. */
    private static final double MOST_IN_KILO = 30;

    private static final int RISES_OF_A_TREND = 6;
    private static final int VALUES_FOR_EACH_GLITCH = 100;
    private static final Pattern POWER = Pattern.compile("power|leistung|vermogen|puissance|poten[cz]|effekt");
    private static final Pattern ENERGY = Pattern.compile("energ|volume|yield|ertrag");

    /** The unit that the user or the file has given beyond doubt. */
    Optional<PowerUnit> settledUnit(boolean besideCounter) {
        return Optional.ofNullable(mapping.unit())
                .or(() -> PowerUnit.in(channel.unit())
                        .map(unit -> unit.isEnergy() && samples.areChanges() ? unit.counter() : unit)
                        .filter(unit -> !unit.isEnergy() || !looksLikeCounter(besideCounter)));
    }

    /** Those that its numbers allow, the likeliest first. */
    List<PowerUnit> possibleUnits(boolean besideCounter) {
        Optional<PowerUnit> stated = PowerUnit.in(channel.unit());
        if (stated.isPresent()) {
            return stated.get().isEnergy() ? List.of(stated.get().counter(), stated.get()) : List.of(PowerUnit.W);
        }
        if (!looksLikeCounter(besideCounter)) {
            return plainUnits();
        }
        PowerUnit counter = usualRisePerHour() > MOST_IN_KILO ? PowerUnit.COUNTER_WH : PowerUnit.COUNTER_KWH;
        // Small numbers that only rise may also be one sunny morning's.
        PowerUnit plain = plainUnits().get(0);
        return plain.perKilo() == 1 && !samples.areChanges() ? List.of(counter, plain) : List.of(counter);
    }

    private List<PowerUnit> plainUnits() {
        boolean kilo = Arrays.stream(samples.values(0)).allMatch(value -> Math.abs(value) <= MOST_IN_KILO);
        if (samples.areChanges() || isNamed(POWER)) {
            return kilo ? List.of(PowerUnit.KW, PowerUnit.W) : List.of(PowerUnit.W);
        }
        PowerUnit power = kilo ? PowerUnit.KW : PowerUnit.W;
        PowerUnit energy = kilo ? PowerUnit.KWH : PowerUnit.WH;
        return isNamed(ENERGY) ? List.of(energy, power) : List.of(power, energy);
    }

    /** Beside another counter, one that stands still is a counter too. */
    boolean looksLikeCounter(boolean besideCounter) {
        if (PowerUnit.in(channel.unit()).map(unit -> !unit.isEnergy()).orElse(isNamed(POWER) && !isNamed(ENERGY))) {
            return false;
        }
        double[] values = samples.values(0);
        boolean neverFalls = values.length > 1 && Counter.moves(values, -1) == 0;
        boolean creeps = neverFalls
                && values[0] > 0
                && values[values.length - 1] > values[0]
                && (Counter.moves(values, 1) >= RISES_OF_A_TREND || values[values.length - 1] < 1.2 * values[0]);
        boolean standsHigh = neverFalls
                && values[0]
                        > MOST_IN_KILO
                                * PowerUnit.in(channel.unit())
                                        .orElse(PowerUnit.WH)
                                        .perKilo();
        return Counter.keepsRising(values)
                || creeps
                || standsHigh
                || (neverFalls && besideCounter)
                || (samples.areChanges() && isNamed(ENERGY));
    }

    private boolean isNamed(Pattern kind) {
        return kind.matcher(Spelling.words(channel.name() + " " + channel.unit()))
                .find();
    }

    private double usualRisePerHour() {
        List<Sample> rows = samples.known(0);
        double[] rates = IntStream.range(1, rows.size())
                .mapToDouble(at -> 3600
                        * (rows.get(at).values[0] - rows.get(at - 1).values[0])
                        / Math.max(
                                1,
                                Duration.between(rows.get(at - 1).start, rows.get(at).start)
                                        .toSeconds()))
                .filter(rate -> rate > 0)
                .sorted()
                .toArray();
        return rates.length == 0 ? 0 : rates[rates.length / 2];
    }

    Timeline powerKw(PowerUnit unit, Instant recordedUntil, Consumer<String> notes) {
        double sign = mapping.reversed() ? -1 : 1;
        Timeline kw = unit.isCounter()
                ? Counter.power(samples, 0, sign / unit.perKilo())
                : samples.timeline(0, (value, length, line) -> sign * unit.kw(value, length), recordedUntil);
        if (unit.isCounter() && Counter.isMostlyLost(samples, 0, kw)) {
            throw new BadInputException(source + ": " + Spelling.quote(channel.name()) + " is not " + unit.words
                    + " that were read at least every 3 hours; give its unit, or export by the hour or finer");
        }
        return possible(samples.areChanges() ? Powers.byQuarterHour(source, kw) : kw, unit, notes);
    }

    /** A rare glitch is a gap. More of them show a wrong unit or sign. */
    private Timeline possible(Timeline kw, PowerUnit unit, Consumer<String> notes) {
        boolean signed = mapping.flow().isSigned();
        Map<Boolean, List<Timeline.Interval>> byPossible = kw.intervals().stream()
                .collect(Collectors.partitioningBy(
                        interval -> HomeTable.isPossible(signed ? Math.abs(interval.value()) : interval.value())));
        List<Timeline.Interval> glitches = byPossible.getOrDefault(false, List.of());
        if (!glitches.isEmpty()) {
            Timeline.Interval first = glitches.get(0);
            String what = source + ": " + Spelling.quote(channel.name()) + ", read as " + unit.words + ", is "
                    + Range.show(first.value()) + " kW from " + first.start();
            if (glitches.size() * VALUES_FOR_EACH_GLITCH > kw.size()) {
                throw Math.abs(first.value()) > HomeTable.MAX_KW
                        ? new BadInputException(what + ", more than a home can have; give its unit")
                                .with(possibleUnits(false).stream()
                                        .filter(other ->
                                                other != unit && (mapping.unit() == null || !other.isCounter()))
                                        .map(other -> Remedy.of(
                                                "it is " + other.words,
                                                mapping.in(other).option()))
                                        .toList())
                        : new BadInputException(
                                        what + ", but must be positive; a minus before the quantity turns its sign")
                                .with(otherSigns());
            }
            notes.accept(what + "; left out " + glitches.size() + " such values, which no home can have");
        }
        return Powers.map(
                Timeline.of(byPossible.getOrDefault(true, List.of())), value -> signed ? value : Math.max(0, value));
    }

    private List<Remedy> otherSigns() {
        String name = Spelling.quote(channel.name());
        Remedy turned = Remedy.of(
                name + " has the other sign",
                mapping.as(mapping.flow(), !mapping.reversed()).option());
        return mapping.flow() == Flow.LOAD || mapping.flow() == Flow.IMPORT
                ? List.of(
                        turned,
                        Remedy.of(
                                name + " is import less export",
                                mapping.as(Flow.GRID, false).option()))
                : List.of(turned);
    }
}
