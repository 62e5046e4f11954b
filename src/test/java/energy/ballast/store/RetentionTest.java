package energy.ballast.store;

import static energy.ballast.store.Examples.NOON;
import static energy.ballast.store.Examples.ZONE;
import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.config.Retention;
import energy.ballast.model.Cycle;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Reason;
import energy.ballast.model.SiteStatus;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RetentionTest extends OnDaemonStore {
    private static final Instant MONTH_LATER = NOON.plus(Duration.ofDays(30));

    @Test
    void oldSamplesBecomeOneAStepWithTheirMeanPowerAndCyclesStay() throws Exception {
        for (int minute = 0; minute < 45; minute++) {
            record(
                    NOON.plusSeconds(60L * minute + 7),
                    List.of(new Cycle(NOON, "h1", 0.1, 0.01)),
                    Examples.home("h1", 10.0 + minute, (double) minute, minute == 0 ? Reason.NO_PLAN : Reason.PLAN),
                    Examples.home("h2", null, minute == 20 ? Double.valueOf(3) : null, Reason.STALE_READING));
        }
        for (int again = 0; again < 2; again++) {
            thinAt(MONTH_LATER.plusSeconds(40 * 60));
            assertThat(
                            rows(
                                    "SELECT time - 1780315200, home, soc_percent, power_kw, reason FROM battery_sample WHERE time < 1780317000"))
                    .containsExactly(
                            "7|h1|10.0|7.0|no_plan",
                            "7|h2|null|null|stale_reading",
                            "907|h1|25.0|22.0|plan",
                            "907|h2|null|3.0|stale_reading");
        }
        for (String table : List.of("site_sample", "battery_sample", "heater_sample", "meter_sample")) {
            assertThat(rows("SELECT count(DISTINCT time) FROM " + table + " WHERE time < 1780318000"))
                    .as(table)
                    .containsExactly("17");
        }
        assertThat(store.cycles(Instant.MIN, Instant.MAX)).hasSize(45);
    }

    @Test
    void aThinnedStepKeepsItsFirstModeAndLimit() throws Exception {
        record(NOON, List.of(), Households.CURTAILED);
        record(
                NOON.plusSeconds(60),
                List.of(),
                new HomeStatus(
                        "h1",
                        new HomeStatus.BatteryStatus(22.0, 0.0, null, Reason.SELF_CONSUMPTION),
                        null,
                        null,
                        new HomeStatus.PvStatus(3.5, null, Reason.UNLIMITED)));
        thinAt(MONTH_LATER.plusSeconds(3600));
        assertThat(
                        rows(
                                "SELECT mode, pv.power_kw, limit_kw FROM battery_sample JOIN pv_sample AS pv USING (time, home)"))
                .containsExactly("hold|3.0|2.5");
    }

    @Test
    void thinningGoesOnOverManyTransactionsAndGaps() throws Exception {
        for (int hour : new int[] {0, 1, 200}) {
            for (int minute = 0; minute < 60; minute++) {
                store.recorder()
                        .record(
                                Examples.status(NOON.plusSeconds(3600L * hour + 60L * minute), 25),
                                List.of(),
                                List.of(),
                                Map.of());
            }
        }
        thinAt(MONTH_LATER.plus(Duration.ofDays(20)));
        assertThat(rows("SELECT count(*) FROM meter_sample")).containsExactly(Integer.toString(3 * 4 * 25));
    }

    @Test
    void aClockFarInTheFutureThinsNothing() throws Exception {
        record(NOON, List.of());
        record(NOON.plusSeconds(60), List.of());
        store.recorder().flush();
        store.thin(NOON.plus(Duration.ofDays(9000)), Retention.DEFAULT);
        assertThat(rows("SELECT time FROM site_sample")).hasSize(2);
    }

    @Test
    void replansLoseTheirDocumentsFirstAndEveryRowStays() throws Exception {
        store.plans().save(Examples.plan(NOON, NOON, 12, 1), ZONE);
        store.plans().saveReplan(Examples.plan(NOON, NOON, 12, 1), ZONE);
        String query = "SELECT status, total_cost, case_json ->> '$.step_minutes', plan_json ->> '$.status' FROM plan";
        thinAt(NOON.plus(Duration.ofDays(3)));
        assertThat(rows(query)).containsExactly("optimal|1.75|60|optimal", "optimal|1.75|60|optimal");
        thinAt(NOON.plus(Duration.ofDays(4)));
        assertThat(rows(query)).containsExactly("optimal|1.75|60|optimal", "optimal|1.75|null|null");
        thinAt(NOON.plus(Duration.ofDays(366)));
        assertThat(rows(query)).containsExactly("optimal|1.75|null|null", "optimal|1.75|null|null");
    }

    private void thinAt(Instant now) throws IOException {
        record(now, List.of());
        store.recorder().flush();
        store.thin(now, Retention.DEFAULT);
    }

    private void record(Instant time, List<Cycle> cycles, HomeStatus... homes) {
        store.recorder().record(new SiteStatus(time, null, List.of(homes), List.of()), cycles, List.of(), Map.of());
    }

    private List<String> rows(String query) throws Exception {
        return Outsider.rows(store.file(), query);
    }
}
