package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.model.Saving;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a household is told that it saved, and the limits that an operator gives it. */
class HouseholdAccountsTest {
    private static final String CHEAP_NIGHT = Household.siteFile(
            "{buy: {price: 0.4, periods: [{from: '00:00', to: '05:00', price: 0.05}]}, sell: 0}",
            "",
            "replacement_cost: 0,");

    @TempDir
    Path dir;

    private Household home;

    @BeforeEach
    void open() {
        home = new Household(dir);
        home.loadKw = hour -> 1;
    }

    @AfterEach
    void close() throws IOException {
        home.close();
    }

    private Saving.SoFar sums() {
        return home.rig().status().standing().savings().get("h");
    }

    @Test
    void theSavingIsWhatTheMeterSparedAndOutlivesARestart() throws Exception {
        home.start(CHEAP_NIGHT, 2, 10, null);
        home.rig().tick = Duration.ofMinutes(5);
        home.runUntil(8);
        home.rig().stop();
        home.rig().start();
        home.runUntil(15.1);

        // Left to itself the empty battery never moves: three hours at 0.05 and ten at 0.40, or a few minutes less.
        assertThat(home.battery().socPercent()).isCloseTo(10, within(1.5));
        assertThat(sums().today().measured().battery()).isCloseTo(8.55 * 0.4 - 9.47 * 0.05, within(0.15));
        assertThat(sums().today().measured().tank()).isNaN();
        assertThat(sums().month().cost()).isCloseTo(home.bill, within(0.15));
        assertThat(sums().ever().energy().charged()).isCloseTo(9.47, within(0.15));
    }

    @Test
    void aSiteThatOnlyMonitorsIsToldWhatItWouldHaveSaved() throws Exception {
        home.start(CHEAP_NIGHT, 0, 10, null);
        SiteRig rig = home.rig();
        rig.stop();
        rig.configure(true, rig.config.devices());
        rig.tick = Duration.ofMinutes(5);
        rig.start();

        home.runUntil(24.6);

        assertThat(home.gridChargedKwh).isZero();
        assertThat(sums().month().measured().total()).isNaN();
        assertThat(sums().month().alone().battery()).isCloseTo(8.55 * 0.4 - 9.47 * 0.05, within(0.15));
    }

    @ParameterizedTest
    @CsvSource({"false, 2.5", "true, 3.5"})
    void aLimitHoldsWithinTwoTicksOutlivesARestartAndEnds(boolean devicesOnly, double gridKw) throws Exception {
        home.start(CHEAP_NIGHT, 3, 10, null);
        home.runUntil(3.1);
        assertThat(home.home().gridKw()).isGreaterThan(4);

        home.command("{'command':'limit','import_kw':2.5,'until':'2026-06-10T03:40:00Z','devices_only':" + devicesOnly
                + "}");
        home.rig().run(Duration.ofMinutes(2));
        Runnable kept = () -> assertThat(home.home().gridKw()).isLessThanOrEqualTo(gridKw + 0.01);
        home.runUntil(3.3, kept);
        home.rig().stop();
        home.rig().start();
        home.runUntil(3.6, kept);
        assertThat(home.home().gridKw()).isGreaterThan(gridKw - 0.5);

        home.runUntil(4.1);
        assertThat(home.home().gridKw()).isGreaterThan(4);
    }
}
