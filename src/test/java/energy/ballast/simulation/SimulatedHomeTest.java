package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.model.Battery;
import energy.ballast.model.PvCommand;
import energy.ballast.model.Site;
import energy.ballast.replay.SimulatedHome;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulatedHomeTest {
    private static final double NONE = Double.POSITIVE_INFINITY;

    /** The home uses 1 kW, and its battery has 5 kW. An empty limit is none. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            # what                                  |inverter|curtail|contract|output|export|lowest|highest|sun| PV|battery|grid
            no limit                                |        | false |        |      |      |      |       | 8 | 8 |  5    | -2
            an export limit leaves the battery fed  |        | true  |        |      |  0   |      |       | 8 | 6 |  5    |  0
            but only inside its window              |        | true  |        |      |  1   |      |   0   | 8 | 2 |  0    | -1
            an output limit starves it              |        | true  |        |  3   |      |      |       | 8 | 3 |  2    |  0
            the inverter keeps the contract         |        | false |   0    |      |      |      |       | 8 | 6 |  5    |  0
            unless that is the job of the gateway   |        | true  |   0    |      |      |      |       | 8 | 8 |  5    | -2
            a discharge displaces PV                |        | true  |        |      |  0   |  -1  |  -1   | 8 | 0 | -1    |  0
            a hybrid clips                          |   5    | false |        |      |      |      |   0   | 7 | 5 |  0    | -4
            unless the battery takes the rest       |   5    | false |        |      |      |      |   2   | 7 | 7 |  2    | -4
            PV and discharge share its rating       |   5    | false |        |      |      |  -4  |  -4   | 3 | 3 | -2    | -4
            its output leaves out what is stored    |   5    | true  |        | 0.5  |      |      |       | 4 | 4 | 3.5   | 0.5
            and bounds a discharge                  |   5    | true  |        | 0.5  |      |      |       | 0 | 0 | -0.5  | 0.5
            it charges from the grid to its rating  |   3    | false |        |      |      |  5   |       | 1 | 1 |  4    |  4
            """)
    void limitsHold(
            String what,
            Double inverterKw,
            boolean curtail,
            Double contractKw,
            Double outputKw,
            Double exportKw,
            Double lowestKw,
            Double highestKw,
            double sunKw,
            double pvKw,
            double batteryKw,
            double gridKw) {
        SimulatedHome home = new SimulatedHome(new Site.Home(
                "h01",
                8,
                null,
                true,
                Battery.paper(10, 5).withRules(new Battery.Rules(true, true, inverterKw, null)),
                null,
                new Site.Pv(curtail, inverterKw != null),
                new Site.Contract(null, NONE, or(contractKw, NONE))));
        home.limitPv(new PvCommand(or(outputKw, NONE), or(exportKw, NONE)));
        home.battery().confine(or(lowestKw, -NONE), or(highestKw, NONE));

        home.advance(0.1, 1, sunKw, 0);

        assertThat(new double[] {home.pvKw(), home.curtailedKw(), home.battery().powerKw(), home.gridKw()})
                .containsExactly(new double[] {pvKw, sunKw - pvKw, batteryKw, gridKw}, within(1e-9));
    }

    private static double or(Double value, double otherwise) {
        return value == null ? otherwise : value;
    }
}
