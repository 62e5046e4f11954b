package energy.ballast.control;

import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.BatteryCommand.Intent;
import energy.ballast.model.Decision;
import energy.ballast.model.Internal;
import energy.ballast.model.Reading;
import energy.ballast.model.Reason;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Several batteries behind one meter: one reading for the rules, and their one command shared out. Two inverters that both
 * regulate the meter both ways can feed each other. So one leads while the others stand still, and where it takes several,
 * all go one way. One thread drives it.
 */
@Internal
public final class BatteryBank {
    /** The lead passes to another that is this much further through its band, which keeps them level at few writes. */
    private static final double LEAD_MARGIN = 0.1;

    /** The others join above the first share of what the leader can do, and leave below the second. */
    private static final double JOIN_SHARE = 0.95;

    private static final double LEAVE_SHARE = 0.6;
    private static final double MOVING_KW = 0.1;
    private static final double AT_AN_END = 0.01;

    /** A leader that has not taken its command for this many ticks is passed over. */
    private static final int PATIENCE_TICKS = 3;

    /** One battery at one tick; {@code reading} is null unless it is fresh. */
    @Internal
    public record Member(Battery ratings, Reading.@Nullable OfBattery reading, Tick.Access access, Set<Intent> modes) {
        private Reading.OfBattery seen() {
            return Objects.requireNonNull(reading);
        }

        private Battery band() {
            return seen().available(ratings);
        }

        private double storedKwh() {
            return ratings.storedKwh(Objects.requireNonNull(seen().socPercent()));
        }

        /** What it can still take, or give. */
        private double leftKwh(boolean charging) {
            return Math.max(0, charging ? band().maxKwh() - storedKwh() : storedKwh() - band().minKwh());
        }

        private double leftShare(boolean charging) {
            return leftKwh(charging) / (band().maxKwh() - band().minKwh());
        }

        private double mostKw(boolean charging) {
            return leftShare(charging) < AT_AN_END ? 0 : charging ? ratings.chargeKw() : ratings.dischargeKw();
        }

        private double powerKw() {
            return Objects.requireNonNullElse(seen().powerKw(), 0.0);
        }
    }

    private final int[] pendingTicks;
    private List<Member> members = List.of();
    private List<Integer> working = List.of();
    private @Nullable Double gridKw;
    private int leader;
    private boolean charging;
    private boolean joined;

    public BatteryBank(int size) {
        pendingTicks = new int[size];
    }

    /** Takes a tick's readings. One that cannot be read, or not commanded while others can, is left to itself as load. */
    public void observe(List<Member> all, @Nullable Double meterKw) {
        members = all;
        gridKw = meterKw;
        Arrays.setAll(
                pendingTicks, at -> all.get(at).access() == Tick.Access.CONTROL_PENDING ? pendingTicks[at] + 1 : 0);
        List<Integer> read = IntStream.range(0, all.size())
                .boxed()
                .filter(at ->
                        all.get(at).reading() != null && all.get(at).seen().socPercent() != null)
                .toList();
        List<Integer> steered =
                read.stream().filter(at -> all.get(at).access().controls()).toList();
        working = steered.isEmpty() ? read : steered;
    }

    /** Null if none of them works. */
    public Reading.@Nullable OfBattery reading() {
        if (working.isEmpty()) {
            return null;
        }
        Battery all = Battery.together(working().map(Member::ratings).toList());
        boolean reserved = working().anyMatch(one -> one.seen().reservePercent() != null);
        return new Reading.OfBattery(
                working()
                        .map(one -> one.seen().uptime())
                        .min(Comparator.naturalOrder())
                        .orElseThrow(),
                Math.min(100, all.socPercent(sum(Member::storedKwh))),
                working().anyMatch(one -> one.seen().powerKw() == null) ? null : sum(Member::powerKw),
                members.stream()
                        .flatMap(one -> Stream.ofNullable(one.reading()))
                        .flatMap(seen -> Stream.ofNullable(seen.pvKw()))
                        .reduce(Double::sum)
                        .orElse(null),
                reserved ? all.socPercent(sum(one -> one.band().minKwh())) : null,
                working.size() == members.size() ? null : all);
    }

