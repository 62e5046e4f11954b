package energy.ballast.control;

import energy.ballast.model.Alarm;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Cycle;
import energy.ballast.model.Decision;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Reading;
import energy.ballast.model.Series;
import energy.ballast.model.Usage;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Follows a home's battery: its charge, its part of the meter, its cycles, and whether it does as it is told. */
final class BatteryWatch implements DeviceWatch {
    /** Batteries call themselves full a little early or late. */
    private static final double FULL_WITHIN_PERCENT = 1;

    private static final double USUAL_RESERVE_PERCENT = 10;

    private final String home;
    private final Battery battery;
    private final boolean wearBySwing;
    private final SocFilter socFilter;
    private final BatteryFollowing following;
    private final RecentPowers recent = new RecentPowers();
    private final Takeover takeover = new Takeover();
    private @Nullable Decision<BatteryCommand> last;
    private @Nullable Double socPercent;
    private @Nullable Double shareKw;
    private Duration readAt = Duration.ZERO;
    private @Nullable Duration aboveCommandSince;
    private Duration decidedAt = Duration.ZERO;
    private boolean pending;
    private boolean passesFloor;
    private @Nullable Double reservePercent;

    BatteryWatch(String home, Battery battery, boolean wearBySwing) {
        this.home = home;
        this.battery = battery;
        this.wearBySwing = wearBySwing;
        socFilter = new SocFilter(battery);
        following = new BatteryFollowing(battery);
    }

    @Override
    public View observe(Tick tick, Tick.Home input, double hours, HomeMemory memory, Consumer<Usage> usage) {
        Reading.OfBattery reading = input.battery();
        Double powerKw = reading == null ? null : reading.powerKw();
        socPercent = socFilter.filter(reading);
        passesFloor |= isBelowFloor() && (powerKw == null || powerKw < -BaseLoad.SETTLED_KW / 4);
        following.observe(
                hours, socPercent, powerKw, input.batteryAccess() == Tick.Access.CONTROL ? toldKw(powerKw) : null);
        observePower(tick.uptime(), input);
        reservePercent = socPercent == null || reading == null ? reservePercent : reading.reservePercent();
        return new BatteryView(
                reading == null || socPercent == null
                        ? battery.withReserve(reservePercent)
                        : reading.available(battery),
                socPercent,
                tick.uptime().minus(readAt),
                powerKw,
                shortfallKw(tick.uptime()),
                following.signReversed(),
                keepsFloor(),
                last);
    }

    private void observePower(Duration uptime, Tick.Home input) {
        Reading.OfBattery reading = input.battery();
        boolean repeated =
                shareKw != null && reading != null && reading.powerKw() != null && readAt.equals(reading.uptime());
        readAt = reading == null ? uptime : reading.uptime();
        shareKw = shareKw(input);
        boolean resent = pending;
        pending = input.batteryAccess() == Tick.Access.CONTROL_PENDING;
        takeover.observe(uptime, pending);
        // A command that was sent again changes the power as a new one does, unless it is known to have failed again.
        if (resent && (!pending || shareKw == null || repeated)) {
            expectLastCommand();
        }
        if (shareKw == null || repeated) {
            recent.unread(uptime);
        } else {
            recent.read(uptime, shareKw);
        }
    }

    /** Whether the inverter stops at the band's bottom by itself: it says so, or the band is a usual one and it has not been seen to go on. */
    private boolean keepsFloor() {
        double floorPercent = battery.socPercent(battery.minKwh()) - 1e-6;
        return reservePercent != null
                ? reservePercent >= floorPercent
                : floorPercent <= USUAL_RESERVE_PERCENT && !passesFloor;
    }

    /** By more than a state of charge in whole points can be rounded. */
    private boolean isBelowFloor() {
        return socPercent != null && socPercent < battery.socPercent(battery.minKwh()) - 0.5;
    }

