package energy.ballast.feed;

import static energy.ballast.feed.Synthetic.at;
import static energy.ballast.feed.Synthetic.in;
import static energy.ballast.feed.Synthetic.steps;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import energy.ballast.format.BadInputException;
import energy.ballast.model.Timeline;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One table, saved as people and their programs save it. */
class SavedTablesTest {
    private static final String START = "2026-01-13T22:00Z";
    private static final String CLEAN =
            "start,eur_per_mwh\n2026-01-13T22:00Z,1022.5\n2026-01-13T23:00Z,-3.25\n2026-01-14T00:00Z,0.00\n";
    private static final Timeline PRICES = steps(START, 60, 1.0225, -0.00325, 0);
    private static final ReadOptions BERLIN = in(ZoneId.of("Europe/Berlin"), null);

    private static Timeline parse(String text) {
        return PriceFile.parse("file", text, BERLIN);
    }

    private static void assertRefused(String text, String... parts) {
        assertThatThrownBy(() -> parse(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("file:")
                .hasMessageContainingAll(parts);
    }

    /** Rows on one day, each {@code time=price}. */
    private static String local(String date, String rows) {
        return Arrays.stream(rows.split(" ", -1))
                .map(row -> date + " " + row.replace('=', ','))
                .collect(Collectors.joining("\n", "start,price_per_kwh\n", ""));
    }

    static Stream<String> layouts() {
        String semicolons = CLEAN.replace(',', ';');
        return Stream.of(
                CLEAN,
                semicolons,
                CLEAN.replace(',', '\t'),
                CLEAN.replace(",", " | "),
                CLEAN.replace("\n", ",\n"),
                "sep=;\n" + semicolons,
                semicolons.replace('.', ','),
                semicolons.replace('.', ',').replace("1022", "1.022"),
                semicolons.replace('.', ',').replace("1022", "1\u202f022"),
                CLEAN.replace("1022.5", "\"1,022.5\""),
                CLEAN.replace("1022", "1'022"),
                CLEAN.replace("1022.5", "1.0225E+03"),
                CLEAN.replace("-3", "\u22123"),
                CLEAN.replaceAll("(-?\\d+)\\.(\\d+)", " \"$1,$2\""),
                "Prices, \"final\" ones\n\nDate,2026-01-15\nTime,unknown\n" + CLEAN,
                "# made by a script\n" + CLEAN + "# end\n",
                CLEAN.replace("\n", "\n\n , \n"),
                CLEAN + CLEAN,
                CLEAN + "Total,1019.25\nAverage price,339.75\n\nCreated with Portal 1.4\n=====\n",
                CLEAN.replaceAll("(.*),(.*)", "$2,$1") + "Summe,\n",
                CLEAN.replace("1022.5", "€1022.5").replace("-3.25", "-€3.25"),
                CLEAN.replace("1022.5", "EUR 1022.5").replace("-3.25", "EUR -3.25"),
                semicolons.replace('.', ',').replaceAll("(\\d)\n", "$1\u00a0€\n"),
                CLEAN.replace("start", ""),
                CLEAN.replace("start", "").replaceAll("(.*),(.*)", "$2,$1"),
                CLEAN.replace("start,eur_per_mwh", ",eur_per_mwh\n,-"),
                CLEAN.replace("start", "Data do registo"),
                CLEAN.replace("start", "Aikaleima"),
                "Time,unknown\n" + CLEAN.replace("start", "Okres"),
                "Meter,A\nFirst day,2026-01-13\nLast day,2026-01-14\n" + CLEAN.replace("start", "Tidpunkt"),
                ",eur_per_mwh\n1768341600,1022.5\n1768345200,-3.25\n1768348800,0\n",
                "Dato;Fra;Til;EUR/MWh\n13.01.2026;23:00;00:00;1022,5\n14.01.2026;00:00;01:00;-3,25\n14.01.2026;01:00;02:00;0\n",
                "Dia;Periodo;EUR/MWh\n13.01.2026;23:00-24:00;1022,5\n14.01.2026;00:00-01:00;-3,25\n14.01.2026;01:00-02:00;0\n",
                "start;EUR/MWh\n13.01.2026 23:00-00:00;1022,5\n14.01.2026 00:00-01:00;-3,25\n14.01.2026 01:00-02:00;0\n",
                "Interval end,eur_per_mwh\n2026-01-13T23:00Z,1022.5\n2026-01-14T00:00Z,-3.25\n2026-01-14T01:00Z,0\n",
                CLEAN.replace("mwh", "mwh\n,€"),
                CLEAN.toUpperCase(Locale.ROOT),
                CLEAN.replace("eur_per_mwh", "Price (€/MWh)"),
                CLEAN.replace("eur_per_mwh", "price\nUTC,[EUR/MWh]"),
                CLEAN.replaceAll("(.*),(.*)", ",$2,note,$1"),
                "start,ct/kWh\n2026-01-14T00:00Z,0\n2026-01-13T22:00Z,102.25\n2026-01-13T23:00Z,-0.325\n",
                "Datum;Uhrzeit;Preis EUR/MWh\n13.01.2026;23:00;1022,5\n14.01.2026;00:00;-3,25\n14.01.2026;01:00;0\n",
                "Datum;von;bis;EUR/MWh\n13.01.2026;23:00;00:00;1022,5\n14.01.2026;00:00;01:00;-3,25\n14.01.2026;01:00;02:00;0\n",
                CLEAN.replace("Z", "").replace("start", "start (UTC)"),
                CLEAN.replace("Z", "").replace("start", "time_utc"),
                CLEAN.replace("Z", "").replace("start", "start (Europe/Lisbon)"),
                "start,end,price_per_kwh\n2026-01-13T22:00:00Z,2026-01-13T23:00:00Z,1.0225\n2026-01-13T23:00:00Z,2026-01-14T00:00:00Z,-0.00325\n2026-01-14T00:00:00Z,2026-01-14T01:00:00Z,0\n");
    }

    @ParameterizedTest
    @MethodSource("layouts")
    void everyLayoutGivesTheSamePrices(String text) {
        assertThat(parse(text)).isEqualTo(PRICES);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"})
    void everyEncodingGivesTheSamePrices(String encoding, @TempDir Path dir) throws IOException {
        String text = (encoding.startsWith("UTF") ? "\ufeff" : "") + "Preços\r\n"
                + CLEAN.replace("eur_per_mwh", "€/MWh").replace("\n", "\r\n");
        assertThat(PriceFile.read(Files.writeString(dir.resolve("p.txt"), text, Charset.forName(encoding)), BERLIN))
                .isEqualTo(PRICES);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2026-01-13 22:00:00+00:00",
                "2026-01-14T03:30+05:30",
                "2026-01-13T17:00:00.000-0500",
                "2026-01-13T23:00+01:00[Europe/Berlin]",
                "2026-01-13 23:00",
                "2026/01/13 23:00",
                "13.01.2026 23:00",
                "13.1.26 23:00",
                "13/01/2026 23:00",
                "13-01-2026 23:00:00",
                "1/13/2026 11:00 PM",
                "1/13/26 23:00",
                "13 Jan 2026 23:00",
                "13-Jan-26 23:00",
                "13. Januar 2026 23:00",
                "January 13, 2026 11:00 pm",
                "2026-01-13 22:00 UTC",
                "2026-01-13 23:00 CET",
                "2026-01-13 23:00 GMT+1",
                "13.1.2026 23.00",
                "13.01.2026 23:00 Uhr",
                "2026.01.13. 23:00",
                "13/01/2026 23h00",
                "202601132300",
                "20260113T220000Z",
                "1768341600",
                "1768341600000"
            })
    void everySpellingGivesTheSameTime(String time) {
        assertThat(parse("start;end;price_per_kwh\n" + time + ";2026-01-13T23:00Z;1"))
                .isEqualTo(steps(START, 60, 1));
    }

    @Test
    void anEndMayBeTheLastMinuteOrSecond() {
        assertThat(parse(
                        "start,end,price_per_kwh\n2026-01-13T22:00Z,2026-01-13T22:59:59Z,1\n2026-01-13T23:00Z,23:59,2"))
                .isEqualTo(steps(START, 60, 1, 2));
    }

    @Test
    void aSpaceBetweenThousandsShowsThatTheMarkIsDecimal() {
        assertThat(parse("start;eur_per_mwh\n2026-01-13T22:00Z;1 000,500\n2026-01-13T23:00Z;1,250"))
                .isEqualTo(steps(START, 60, 1.0005, 0.00125));
    }

    @Test
    void theLastHourIsNotStretchedOverAMissingQuarter() {
        assertThat(parse(local("2026-01-13", "10:00=1 11:00=1 12:00=1 13:15=2 13:30=2 13:45=2 14:00=2"))
                        .at(at("2026-01-13T12:00Z")))
                .isEmpty();
    }

    @Test
    void midnightMayBeADateAloneOr24OrTwelveAm() {
        for (String midnight : List.of("2026-01-14", "2026-01-13 24:00", "2026-01-14 12:00 AM")) {
            assertThat(parse(CLEAN.replace("2026-01-13T23:00Z", midnight))).isEqualTo(PRICES);
        }
    }

    @Test
    void datesThatProveNoOrderNeedTheOption() {
        String text = local("01/02/2026", "01:00=1 02:00=2");
        assertRefused(text, "file:2:", "'01/02/2026 01:00'", "--dates");
        assertRefused(local("26/01/13", "01:00=1 02:00=2"), "--dates");
        assertThat(PriceFile.parse(
                        "file", text, new ReadOptions(ZoneOffset.UTC, null, DateOrder.MDY, null, null, note -> {})))
                .isEqualTo(steps("2026-01-02T01:00Z", 60, 1, 2));
        assertThat(parse(text + "\n13/02/2026 01:00,3").start()).contains(at("2026-02-01T00:00Z"));
        assertRefused(text + "\n13/02/2026 01:00,3\n02/14/2026 01:00,3", "file:5:", "unlike the other rows");
    }

    @Test
    void numbersThatProveNoMarkNeedTheOption() {
        String text = "start;eur_per_mwh\n2026-01-13T22:00Z;980\n2026-01-13T23:00Z;1.250\n";
        assertRefused(text, "file:3:", "'1.250'", "--decimal");
        assertThat(PriceFile.parse(
                        "file", text, new ReadOptions(null, null, null, DecimalMark.COMMA, null, note -> {})))
                .isEqualTo(steps(START, 60, 0.98, 1.25));
        assertThat(parse(text.replace(';', ','))).isEqualTo(steps(START, 60, 0.98, 0.00125));
        assertRefused(CLEAN.replace(',', ';').replace("3.25", "3,25"), "file:3:", "decimal point");
    }

    @Test
    void aPriceColumnNeedsAUnitAndATimeNeedsAZone() {
        String text = CLEAN.replace("eur_per_mwh", "price");
        assertRefused(text, "'price' has no unit", "--price-unit");
        assertThat(PriceFile.parse("file", text, new ReadOptions(null, null, null, null, PriceUnit.MWH, note -> {})))
                .isEqualTo(PRICES);
        assertRefused(CLEAN.replace("mwh", "kwh"), "file:2:", "beyond any market's prices");
        assertThatThrownBy(() -> PriceFile.parse("file", CLEAN.replace("Z", ""), ReadOptions.of(null, null)))
                .hasMessageContainingAll("file:2:", "no time zone", "--timezone");
    }

    @Test
    void damagedRowsAreNamed() {
        assertRefused(CLEAN.replace('.', ','), "file:2:", "'5' is in a column with no name");
        assertRefused(CLEAN.replace("-3.25", "#DIV/0!"), "file:3:", "'#DIV/0!'", "not a number");
        assertRefused(CLEAN.replace("-3.25", "Infinity"), "file:3:", "not a number");
        assertRefused(CLEAN.replace(",-3.25", ""), "file:3:", "ends before");
        assertRefused(CLEAN.replace("-3.25", "\"-3.25"), "file:3:", "quotation mark");
        assertRefused(CLEAN + ",1019.25", "file:5:", "has no time");
        assertRefused(CLEAN + "Tuesday,1019.25", "file:5:", "'Tuesday'", "delete the row");
        assertRefused(CLEAN + "x;2026-01-14T01:00Z;4", "file:5:", "not a date");
        assertRefused(CLEAN.replace("1022.5", "€1022.5").replace("-3.25", "$3.25"), "file:3:", "'$3.25'");
        assertRefused(CLEAN.replace("-3.25", "3.25¢"), "file:3:", "not a number");
        assertRefused(CLEAN.replace("2026-01-13T23:00Z", "####"), "file:3:", "'####'");
        assertRefused(CLEAN.replace("2026-01-13T23:00Z", "46035.958"), "file:3:", "spreadsheet's day number");
        assertRefused(CLEAN.replace("01-14", "02-30"), "file:4:", "not a date of the calendar");
        assertRefused(CLEAN + "2026-01-13T23:00Z,4", "file:5:", "on line 3");
        assertRefused(
                "start,end,price_per_kwh\n2026-01-13T22:00Z,2026-01-13T23:00Z,1\n2026-01-13T22:30Z,2026-01-13T23:30Z,1",
                "file:3:",
                "overlaps");
        assertRefused("start,price_per_kwh\n2026-01-13T22:00Z,1", "add a column 'end'");
    }

    @Test
    void inputPastALimitIsRefused() {
        assertRefused(CLEAN + "x".repeat(200_001), "file:5:", "limit of 200000 characters");
        assertRefused(CLEAN + "1,".repeat(2001), "file:5:", "limit of 2000 columns");
        assertRefused(CLEAN.replace("mwh", "mwh" + ",x".repeat(2001)), "file:1:", "limit of 2000 columns");
    }

    @Test
    void aMissingValueOrRowIsAGapAndNeverZero() {
        for (String nothing : List.of("", "-", "n/a", "NaN", "unavailable")) {
            assertThat(parse(CLEAN.replace("-3.25", nothing))).isEqualTo(steps(START, 60, 1.0225, NaN, 0));
        }
        assertThat(parse(local("2026-01-13", "10:00=1 10:15=2 11:15=3 11:30=4 12:00=5")))
                .isEqualTo(steps("2026-01-13T09:00Z", 15, 1, 2, NaN, NaN, NaN, 3, 4, NaN, 5));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "01:30=1 02:00=2 02:30=3 02:00=4 02:30=5 03:00=6",
                "03:00=6 02:30=5 02:00=4 02:30=3 02:00=2 01:30=1",
                "01:30=1 02:00=2 02:00=4 02:30=3 02:30=5 03:00=6",
                "01:30=1 02:00=2 02:30=3 02:00=4 02:30=5 03:00=6 01:30=1 02:00=2 02:30=3 02:00=4 02:30=5 03:00=6"
            })
    void theRepeatedHourIsToldApartByOrder(String rows) {
        assertThat(parse(local("2026-10-25", rows))).isEqualTo(steps("2026-10-24T23:30Z", 30, 1, 2, 3, 4, 5, 6));
    }

    @Test
    void aFileMayEndOrBeginInTheRepeatedHour() {
        assertThat(parse(local("2026-10-25", "01:00=1 02:00=2"))).isEqualTo(steps("2026-10-24T23:00Z", 60, 1, 2));
        assertThat(parse(local("2026-10-25", "02:00=1 03:00=2"))).isEqualTo(steps("2026-10-25T01:00Z", 60, 1, 2));
    }

    @Test
    void localTimesThatCannotBePlacedAreRefused() {
        assertRefused(local("2026-10-25", "01:00=1 02:00=2 03:00=3"), "file:3:", "came twice", "+02:00 for the first");
        assertRefused(local("2026-10-25", "17:00=1 02:00=2 02:00=3 09:00=4"), "came twice");
        assertRefused(local("2026-03-29", "01:00=1 02:00=2 03:00=3"), "file:3:", "does not exist in Europe/Berlin");
    }
}
