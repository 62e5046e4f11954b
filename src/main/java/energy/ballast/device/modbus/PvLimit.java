package energy.ballast.device.modbus;

import energy.ballast.model.Internal;
import energy.ballast.model.PvCommand;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where an inverter keeps its limit. The same registers hold what its owner or the grid operator set.
 *
 * @param selector the register that turns the limit on, or null if there is none
 * @param unlimited what the selector holds while there is no limit; without a selector, what the value holds
 * @param forms the ways to state a limit; the first is used unless another is in force
 * @param timer the writes, in order, that make the device end a limit by itself
 * @param changeEvery the sustained rate of changes, where they wear the device
 */
@Internal
public record PvLimit(
        Quantity quantity,
        @Nullable Register selector,
        @Nullable Double unlimited,
        List<Form> forms,
        List<Control.Write> timer,
        Duration changeEvery,
        boolean unconfirmed) {
    /** What is limited. */
    @Internal
    public enum Quantity {
        /** The inverter's own AC power. */
        OUTPUT,
        /** The export at the home's meter. */
        EXPORT;

        double of(PvCommand command) {
            return this == OUTPUT ? command.outputKw() : command.exportKw();
        }
    }

    /**
     * One way to state a limit.
     *
     * @param when the selector's value for it
     * @param value null if that value of the selector alone means a limit of zero
     * @param percentOf the first of these to have a value is the power of 100 percent; empty if the limit is in W
     */
    @Internal
    public record Form(@Nullable Double when, @Nullable Register value, List<Register> percentOf) {}

    /** What a limit may write, in the order in which it is restored: a dormant value must never come into force. */
    List<Register> written() {
        return Stream.of(
                        Stream.ofNullable(selector),
                        forms.stream().flatMap(form -> Stream.ofNullable(form.value())),
                        Stream.iterate(timer.size() - 1, at -> at >= 0, at -> at - 1)
                                .map(at -> timer.get(at).register()))
                .flatMap(Function.identity())
                .toList();
    }

    List<Register> registers() {
        return Stream.concat(written().stream(), forms.stream().flatMap(form -> form.percentOf().stream()))
                .toList();
    }
}
