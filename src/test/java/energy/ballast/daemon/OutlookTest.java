package energy.ballast.daemon;

import static energy.ballast.store.Examples.NOON;
import static energy.ballast.store.Examples.timeline;
import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Quotes;
import energy.ballast.model.Timeline;
import energy.ballast.store.Outsider;
import energy.ballast.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutlookTest {
    private static final Quotes BOTH = new Quotes(
            Timeline.EMPTY,
            Map.of("file:buy.csv", timeline(NOON, 30, 0.3), "file:sell.csv#sell", timeline(NOON, 30, 0.12)));

    @TempDir
    Path folder;

    private final ManualTime time = new ManualTime(NOON);
    private SiteConfig config;
    private Store store;

    @BeforeEach
    void open() throws IOException {
        config = SiteFile.parse("""
            site: {timezone: Europe/London}
            tariff:
              buy: {prices: {source: file, path: buy.csv}}
              sell: {prices: {source: file, path: sell.csv}}
            homes: [{id: h1}, {id: h2}]""", folder.resolve("site.yaml"));
        store = Store.forDaemon(config.dataDir(), time);
        publish("buy.csv", "30");
        publish("sell.csv", "12");
    }

    @AfterEach
    void close() {
        store.close();
    }

    @Test
    void suppliersPricesAreNewsOnceAndOutliveTheirFilesAndARestart() throws Exception {
        Outlook outlook = new Outlook(config, store, null, time);
        assertThat(outlook.pollPrices(NOON)).isTrue();
        assertThat(outlook.pollPrices(NOON)).isFalse();
        assertThat(outlook.quotes()).isEqualTo(BOTH);
        assertThat(outlook.fault()).isEmpty();

        Files.delete(folder.resolve("buy.csv"));
        Outlook restarted = new Outlook(config, store, null, time);
        restarted.reload(NOON);
        assertThat(restarted.pollPrices(NOON)).isFalse();
        assertThat(restarted.quotes()).isEqualTo(BOTH);
        assertThat(restarted.fault().orElseThrow()).contains("buy.csv").doesNotContain("sell.csv");
    }

    @Test
    void oneSeriesThatFailsHoldsUpNoOtherAndIsNeverZero() throws Exception {
        publish("buy.csv", "soon");
        Outlook outlook = new Outlook(config, store, null, time);
        assertThat(outlook.pollPrices(NOON)).isTrue();
        assertThat(outlook.quotes().series("file:buy.csv")).isEqualTo(Timeline.EMPTY);
        assertThat(outlook.fault().orElseThrow()).contains("buy.csv");

        publish("buy.csv", "30");
        assertThat(outlook.pollPrices(NOON)).isTrue();
        assertThat(outlook.quotes()).isEqualTo(BOTH);
        assertThat(outlook.fault()).isEmpty();
    }

    @Test
    void whatTheDatabaseRefusedIsUsedAndStoredLater() throws Exception {
        Outlook outlook = new Outlook(config, store, null, time);
        Outsider.run(
                store.file(), "CREATE TRIGGER refuse BEFORE INSERT ON timeline BEGIN SELECT raise(ABORT, 'full'); END");
        outlook.pollPrices(NOON);
        outlook.reload(NOON);
        assertThat(outlook.quotes()).isEqualTo(BOTH);
        assertThat(store.quotes(Instant.MIN, Instant.MAX).bySupplier()).isEmpty();

        Outsider.run(store.file(), "DROP TRIGGER refuse");
        outlook.reload(NOON);
        assertThat(store.quotes(Instant.MIN, Instant.MAX)).isEqualTo(BOTH);
    }

    private void publish(String file, String pence) throws IOException {
        Files.writeString(
                folder.resolve(file), "start,end,Price (p/kWh)\n" + NOON + "," + NOON.plusSeconds(1800) + "," + pence);
    }
}
