package energy.ballast.forecast;

import energy.ballast.model.Internal;
import energy.ballast.model.Quantiles;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Quantiles q10 to q90 for each step of a horizon. They never cross.
 *
 * @param netLoadKw the whole site's load less its PV, without batteries and water heaters
 * @param homes in the site's order
 */
public record Forecast(Quantiles netLoadKw, List<Home> homes) {
    public Forecast {
        homes = List.copyOf(homes);
    }

    /**
     * One home.
     *
     * @param pvKw null if the home has no PV
     * @param drawKw null if it has no water heater
     * @param defaultProfile whether any of the three had too little history to learn from
     */
    public record Home(
            String id,
            Quantiles loadKw,
            @Nullable Quantiles pvKw,
            @Nullable Quantiles drawKw,
            boolean defaultProfile) {
        /** Its load less its PV, which err independently. */
        @Internal
        public Quantiles netLoadKw() {
            Quantiles pv = pvKw;
            return pv == null
                    ? loadKw
                    : Deciles.toQuantiles(
                            loadKw.median().size(),
                            step -> Deciles.independentSum(
                                    Deciles.at(loadKw, step), Deciles.negated(Deciles.at(pv, step))));
        }
    }
}
