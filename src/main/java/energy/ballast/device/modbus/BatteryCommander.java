package energy.ballast.device.modbus;

import energy.ballast.device.Ledger;
import energy.ballast.device.Timing;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import java.io.IOException;

/** Commands a battery by its profile's intents. */
final class BatteryCommander extends Commander<BatteryCommand> {
    private final Control control;
    private final CommandWriter writer;
    private final DriverLimits limits;

    BatteryCommander(
            Target target, Control control, Battery ratings, boolean invertSign, Ledger ledger, Timing timing) {
        super(BatteryCommand.RELEASE, control.renewEvery(), timing);
        this.control = control;
        writer = new CommandWriter(target, control, ratings, invertSign, ledger, lease(timing));
        limits = new DriverLimits(target.profile(), ratings, timing.clock());
    }

    /** Any thread may ask. */
    boolean supports(BatteryCommand command) {
        return limits.modes().contains(command.intent());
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
        return control.writesOf(command.intent()).stream()
                .anyMatch(write -> write.source().live());
    }

    @Override
    boolean force(BatteryCommand command) throws IOException {
        writer.force(command);
        return true;
    }

    @Override
    void release() throws IOException {
        writer.release();
    }
}
