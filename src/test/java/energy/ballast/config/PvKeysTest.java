package energy.ballast.config;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.device.modbus.Profiles;
import energy.ballast.model.Site;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PvKeysTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            driver: sunspec, host: a                       |                  | false | true  |
            driver: sunspec, host: A, port: 502, curtail: true |              | true  | true  | without a meter
            driver: sunspec, host: b                       |                  | false | false |
            driver: sunspec, host: b                       | , inverter_kw: 5 | false | true  |
            driver: sunspec, host: a, unit: 2              | , unit: 1        | false | false |
            driver: sunspec, host: a, unit: 2              |                  | false | false | give both
            curtail: true                                  |                  | true  | false |
            """)
    void aPvBlockSaysWhetherItIsCurtailedAndTheBatterysInverter(
            String pv, String battery, boolean curtail, boolean hybrid, String warning) {
        SiteFile.Checked site = SiteFile.check(
                """
                site: {id: s, timezone: UTC, latitude: 50, longitude: 8}
                homes:
                  - id: h01
                    pv_kwp: 6
                    pv: {%s}
                    battery: {driver: sunspec, host: a, capacity_kwh: 10, charge_kw: 5%s}
                """.formatted(pv, battery == null ? "" : battery),
                Path.of("site.yaml"),
                Map.of(),
                folder -> Profiles.shipped());

        assertThat(site.config().site().homes().get(0).pv()).isEqualTo(new Site.Pv(curtail, hybrid));
        assertThat(site.config().devices().get(0).pv() != null).isEqualTo(pv.contains("driver"));
        assertThat(site.warnings()).hasSize(warning == null ? 0 : 1).allMatch(line -> line.contains(warning));
    }
}
