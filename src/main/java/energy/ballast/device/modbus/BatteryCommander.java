package energy.ballast.device.modbus;

import energy.ballast.device.Ledger;
import energy.ballast.device.Timing;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.TimeSource;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Commands a battery by its profile's intents. */
final class BatteryCommander extends Commander<BatteryCommand> {
    /** So long after the last command, what is set once is restored too. */
    private static final Duration LINGER = Duration.ofDays(1);

    private final Control control;
    private final TimeSource clock;
    private final CommandWriter writer;
    private final DriverLimits limits;
    private @Nullable Duration forcedAt;
    private volatile boolean ending;

    BatteryCommander(
            Target target, Control control, Battery ratings, boolean invertSign, Ledger ledger, Timing timing) {
        super(BatteryCommand.RELEASE, control.renewEvery(), timing);
        this.control = control;
        writer = new CommandWriter(target, control, ratings, invertSign, ledger, timing);
        clock = timing.clock();
        limits = new DriverLimits(target.profile(), ratings, timing.clock());
    }

    /** Any thread may ask. */
    boolean supports(BatteryCommand command) {
        return limits.supports(command);
    }

    void see(@Nullable Double pvKw, boolean daylight) {
        limits.see(pvKw, daylight);
    }

    @Override
    void end() {
        super.end();
        ending = true;
    }

    @Override
    boolean supported() throws IOException {
        return writer.supported();
    }

    @Override
    BatteryCommand nearest(BatteryCommand command) {
        return limits.nearest(command);
    }

    @Override
    BatteryCommand admit(BatteryCommand present, BatteryCommand wanted) {
        return limits.admit(present, wanted);
    }

    @Override
    boolean closeEnough(BatteryCommand present, BatteryCommand wanted) {
        return limits.closeEnough(present, wanted);
    }

    @Override
    boolean unfinished(BatteryCommand command) {
        return command.forced()
                ? control.writesOf(command.intent()).stream()
                        .anyMatch(write -> write.source().live())
                : !lingers() && writer.holdsSettings();
    }

    @Override
    boolean force(BatteryCommand command) throws IOException {
        forcedAt = clock.uptime();
        writer.force(command);
        return true;
    }

    @Override
    void release() throws IOException {
        writer.release(!lingers());
    }

    private boolean lingers() {
        return !ending && forcedAt != null && clock.uptime().minus(forcedAt).compareTo(LINGER) < 0;
    }
}
