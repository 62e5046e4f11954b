package energy.ballast.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import energy.ballast.model.Battery;
import energy.ballast.model.Connection;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Rates;
import energy.ballast.model.Series;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The two frozen files stand for those in users' databases, so they never change. */
class HouseholdFilesTest {
    private static final String CASE = frozen("case");
    private static final String PLAN = frozen("plan");

    @Test
    void readsEveryFieldOfACase() {
        PlanningCase read = CaseFile.parse(CASE, "case.json");
        PlanningCase.Home home = read.homes().get(0);
        assertThat(read.market().importLimitKw(1)).isEqualTo(4.2);
        assertThat(read.market().importLimitKw()).isEqualTo(9);
        assertThat(read.market().exportLimitKw(1)).isEqualTo(12);
        assertThat(home.curtailable()).isTrue();
        assertThat(home.connection())
                .isEqualTo(new Connection(
                        new Rates(Series.of(0.3, 0.3), Series.of(-0.05, 0.1)),
                        new Connection.Peak(4.5, Series.of(2.5, 2.5)),
                        Series.of(11, 5),
                        Series.of(0, 0)));
        assertThat(home.battery().wear()).isEqualTo(PlanningCase.Wear.SWING);
        assertThat(home.battery().floorKwh()).isEqualTo(Series.of(0, 3, 0));
        assertThat(home.battery().battery().rules()).isEqualTo(new Battery.Rules(false, false, 5.0, null));
    }

    @Test
    void writesBothAsTheyWereFrozen() {
        PlanningCase problem = CaseFile.parse(CASE, "case.json");
        Plan plan = PlanFile.parse(PLAN, "plan.json", problem);
        assertThat(plan.homes().get(0).curtailedKw()).isEqualTo(Series.of(3, 0));
        assertThat(plan.addedPrice()).isEqualTo(Series.of(0, 0.02));
        assertThat(CaseFile.text(problem, ZoneOffset.UTC)).isEqualToIgnoringWhitespace(CASE);
        assertThat(PlanFile.text(plan)).isEqualToIgnoringWhitespace(PLAN);
    }

    @Test
    void aCaseWithoutTheseFieldsStaysAtVersion1() {
        assertThat(CaseFile.text(CaseFile.parse(CaseFileTest.CASE, "case.json"), ZoneOffset.UTC))
                .startsWith("{\"version\":1,")
                .doesNotContain("wear", "may_", "inverter", "tariff", "curtailable");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            , "tariff": {"buy": [0.1, 0.2], "sell": 0.15} | `` | 26: homes[1].tariff: is missing, but homes[0] has one; give a tariff to all homes or to none
            , "sell": 0.15 | `` | 26: homes[1].tariff.sell: is missing
            [0.1, 0.2] | [0.1] | 26: homes[1].tariff.buy: has 1 values, but needs 2
            [9.0, 4.2] | [9.0, -4.2] | 6: grid.import_limit_kw[1]: must be at least 0, not -4.2
            "export_limit_kw": 0.0 | "export_limit_kw": -1 | 23: homes[0].export_limit_kw: must be at least 0, not -1
            "swing" | "swng" | 17: homes[0].battery.wear: 'swng' is not known; did you mean 'swing'?
            [0.0, 3.0, 0.0] | [0.0, 3.0] | 17: homes[0].battery.floor_kwh: has 2 values, but needs 3
            "inverter_kw": 5.0 | "inverter_kw": 0 | 18: homes[0].battery.inverter_kw: must be above 0, not 0
            "per_kw": 4.5 | "per_kw": -4.5 | 21: homes[0].peak.per_kw: must be at least 0, not -4.5
            """)
    void namesTheOneMistake(String right, String wrong, String message) {
        assertThatThrownBy(() -> CaseFile.parse(CASE.replace(right, wrong), "case.json"))
                .isInstanceOf(BadInputException.class)
                .hasMessage("case.json:" + message);
    }

    private static String frozen(String kind) {
        try (InputStream in = HouseholdFilesTest.class.getResourceAsStream("frozen-" + kind + "-version-2.json")) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
