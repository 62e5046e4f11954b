package energy.ballast.device.modbus;

import energy.ballast.device.Ledger;
import energy.ballast.device.Timing;
import energy.ballast.model.PvCommand;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Limits an inverter. Of a command's two limits it keeps the one that the device has, in both places. */
final class PvCommander extends Commander<PvCommand> {
    /** Someone else may write the same registers at any time. */
    private static final Duration CHECK_EVERY = Duration.ofSeconds(30);
    /** The steps of the ration follow the home's load too, so they are no finer for a small roof. */
    private static final double LEAST_SCALE_KW = 5;

    private final PvLimit limit;
    private final double scaleKw;
    private final LimitWriter writer;
    private final @Nullable Allowance allowance;

    PvCommander(Target target, PvLimit limit, double pvKwp, Ledger ledger, Timing timing) {
        super(PvCommand.RELEASE, CHECK_EVERY, timing);
        this.limit = limit;
        scaleKw = Math.max(LEAST_SCALE_KW, pvKwp);
        writer = new LimitWriter(target, limit, ledger, lease(timing), timing.clock());
        allowance = limit.written().stream().anyMatch(Register::wears)
                ? new Allowance(limit.changeEvery(), timing.clock())
                : null;
    }

    @Override
    boolean supported() throws IOException {
        return writer.supported();
    }

    @Override
    PvCommand nearest(PvCommand command) {
        double kw = limit.quantity().of(command);
        return Double.isNaN(kw) ? PvCommand.RELEASE : at(Math.max(0, kw));
    }

    /** A release and a lower limit always pass. */
    @Override
    PvCommand admit(PvCommand present, PvCommand wanted) {
        if (present.forced() && closeEnough(present, wanted)) {
            return present;
        }
        if (allowance == null || !wanted.forced()) {
            return wanted;
        }
        if (!present.forced()) {
            return allowance.spendOnMode() ? wanted : present;
        }
        return at(allowance.adjust(present.outputKw(), wanted.outputKw(), scaleKw));
    }

    @Override
    boolean closeEnough(PvCommand present, PvCommand wanted) {
        return present.equals(wanted) || Allowance.closeEnough(present.outputKw(), wanted.outputKw(), scaleKw);
    }

    /** A ledger that could not be read at the start may show later what an earlier run left. */
    @Override
    boolean unfinished(PvCommand command) {
        return !command.forced() && writer.holdsAny();
    }

    @Override
    boolean force(PvCommand command) throws IOException {
        return writer.limit(1000 * command.outputKw());
    }

    @Override
    void release() throws IOException {
        writer.release();
    }

    private static PvCommand at(double kw) {
        return new PvCommand(kw, kw);
    }
}
