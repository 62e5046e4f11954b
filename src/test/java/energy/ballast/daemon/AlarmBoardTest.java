package energy.ballast.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.Alarm;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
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
}