    public Tick.Access access() {
        return working()
                .map(Member::access)
                .max(Comparator.naturalOrder())
                .orElse(members.get(0).access());
    }

    /** The windows that all of them have. */
    public Set<Intent> modes() {
        Set<Intent> modes = EnumSet.allOf(Intent.class);
        working().forEach(one -> modes.retainAll(one.modes()));
        return modes;
    }

    /** A command for each member. Where the gateway lets go, for whatever reason, all are released. */
    public List<BatteryCommand> split(@Nullable Decision<BatteryCommand> decision) {
        List<BatteryCommand> commands = new ArrayList<>(Collections.nCopies(members.size(), BatteryCommand.RELEASE));
        if (decision == null
                || working.isEmpty()
                || (!decision.command().forced() && decision.reason() != Reason.SELF_CONSUMPTION)) {
            return commands;
        }
        BatteryCommand command = decision.command();
        if (working.size() == 1 || command.equals(BatteryCommand.FREEZE)) {
            working.forEach(at -> commands.set(at, command));
        } else if (command.powerKw() != 0) {
            share(command, commands);
        } else {
            regulate(command, commands);
        }
        return commands;
    }

    private void regulate(BatteryCommand window, List<BatteryCommand> commands) {
        double needKw = window.powerAt(sum(Member::powerKw) - Objects.requireNonNullElse(gridKw, 0.0));
        charging = (Math.abs(needKw) > MOVING_KW || window.forced())
                ? (needKw > 0 || window.equals(BatteryCommand.HOLD))
                : charging;
        leader = working.stream().max(Comparator.comparingDouble(this::claim)).orElseThrow();
        joined = Math.abs(needKw)
                > Math.max(
                        MOVING_KW,
                        (joined ? LEAVE_SHARE : JOIN_SHARE)
                                * members.get(leader).mostKw(charging));
        BatteryCommand oneWay = charging ? BatteryCommand.HOLD : BatteryCommand.NO_CHARGE;
        if (joined && !modes().contains(oneWay.intent())) {
            share(BatteryCommand.atPower(needKw), commands);
        } else {
            working.forEach(at -> commands.set(at, joined ? oneWay : at == leader ? window : BatteryCommand.FREEZE));
        }
    }

    private double claim(int at) {
        Member member = members.get(at);
        return member.mostKw(charging) == 0 || pendingTicks[at] > PATIENCE_TICKS
                ? (at == leader ? -1 : -2)
                : member.leftShare(charging) + (at == leader ? LEAD_MARGIN : 0);
    }

    /** By what each can still take or give, so that all reach the end together. What one's rating leaves goes to the rest. */
    private void share(BatteryCommand command, List<BatteryCommand> commands) {
        boolean up = command.powerKw() > 0;
        // One that still runs the other way, since it has not taken its command, would get what the others give.
        boolean opposed = working()
                .anyMatch(one -> one.access() == Tick.Access.CONTROL_PENDING
                        && one.powerKw() * Math.signum(command.powerKw()) < -MOVING_KW);
        double leftKw = opposed ? 0 : Math.abs(command.powerKw());
        double leftKwh = sum(one -> one.leftKwh(up));
        for (int at : working.stream()
                .sorted(Comparator.comparingDouble(
                        at -> members.get(at).mostKw(up) / (members.get(at).leftKwh(up) + 1e-9)))
                .toList()) {
            Member member = members.get(at);
            double kw =
                    Math.floor(100 * Math.min(member.mostKw(up), leftKw * member.leftKwh(up) / Math.max(1e-9, leftKwh))
                                    + 1e-6)
                            / 100;
            commands.set(at, kw == 0 ? BatteryCommand.FREEZE : new BatteryCommand(command.intent(), up ? kw : -kw));
            leftKw -= kw;
            leftKwh -= member.leftKwh(up);
        }
    }

    private Stream<Member> working() {
        return working.stream().map(members::get);
    }

    private double sum(ToDoubleFunction<Member> value) {
        return working().mapToDouble(value).sum();
    }
}
