package energy.ballast.daemon;

import energy.ballast.format.Json;
import energy.ballast.format.LimitsJson;
import energy.ballast.model.GridLimits;
import energy.ballast.model.Internal;
import energy.ballast.model.OperatorCommand;
import energy.ballast.store.SideFile;
import java.nio.file.Path;
import java.time.Instant;

/** The limits that operators have set, kept in a file of their own so that neither a restart nor the database loses them. Thread-safe. */
@Internal
public final class StatedLimits {
    private final SideFile file;
    private volatile GridLimits limits;

    public StatedLimits(Path dataDir) {
        file = new SideFile(dataDir.resolve("limits.json"));
        limits = file.read(LimitsJson::read).orElse(GridLimits.NONE);
    }

    public GridLimits get() {
        return limits;
    }

    /** Takes a command, which holds even if it cannot be stored. */
    public synchronized void take(OperatorCommand.Limit command, Instant now) {
        limits = command.limits().equals(GridLimits.NONE)
                ? GridLimits.NONE
                : limits.since(now).updatedBy(command.limits());
        Records.write("the limits", () -> file.write(Json.text(json -> LimitsJson.write(json, limits))));
    }
}
