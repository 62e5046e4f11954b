package energy.ballast.device;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;

/** A ledger that ends with the process, for devices that are only read and for tests. */
public final class MemoryLedger implements Ledger {
    private final Map<String, Double> settings = new HashMap<>();
    private boolean forced;
    private long flashWrites;

    @Override
    public synchronized boolean forced() {
        return forced;
    }

    @Override
    public synchronized void setForced(boolean forced) {
        this.forced = forced;
    }

    @Override
    public synchronized OptionalDouble savedSetting(String name) {
        Double value = settings.get(name);
        return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    @Override
    public synchronized void saveSetting(String name, double value) {
        settings.put(name, value);
    }

    @Override
    public synchronized void forgetSetting(String name) {
        settings.remove(name);
    }

    @Override
    public synchronized void countFlashWrite() {
        flashWrites++;
    }

    @Override
    public synchronized long flashWrites() {
        return flashWrites;
    }
}