    /** The power in the last command's window that is nearest to a measured one; null if that cannot be said. */
    private @Nullable Double toldKw(@Nullable Double powerKw) {
        if (last == null || !last.command().forced()) {
            return null;
        }
        BatteryCommand command = last.command();
        if (powerKw != null) {
            return command.powerAt(powerKw);
        }
        return command.lowestKw() == command.highestKw() ? Double.valueOf(command.powerKw()) : null;
    }

    private @Nullable Double shareKw(Tick.Home input) {
        Reading.OfBattery reading = input.battery();
        if (input.batteryAccess() == Tick.Access.NONE) {
            return 0.0;
        }
        if (reading == null || reading.powerKw() != null) {
            return reading == null ? null : reading.powerKw();
        }
        Double toldKw = toldKw(null);
        // Counting a command that has not arrived would promise the fuse more room than it has.
        return toldKw != null && input.batteryAccess() == Tick.Access.CONTROL_PENDING ? Double.valueOf(0) : toldKw;
    }

    /** How much more the battery takes, or less it gives, than it was told, for longer than a lag explains. */
    private double shortfallKw(Duration uptime) {
        Double toldKw = toldKw(shareKw);
        double aboveKw = shareKw == null || toldKw == null ? 0 : shareKw - toldKw;
        aboveCommandSince =
                aboveKw <= BaseLoad.SETTLED_KW ? null : Objects.requireNonNullElse(aboveCommandSince, uptime);
        return aboveCommandSince != null && uptime.minus(aboveCommandSince).compareTo(RecentPowers.LAG) >= 0
                ? aboveKw
                : 0;
    }

    @Override
    public @Nullable Share share(Duration meterUptime) {
        Duration older = Collections.min(List.of(meterUptime, readAt));
        return shareKw == null || takeover.hides(older) ? null : recent.share(older);
    }

    @Override
    public HomeMemory remember(HomeMemory memory, Instant now, Consumer<Cycle> cycles) {
        if (socPercent == null) {
            return memory;
        }
        HomeMemory.Turn before = memory.turn();
        HomeMemory.Turn turn = CycleCounter.next(before, socPercent, now);
        Series swingsPercent = memory.swingsPercent();
        if (before != null && before.discharging() != turn.discharging()) {
            if (before.discharging()) {
                cycles.accept(CycleCounter.cycle(before, swingsPercent, home, battery.ageing(), wearBySwing));
            }
            swingsPercent = CycleCounter.openAfter(swingsPercent, before, battery.ageing());
        }
        boolean full = socPercent >= battery.socPercent(battery.maxKwh()) - FULL_WITHIN_PERCENT;
        boolean timed = battery.rules().fullChargeEvery() != null && (full || memory.fullAt() == null);
        return memory.withBattery(turn, swingsPercent, timed ? now : memory.fullAt());
    }

    @Override
    public void decided(Outcome.Commands commands, Duration uptime) {
        Decision<BatteryCommand> before = last;
        last = commands.battery();
        Double setpointKw = last == null ? null : last.setpointKw();
        decidedAt = uptime;
        if (before == null || !Objects.equals(setpointKw, before.setpointKw())) {
            expectLastCommand();
        }
    }

    private void expectLastCommand() {
        Double setpointKw = last == null ? null : last.setpointKw();
        if (setpointKw != null) {
            recent.add(decidedAt, setpointKw);
        } else {
            // Once released, it takes whatever power the home asks of it.
            recent.add(decidedAt, -battery.dischargeKw());
            recent.add(decidedAt, battery.chargeKw());
        }
    }

    @Override
    public void report(HomeMemory memory, Instant now, Consumer<Alarm> alarms) {
        if (following.signReversed()) {
            alarms.accept(new Alarm(
                    Alarm.Kind.SIGN_REVERSED,
                    home,
                    Alarm.Device.BATTERY,
                    "The state of charge moves against the reported power: the sign is probably reversed. See invert_sign.",
                    now));
        } else if (following.notFollowing()) {
            alarms.accept(new Alarm(
                    Alarm.Kind.NOT_FOLLOWING,
                    home,
                    Alarm.Device.BATTERY,
                    "The battery does not follow its setpoint. Check that it allows external control and charging from the grid.",
                    now));
        }
    }
}
