package energy.ballast.store;

import static energy.ballast.store.Examples.NOON;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import energy.ballast.device.Ledger;
import energy.ballast.model.Alarm;
import energy.ballast.model.ManualTime;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LedgersTest {
    @TempDir
    Path folder;

    private Store store;
    private Ledger battery;

    @BeforeEach
    void open() throws IOException {
        store = Store.forDaemon(folder, new ManualTime(NOON));
        battery = store.ledgers().of("h1", Alarm.Device.BATTERY);
    }

    @AfterEach
    void close() {
        store.close();
    }

    @Test
    void forcingAndSettingsAreOnDiskWhenTheCallReturns() throws Exception {
        assertThat(battery.forced()).isFalse();
        battery.setForced(true);
        assertThat(rows("SELECT home, device, forced FROM ledger")).containsExactly("h1|battery|1");
        battery.saveSetting("reserve", 12.5);
        assertThat(rows("SELECT name, value FROM saved_setting")).containsExactly("reserve|12.5");
        battery.forgetSetting("reserve");
        assertThat(rows("SELECT name, value FROM saved_setting")).isEmpty();
    }

    @Test
    void everythingSurvivesARestartAndDevicesAreKeptApart() throws Exception {
        battery.setForced(true);
        battery.countFlashWrite();
        battery.countFlashWrite();
        battery.setForced(false);
        store.ledgers().of("h1", Alarm.Device.WATER_HEATER).setForced(true);
        store.savePause("h1", NOON);
        store.savePause("h2", NOON);
        store.savePause("h2", null);
        close();
        open();
        assertThat(battery.flashWrites()).isEqualTo(2);
        assertThat(store.ledgers().forced()).containsExactly(new Ledgers.Key("h1", Alarm.Device.WATER_HEATER));
        assertThat(store.pauses()).isEqualTo(Map.of("h1", NOON));
    }

    @Test
    void aSettingThatCannotBeStoredIsRefusedWhileForcingGoesOn() throws Exception {
        try (Outsider other = new Outsider(store.file())) {
            other.run("BEGIN IMMEDIATE");
            assertThatThrownBy(() -> battery.saveSetting("reserve", 20)).isInstanceOf(IOException.class);
            assertThat(battery.savedSetting("reserve")).isEmpty();
            battery.setForced(true);
            assertThat(store.recorder().fault()).isPresent();
        }
        store.recorder().flush();
        assertThat(rows("SELECT forced, (SELECT count(*) FROM saved_setting) FROM ledger"))
                .containsExactly("1|0");
    }

    @Test
    void devicesOnManyThreadsAreAllStored() throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(8);
        List<Callable<List<String>>> devices = IntStream.range(0, 40)
                .<Callable<List<String>>>mapToObj(home -> () -> {
                    store.ledgers().of("h" + home, Alarm.Device.BATTERY).saveSetting("reserve", home);
                    return rows("SELECT value - " + home + " FROM saved_setting WHERE home = 'h" + home + "'");
                })
                .toList();
        try {
            for (Future<List<String>> seen : threads.invokeAll(devices)) {
                assertThat(seen.get()).containsExactly("0.0");
            }
        } finally {
            threads.shutdown();
        }
    }

    private List<String> rows(String query) throws Exception {
        return Outsider.rows(store.file(), query);
    }
}
