package energy.ballast.device;

import java.io.IOException;
import java.util.OptionalDouble;

/** A ledger that cannot store a setting, as on a full disk. It remembers the rest for the run. */
public final class FullLedger implements Ledger {
    private volatile boolean forced;

    @Override
    public boolean forced() {
        return forced;
    }

    @Override
    public void setForced(boolean forced) {
        this.forced = forced;
    }

    @Override
    public OptionalDouble savedSetting(String name) {
        return OptionalDouble.empty();
    }

    @Override
    public void saveSetting(String name, double value) throws IOException {
        throw new IOException("the disk is full");
    }

    @Override
    public void forgetSetting(String name) {}

    @Override
    public void countFlashWrite() {}

    @Override
    public long flashWrites() {
        return 0;
    }
}
