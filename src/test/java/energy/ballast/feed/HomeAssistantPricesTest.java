package energy.ballast.feed;

import static energy.ballast.feed.Synthetic.steps;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import energy.ballast.format.BadInputException;
import energy.ballast.model.Timeline;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HomeAssistantPricesTest {
    private static final String START = "2026-02-09T23:00Z";

    /** Two quarter-hours, in place of ROWS. A row's A and B are its times, and P is its price. */
    private static Timeline parse(String document, String row, String prices, ReadOptions options) {
        List<String> values = List.of(prices.split(" ", -1));
        String rows = IntStream.range(0, values.size())
                .mapToObj(at -> row.replace("P", values.get(at))
                        .replace("A", "'2026-02-10T00:%02d:00+01:00'".formatted(15 * at))
                        .replace("B", "'2026-02-10T00:%02d:00+01:00'".formatted(15 * at + 15)))
                .collect(Collectors.joining(",", "[", "]"));
        return PriceFile.parse("topic", document.replace("ROWS", rows).replace('\'', '"'), options);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'SE3':ROWS}                                                      | {'start':A,'end':B,'price':P} | 250 -10
            {'SE4':[],'SE3':ROWS}                                             | {'start':A,'end':B,'price':P} | 250 -10
            {'prices':{'Our cabin':ROWS}}                                     | {'start_time':A,'price':P} | 0.25 -0.01
            {'raw_today':ROWS,'raw_tomorrow':[],'unit':'kWh'}                 | {'start':A,'end':B,'value':P} | 0.25 -0.01 null
            {'raw_today':[],'raw_tomorrow':ROWS,'unit':'kWh','price_in_cents':true} | {'start':A,'end':B,'value':P} | 25 -1
            {'raw_today':ROWS,'raw_tomorrow':null,'unit':'MWh'}               | {'hour':A,'price':P} | 250 -10
            {'state':'1','attributes':{'raw_today':ROWS,'unit_of_measurement':'øre/kWh'}} | {'hour':A,'price':P} | 25 -1
            {'data':ROWS}                                                     | {'start_time':A,'end_time':B,'price_per_kwh':P} | 0.25 -0.01
            ROWS                                                              | {'start_time':A,'end_time':B,'price_per_kwh':P} | 0.25 -0.01
            {'rates':ROWS}                                                    | {'start':A,'end':B,'value_inc_vat':P,'is_capped':false} | 0.25 -0.01
            """)
    void eachIntegrationsListGivesTheSamePrices(String document, String row, String prices) {
        assertThat(parse(document, row, prices, ReadOptions.of(null, "SE3"))).isEqualTo(steps(START, 15, 0.25, -0.01));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ROWS", "{'raw_today':ROWS}", "{'mine':ROWS}"})
    void aListWithoutAUnitNeedsItStated(String document) {
        String row = "{'start':A,'end':B,'price':P}";
        ReadOptions options = ReadOptions.of(null, null);
        assertThatThrownBy(() -> parse(document, row, "25", options))
                .hasMessageContainingAll("topic:1:", "[0].price: has no unit", "--price-unit", "site file");
        assertThat(parse(document, row, "25", options.orPriceUnit(PriceUnit.CENT)))
                .isEqualTo(steps(START, 15, 0.25));
    }

    @ParameterizedTest
    @ValueSource(strings = {"[]", "{'SE3':[]}", "{'data':[]}", "{'raw_today':[],'tomorrow_valid':false}"})
    void anUnpublishedDayHasNoPrices(String document) {
        assertThat(parse(document, "", "", ReadOptions.of(null, null))).isEqualTo(Timeline.EMPTY);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'SE4':ROWS}                  | {'start':A,'end':B,'price':P} | no prices for the zone 'SE3'
            {'rates':ROWS}                | {'start':A,'end':B,'cost':P}  | has no price
            {'data':ROWS,'unit':'Wh'}     | {'start':A,'end':B,'value':P} | 'Wh' is not a price per MWh or kWh
            {'price_00h':0.1}             | P                             | have no date
            """)
    void whatCannotBePlacedIsRefused(String document, String row, String cause) {
        assertThatThrownBy(() -> parse(document, row, "1", ReadOptions.of(null, "SE3")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }
}
