package energy.ballast.feed;

import static energy.ballast.feed.Synthetic.at;
import static energy.ballast.feed.Synthetic.day;
import static energy.ballast.feed.Synthetic.omie;
import static energy.ballast.feed.Synthetic.steps;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import energy.ballast.config.MqttConfig;
import energy.ballast.config.PriceSource;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Timeline;
import energy.ballast.simulation.EmbeddedBroker;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalPriceFeedTest {
    private static final String START = "2026-01-13T10:00Z";
    private static final String TABLE = "start,price_per_kwh\n2026-01-13 11:00,0.1\n2026-01-13 12:00,0.2\n";
    private static final Timeline PRICES = steps(START, 60, 0.1, 0.2);
    private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

    @TempDir
    Path dir;

    private final ManualTime time = new ManualTime(at(START));

    @Test
    void aFileIsReadAgainWhenItChanges() throws Exception {
        Path file = dir.resolve("prices.csv");
        PriceFeed feed = PriceFeed.of(new PriceSource.File(file, null), BERLIN, time, dir, null);
        assertThat(feed.poll(Timeline.EMPTY)).isEqualTo(Timeline.EMPTY);
        assertThat(feed.fault()).contains(file + ": no such file");

        Files.writeString(file, TABLE);
        assertThat(feed.poll(Timeline.EMPTY)).isEqualTo(PRICES);
        assertThat(feed.poll(Timeline.EMPTY))
                .as("offered again while the database lacks them")
                .isEqualTo(PRICES);
        assertThat(feed.poll(PRICES)).isEqualTo(Timeline.EMPTY);
        assertThat(feed.fault()).isEmpty();

        Files.writeString(file, TABLE + "2026-01-13 13:");
        assertThat(feed.poll(PRICES)).isEqualTo(Timeline.EMPTY);
        assertThat(feed.poll(PRICES)).isEqualTo(Timeline.EMPTY);
        assertThat(feed.fault().orElseThrow()).startsWith(file + ":4:");

        Files.writeString(file, TABLE + "2026-01-13 13:00,0.00\n");
        assertThat(feed.poll(PRICES)).isEqualTo(steps("2026-01-13T12:00Z", 60, 0));
        assertThat(feed.fault()).isEmpty();
    }

    @Test
    void aTopicBringsRetainedAndLaterMessagesInAnyFormat() throws Exception {
        try (EmbeddedBroker broker = EmbeddedBroker.start();
                MqttLink link = MqttLink.connect(MqttConfig.open(broker.url()), "prices")) {
            PriceFeed feed = PriceFeed.of(new PriceSource.Mqtt("tariff/prices", "PT"), BERLIN, time, dir, link);
            link.retain("tariff/prices", () -> TABLE.getBytes(UTF_8));
            await().atMost(Duration.ofSeconds(30))
                    .until(() -> feed.poll(Timeline.EMPTY).equals(PRICES));

            link.emit("tariff/prices", "unavailable".getBytes(UTF_8));
            await().atMost(Duration.ofSeconds(30))
                    .until(() -> feed.poll(PRICES).isEmpty() && feed.fault().isPresent());
            assertThat(feed.fault().orElseThrow()).startsWith("MQTT topic 'tariff/prices': no header");

            link.emit("tariff/prices", omie(day("2026-01-14"), 96).getBytes(UTF_8));
            await().atMost(Duration.ofSeconds(30)).until(() -> feed.poll(PRICES).size() == 96);
            assertThat(feed.fault()).isEmpty();
        }
    }

    @Test
    void statestreamsTodayTomorrowAndUnitAreReadFromTheirOwnTopics() throws Exception {
        String entity = "homeassistant/sensor/nordpool/";
        String row = "[{\"start\":\"2026-01-%dT11:00:00+01:00\",\"end\":\"2026-01-%<dT12:00:00+01:00\",\"value\":31}]";
        try (EmbeddedBroker broker = EmbeddedBroker.start();
                MqttLink link = MqttLink.connect(MqttConfig.open(broker.url()), "prices")) {
            PriceFeed feed = PriceFeed.of(new PriceSource.Mqtt(entity + "raw_today", null), BERLIN, time, dir, link);
            PriceFeed stated = PriceFeed.of(
                    new PriceSource.Mqtt(entity + "raw_today", null, "mwh", null, PriceSource.Use.PLAIN),
                    BERLIN,
                    time,
                    dir,
                    link);
            link.retain(entity + "raw_today", () -> row.formatted(13).getBytes(UTF_8));
            link.retain(entity + "raw_tomorrow", () -> "[]".getBytes(UTF_8));
            await().atMost(Duration.ofSeconds(30))
                    .until(() ->
                            feed.poll(Timeline.EMPTY).isEmpty() && feed.fault().isPresent());
            assertThat(feed.fault().orElseThrow()).contains("has no unit", "site file");

            link.retain(entity + "unit_of_measurement", () -> "\"\\u00d6re/kWh\"".getBytes(UTF_8));
            link.retain(entity + "raw_tomorrow", () -> row.formatted(14).getBytes(UTF_8));
            Timeline both = steps(START, 60, 0.31).updatedBy(steps("2026-01-14T10:00Z", 60, 0.31));
            await().atMost(Duration.ofSeconds(30))
                    .until(() -> feed.poll(Timeline.EMPTY).equals(both));
            assertThat(feed.fault()).isEmpty();
            assertThat(stated.poll(Timeline.EMPTY).at(at(START))).hasValue(0.031);
        }
    }

    @Test
    void aFloodKeepsOnlyTheNewestMessages() throws InterruptedException {
        PriceTopic topic = new PriceTopic(ReadOptions.of(BERLIN, null));
        for (int day = 10; day < 30; day++) {
            topic.receive(new MqttLink.Message(
                    "t", TABLE.replace("01-13", "01-" + day).getBytes(UTF_8), false));
        }
        assertThat(new LocalPriceFeed(topic, time).poll(Timeline.EMPTY).start()).contains(at("2026-01-22T10:00Z"));
    }
}
