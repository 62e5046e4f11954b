package energy.ballast.feed;

import static energy.ballast.store.Examples.NOON;
import static energy.ballast.store.Examples.timeline;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.format.BadInputException;
import energy.ballast.model.Quotes;
import energy.ballast.model.Timeline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SupplierFilesTest {
    @TempDir
    Path folder;

    private SiteConfig config() {
        return SiteFile.parse("""
            site: {timezone: UTC}
            mqtt: {}
            tariff: {buy: {prices: {source: file, path: buy.csv}}, sell: {prices: {source: mqtt, topic: Rates/Sell}}}
            homes: [{id: a}]""", folder.resolve("site.yaml"));
    }

    @Test
    void aReplayGetsWhatWasExportedWithTheSuppliersOwnFileOnTop() throws IOException {
        Timeline sell = timeline(NOON, 30, 0.12, -0.01);
        try (CsvFolder export = new CsvFolder(folder.resolve("history"), DecimalMark.COMMA, false)) {
            SupplierFiles.write(
                    export,
                    new Quotes(
                            Timeline.EMPTY,
                            Map.of(
                                    "file:buy.csv", timeline(NOON, 60, 0.3, 0.4),
                                    "mqtt:Rates/Sell#sell", sell,
                                    "mqtt:rates-sell#sell", timeline(NOON, 60, 9))));
            assertThat(export.finish()).hasSize(3);
        }
        Files.writeString(
                folder.resolve("buy.csv"), "start,end,price_per_kwh\n2026-06-01T13:00Z,2026-06-01T14:00Z,0.5");
        Timeline spot = timeline(NOON, 60, 0.1);
        assertThat(SupplierFiles.quotes(config(), folder.resolve("history"), spot))
                .isEqualTo(new Quotes(
                        spot, Map.of("file:buy.csv", timeline(NOON, 60, 0.3, 0.5), "mqtt:Rates/Sell#sell", sell)));
    }

    @Test
    void aSeriesThatIsNowhereIsRefusedWithTheFileToPutItIn() throws IOException {
        assertThatThrownBy(() -> SupplierFiles.quotes(config(), folder, Timeline.EMPTY))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith(folder.resolve("buy.csv") + ": a tariff needs the prices of 'file:buy.csv'");
        Files.writeString(
                folder.resolve("buy.csv"), "start,end,price_per_kwh\n2026-06-01T13:00Z,2026-06-01T14:00Z,0.5");
        assertThatThrownBy(() -> SupplierFiles.quotes(config(), folder, Timeline.EMPTY))
                .hasMessageStartingWith(
                        folder.resolve("supplier-mqtt-rates-sell-").toString());
    }
}
