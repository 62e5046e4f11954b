package energy.ballast.store;

import static energy.ballast.store.Examples.NOON;
import static energy.ballast.store.Examples.timeline;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import energy.ballast.model.Cycle;
import energy.ballast.model.History;
import energy.ballast.model.Timeline;
import energy.ballast.model.Usage;
import energy.ballast.model.Weather;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HistoriesTest extends OnDaemonStore {

    @Test
    void anUpdateKeepsThePricesThatItLacksAcrossResolutions() throws Exception {
        store.updatePrices(timeline(NOON, 60, 0.1, 0.2, 0.3));
        store.updatePrices(timeline(at(75), 15, 0, -0.5));
        assertThat(store.prices(Instant.MIN, Instant.MAX).intervals())
                .containsExactly(
                        interval(0, 60, 0.1),
                        interval(60, 75, 0.2),
                        interval(75, 90, 0),
                        interval(90, 105, -0.5),
                        interval(105, 120, 0.2),
                        interval(120, 180, 0.3));
        store.updatePrices(timeline(at(60), 60, 0.7));
        assertThat(store.prices(at(59), at(120))).isEqualTo(timeline(NOON, 60, 0.1, 0.7));
    }

    @Test
    void anImportBesideTheDaemonReadsBackAndCanBeRepeated() throws Exception {
        History history = new History(Map.of(
                "h1",
                new History.Home(timeline(NOON, 30, 1, 2), Timeline.EMPTY, timeline(NOON, 60, 0)),
                "h2",
                new History.Home(Timeline.EMPTY, timeline(NOON, 15, 3), Timeline.EMPTY)));
        Weather weather = new Weather(timeline(NOON, 60, -4), timeline(NOON, 60, 800));
        try (Store command = Store.open(folder)) {
            command.importAll(history, timeline(NOON, 60, 0.1), weather);
            command.importAll(history, timeline(NOON, 60, 0.1), weather);
        }
        assertThat(store.history(Instant.MIN, Instant.MAX)).isEqualTo(history);
        assertThat(store.weather(Instant.MIN, Instant.MAX)).isEqualTo(weather);
    }

    @Test
    void anImportThatFailsLateLeavesNothing() throws Exception {
        Outsider.run(
                store.file(),
                "CREATE TRIGGER refuse BEFORE INSERT ON timeline WHEN new.value = 800 BEGIN SELECT raise(FAIL, 'no'); END");
        assertThatThrownBy(() -> store.importAll(
                        load(timeline(NOON, 60, 1)),
                        timeline(NOON, 60, 0.1),
                        new Weather(Timeline.EMPTY, timeline(NOON, 60, 800))))
                .isInstanceOf(IOException.class);
        assertThat(Outsider.rows(store.file(), "SELECT * FROM timeline")).isEmpty();
    }

    @Test
    void hourlyHistoryPrefersMeasurementAndLeavesGapsOpen() throws Exception {
        store.importAll(load(timeline(at(-60), 30, 8, 6, 9, 9, 5, 5)), Timeline.EMPTY, Weather.NONE);
        measure(
                usage("h1", 0, 1.0),
                usage("h1", 15, null),
                usage("h1", 30, 2.0),
                usage("h1", 60, 4.0),
                usage("h1", 120, 4.0),
                usage("h1", 180, 3.0),
                usage("h1", 195, 3.0));
        // 11:00 is imported, 12:00 is half measured, 13:00 too little, 14:00 too little with no import, 15:00 not over.
        assertThat(store.hourlyHistory(at(-60), at(215))).isEqualTo(load(timeline(at(-60), 60, 7, 1.5, 5)));
        assertThat(store.history(NOON, at(60)).home("h1").loadKw()).isEqualTo(timeline(NOON, 15, 1, 9, 2, 9));
    }

    @Test
    void totalsNetTheHomesBeforeTheFeeAndSayWhatHasNoPrice() throws Exception {
        store.updatePrices(timeline(NOON, 15, 0.2, 0.1));
        measure(usage("h1", 0, 12.0), usage("h2", 0, -4.0), usage("h1", 15, -4.0), usage("h1", 30, 2.0));
        store.recorder()
                .record(
                        Examples.status(NOON, 1),
                        List.of(new Cycle(NOON, "h1", 0.5, 0.25), new Cycle(at(60), "h1", 1, 1)),
                        List.of(),
                        Map.of());
        store.recorder().flush();
        assertThat(store.totals(Examples.site(2), NOON, at(60)))
                .isEqualTo(new Totals(0.75, 2.5, 1, 2 * 0.25 - 0.1, 0.5, 1, 0.25));
    }

    private void measure(Usage... rows) throws IOException {
        store.recorder().record(Examples.status(NOON, 1), List.of(), List.of(rows), Map.of());
        store.recorder().flush();
    }

    private static Usage usage(String home, int minute, Double kw) {
        return new Usage(home, at(minute), at(minute + 15), kw, null, null, kw);
    }

    private static History load(Timeline loadKw) {
        return new History(Map.of("h1", new History.Home(loadKw, Timeline.EMPTY, Timeline.EMPTY)));
    }

    private static Timeline.Interval interval(int from, int to, double value) {
        return new Timeline.Interval(at(from), at(to), value);
    }

    private static Instant at(int minute) {
        return NOON.plusSeconds(60L * minute);
    }
}
