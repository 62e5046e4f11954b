package energy.ballast.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import energy.ballast.Shared;
import energy.ballast.model.Ageing;
import energy.ballast.model.Battery;
import energy.ballast.model.Budget;
import energy.ballast.model.Market;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import energy.ballast.model.TimeGrid;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CaseFileTest {
    static final String CASE = """
            {"start": "2026-10-25T00:00:00+02:00", "step_minutes": 30, "boundary": "measured",
             "grid": {"import_limit_kw": 10, "export_limit_kw": 4, "import_fee": [0.1, 0.2]},
             "budget": {"price": 6, "net_load": 0.5, "hot_water": 0.25},
             "price": {"central": [0.1, -0.2], "low": [0.09, -0.3], "high": [0.11, 0.0], "estimated": [1]},
             "imbalance": {"short_premium": 0.03}, "committed_bid_kwh": [1.5],
             "net_load_kw": {"q10": [-1, 0], "q50": [0, 1], "q90": [1, 2]},
             "homes": [
              {"id": "a", "default_profile": true, "pv_kw": {"q10": [0, 0], "q25": [0, 1], "q50": [0, 1], "q90": [1, 2]},
               "battery": {"capacity_kwh": 10, "min_kwh": 1.5, "max_kwh": 9, "charge_kw": 3, "discharge_kw": 2,
                 "charge_efficiency": 0.9, "discharge_efficiency": 0.8, "replacement_cost": 4000, "cycles_at_full_depth": 5000,
                 "ageing_exponent": 1.7, "ageing_segments": 7, "start_kwh": 1.4, "end_kwh": 5, "discharging": true},
               "water_heater": {"power_kw": 2, "min_kwh": 4, "max_kwh": 8, "resistance_c_per_kw": 568, "capacitance_kwh_per_c": 0.17,
                 "start_kwh": -0.5, "end_kwh": 6, "floor_kwh": [4, 7, 4], "ceiling_kwh": [8, 8, 7],
                 "draw_kw": {"q10": [0, 0], "q50": [0.1, 0.30000000000000004], "q90": [1, 1]}}},
              {"id": "b"}]}
            """;

    @Test
    void readsEveryField() {
        PlanningCase read = CaseFile.parse(CASE, "case.json");
        assertThat(read.time()).isEqualTo(new TimeGrid(Instant.parse("2026-10-24T22:00:00Z"), 30, 2));
        assertThat(read.budget()).isEqualTo(new Budget(6, 0.5, 0.25));
        assertThat(read.market().importFee()).isEqualTo(Series.of(0.1, 0.2));
        assertThat(read.market().price().estimated()).containsExactly(1);
        assertThat(read.market().committedKwh()).isEqualTo(Series.of(1.5));
        assertThat(read.market().imbalance())
                .isEqualTo(new Market.Imbalance(Series.of(0.03, 0.03), Series.of(0.2 * 0.1, 0.2 * 0.2)));
        assertThat(read.homes().get(0).battery())
                .isEqualTo(new PlanningCase.BatteryStore(
                        new Battery(10, 1.5, 9, 3, 2, 0.9, 0.8, new Ageing(4000, 5000, 1.7, 7)), 1.4, 5, true));
        assertThat(read.homes().get(0).waterHeater().tank()).isEqualTo(new Tank(2, 4, 8, 568, 0.17));
        assertThat(read.homes().get(0).waterHeater().floorKwh()).isEqualTo(Series.of(4, 7, 4));
        assertThat(read.homes().get(1)).isEqualTo(new PlanningCase.Home("b", null, null, null, null, false));
    }

    @Test
    void writesWhatReadsBackEqual() {
        PlanningCase read = CaseFile.parse(CASE, "case.json");
        String written = CaseFile.text(read, ZoneId.of("Europe/Lisbon"));
        assertThat(written).contains("\"start\":\"2026-10-24T23:00:00+01:00\"");
        assertThat(CaseFile.parse(written, "again")).isEqualTo(read);
    }

    @Test
    void realCasesSurviveTheRoundTrip() throws IOException {
        try (Stream<Path> files = Files.list(Shared.path("cases"))) {
            assertThat(files.filter(file -> file.toString().endsWith(".json")).map(CaseFile::read))
                    .isNotEmpty()
                    .allSatisfy(read -> {
                        StringWriter out = new StringWriter();
                        CaseFile.print(out, read, ZoneOffset.UTC);
                        assertThat(CaseFile.parse(out.toString(), "again")).isEqualTo(read);
                    });
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "step_minutes": 30 | "step_minutes": 20 | 1: step_minutes: must be 15, 30 or 60, not 20
            "measured" | "mesured" | 1: boundary: 'mesured' is not known; did you mean 'measured'?
            "budget" | "budgett" | 3: budgett: unknown key; did you mean 'budget'?
            "capacity_kwh" | "capacity" | 9: homes[0].battery.capacity: unknown key; did you mean 'capacity_kwh'?
            [0.1, 0.2] | [0.1, -0.2] | 2: grid.import_fee[1]: must be at least 0, not -0.2
            [0.09, -0.3] | [0.09] | 4: price.low: has 1 values, but needs 2
            [0.09, -0.3] | [0.09, 0.3] | 4: price.high[1]: 0 is below low, which is 0.3
            [0.1, -0.2] | [0.1, NaN] | 4: price.central[1]: must be a finite number
            [0.1, -0.2] | [0.1, null] | 4: price.central[1]: has no value
            [0.1, -0.2] | [] | 4: price.central: has 0 values, but a case has 1 to 1000 steps
            "charge_kw": 3 | "charge_kw": "3" | 9: homes[0].battery.charge_kw: must be a number, not the text '3'
            "max_kwh": 9 | "max_kwh": 11 | 9: homes[0].battery.max_kwh: 11 is above capacity_kwh, which is 10
            "charge_efficiency": 0.9 | "charge_efficiency": 90 | 10: homes[0].battery.charge_efficiency: must be above 0 and at most 1, not 90
            "start_kwh": 1.4, | `` | 9: homes[0].battery.start_kwh: is missing
            "q25": [0, 1] | "q25": [0, 1.5] | 8: homes[0].pv_kw.q50[1]: 1 is below q25, which is 1.5
            "id": "b" | "id": "a" | 15: homes[1].id: 'a' is already the id of homes[0]
            "id": "b" | "id": "b", "id": "c" | 15: the key 'id' is given twice; the first is on line 15
            {"start" | {"version": 3, "start" | 1: version: this Ballast reads versions 1 and 2 only
            {"id": "b"}]} | {"id": "b" | 16: not valid JSON at column 1: it ends too early, and may have been cut short
            """)
    void namesTheOneMistake(String right, String wrong, String message) {
        assertThatThrownBy(() -> CaseFile.parse(CASE.replace(right, wrong), "case.json"))
                .isInstanceOf(BadInputException.class)
                .hasMessage("case.json:" + message);
    }
}
