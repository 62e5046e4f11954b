package energy.ballast.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.Alarm;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AlarmBoardTest {
    @Test
    void timesInTextsAreTheSitesOwn() {
        Instant now = Instant.parse("2026-07-01T22:30:00.5Z");

        List<Alarm> alarms = new AlarmBoard(ZoneId.of("Europe/Berlin"))
                .update(List.of(AlarmBoard.siteAlarm(
                        Alarm.Kind.FEED_FAILING, "From " + now + ", not 2026-13-45T00:00:00Z.", now)));

        assertThat(alarms.get(0).message()).isEqualTo("From 2026-07-02 00:30 CEST, not 2026-13-45T00:00:00Z.");
    }

    @Test
    void theSecondBatterysAlarmDoesNotHideTheFirsts() {
        List<Alarm> holding = Stream.of("No reading.", "Battery 2: No reading.", "No reading.")
                .map(text -> new Alarm(Alarm.Kind.DEVICE_SILENT, "h1", Alarm.Device.BATTERY, text, Instant.EPOCH))
                .toList();

        assertThat(new AlarmBoard(ZoneId.of("UTC")).update(holding))
                .extracting(Alarm::message)
                .containsExactly("No reading. Battery 2: No reading.");
    }
}
