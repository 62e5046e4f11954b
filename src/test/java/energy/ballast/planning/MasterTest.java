package energy.ballast.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.model.Market;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import java.util.List;
import org.junit.jupiter.api.Test;

class MasterTest {
    /** A tank needs 1 kWh: free while the first step exports its 0.5 kWh, or at 0.07 in the second, against a fee of 0.2. */
    @Test
    void ojAlgosDualIsThePriceOfOneMoreKwh() {
        PlanningCase source = Cases.site(20, -0.5, null, Cases.tank(2, 3, 0, 0), 0, 0.07);
        PlanningCase feed =
                source.withMarket(new Market(source.market().price(), 20, 20, Series.of(0.2, 0), null, null));
        ExchangeCost site = Exchanges.site(feed, 0, 0);
        List<StoreModel> stores = Problem.of(source).stores();
        for (double firstPrice : new double[] {0, 1}) {
            List<DeviceGroup> blocks = DeviceGroup.of(stores, 1);
            Effort effort = new Effort(Planner.Options.DEFAULT);
            new Pricing(blocks, effort).addCheapest(new double[] {firstPrice, 0.5}, bound -> 0, 0);
            new Pricing(blocks, effort).addCheapest(new double[] {1 - firstPrice, 0.5}, bound -> 0, 0);
            double[] high = new double[site.hinges.size()];
            high[0] = 0.2;
            Master.Solution solution = new Master(site, blocks, new double[high.length], high).solve(effort);
            assertThat(site.prices(solution.multipliers)).containsExactly(new double[] {0.07, 0.07}, within(1e-9));
            assertThat(blocks.get(0).entries)
                    .hasSize(2)
                    .allSatisfy(entry -> assertThat(entry.weight).isCloseTo(0.5, within(1e-9)));
        }
    }
}
