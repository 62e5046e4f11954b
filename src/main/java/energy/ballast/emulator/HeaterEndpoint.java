package energy.ballast.emulator;

import energy.ballast.model.Internal;
import energy.ballast.model.TimeSource;
import energy.ballast.replay.SimulatedTank;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A simulated heater's firmware: a tank behind a protocol, which can be made to misbehave. Thread-safe. */
@Internal
public abstract class HeaterEndpoint {
    private static final int MAX_HELD = 32;

    final SimulatedTank tank;
    private final TimeSource clock;
    private final Deque<Runnable> held = new ArrayDeque<>();
    private HeaterSimulator.Fault fault = HeaterSimulator.Fault.NONE;
    private boolean overheated;
    private int overruled;
    private @Nullable Duration timerEnd;
    private @Nullable Duration reportedAt;

    HeaterEndpoint(SimulatedTank tank, TimeSource clock) {
        this.tank = tank;
        this.clock = clock;
    }

    /** Sends whatever the device sends by itself. */
    abstract void report();

    /** Called when the relay's timer has run out, with the lock held. */
    void timerEnded() {}

    /** Switches a relay as its button or its own protection does, and says so. A thermostat has neither. */
    void flip(boolean on) {}

    /** While it is overheated, a relay's own protection switches it off whenever it is on. */
    public final synchronized void overheat(boolean hot) {
        overheated = hot;
        if (hot && tank.supplied()) {
            flip(false);
        }
    }

    final synchronized boolean overheated() {
        return overheated;
    }

    /** Call after each switching. */
    final synchronized void protect() {
        if (overheated && tank.supplied()) {
            overruled++;
            flip(false);
        }
    }

    /** How often it was switched on while it was overheated. */
    public final synchronized int overruled() {
        return overruled;
    }

    public final synchronized void pressOn() {
        flip(true);
    }

    final synchronized void update() {
        while (!held.isEmpty()) {
            held.removeFirst().run();
        }
        if (timerEnd != null && clock.uptime().compareTo(timerEnd) >= 0) {
            timerEnd = null;
            timerEnded();
        }
        report();
    }

    final synchronized void fail(HeaterSimulator.Fault next) {
        fault = next;
    }

    final synchronized void receive(Runnable request) {
        if (fault != HeaterSimulator.Fault.SILENT) {
            request.run();
        }
    }

    /** Passes a payload to {@code wire}, as the fault allows. */
    final synchronized void send(String payload, Consumer<String> wire) {
        switch (fault) {
            case NONE -> wire.accept(payload);
            case GARBLED -> wire.accept("~" + payload.substring(0, payload.length() / 2));
            case LATE -> {
                if (held.size() < MAX_HELD) {
                    held.addLast(() -> wire.accept(payload));
                }
            }
            case SILENT -> {}
        }
    }

    /** Starts the timer afresh, or stops it if {@code time} is zero. */
    final synchronized void setTimer(Duration time) {
        timerEnd = time.isZero() ? null : clock.uptime().plus(time);
    }

    final synchronized Duration timerLeft() {
        return timerEnd == null ? Duration.ZERO : timerEnd.minus(clock.uptime());
    }

    /** True once in each period. */
    final synchronized boolean reportDue(Duration period) {
        boolean due = reportedAt == null || clock.uptime().minus(reportedAt).compareTo(period) >= 0;
        if (due) {
            reportedAt = clock.uptime();
        }
        return due;
    }

    /** To a tenth of a degree, as probes report it. */
    final double temperatureC() {
        return Math.rint(10 * tank.temperatureC()) / 10;
    }

    final long powerW() {
        return Math.round(1000 * tank.powerKw());
    }
}
