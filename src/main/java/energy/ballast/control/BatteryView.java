package energy.ballast.control;

import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Decision;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Series;
import energy.ballast.policy.Choice;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A battery at one tick.
 *
 * @param socPercent null unless it is fresh and plausible
 * @param socAge how long the battery may have moved since that reading
 * @param shortfallKw how far it has stayed above its command
 * @param keepsFloor whether the inverter stops at the bottom of the band by itself
 * @param last what was decided at the tick before
 */
record BatteryView(
        Battery battery,
        @Nullable Double socPercent,
        Duration socAge,
        @Nullable Double powerKw,
        double shortfallKw,
        boolean signSuspect,
        boolean keepsFloor,
        @Nullable Decision<BatteryCommand> last)
        implements DeviceWatch.View {
    /** Batteries take less than they are offered above this. */
    static final double TAPER_PERCENT = 90;

    @Override
    public Draft draft(HomeContext home, List<Draft> earlier) {
        return new BatteryDraft(this, home, home.exchangeKw(Draft.Guess.LIKELY, earlier));
    }

    @Override
    public boolean absorbsSurplus() {
        return socPercent != null
                && socPercent < TAPER_PERCENT
                && powerKw != null
                && powerKw < Math.min(battery.chargeKw(), lastCommand().highestKw()) - 2 * Production.NEAR_KW;
    }

    @Override
    public @Nullable Double priceOfMore(HomeContext home, double moreKw, double netKw, double pvKw) {
        HomeContext.Outlook outlook = home.outlook();
        return socPercent == null || outlook == null
                ? null
                : choice(home, outlook).priceOfMore(moreKw, netKw, pvKw);
    }

    /** Its moves from its present level, which its open loops of wear have a say in. */
    Choice choice(HomeContext home, HomeContext.Outlook outlook) {
        HomeMemory memory = home.view().memory();
        Series swings = memory.swingsPercent();
        double nowPercent = Objects.requireNonNull(socPercent);
        double turnPercent = memory.turn() == null ? nowPercent : memory.turn().socPercent();
        Series levelsKwh = Series.generate(
                swings.size() + 2,
                index -> battery.storedKwh(
                        index < swings.size() ? swings.get(index) : index == swings.size() ? turnPercent : nowPercent));
        return outlook.policy().choice(home.tick().now(), home.tick().hours(), levelsKwh, outlook.terms());
    }

    BatteryCommand lastCommand() {
        return last == null ? BatteryCommand.RELEASE : last.command();
    }

    double storedKwh() {
        return battery.storedKwh(Objects.requireNonNull(socPercent));
    }
}
