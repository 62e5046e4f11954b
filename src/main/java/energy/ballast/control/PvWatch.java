package energy.ballast.control;

import energy.ballast.model.HomeMemory;
import energy.ballast.model.PvCommand;
import energy.ballast.model.Site;
import energy.ballast.model.Usage;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Follows a home's PV inverter. Its power is part of the home's base load, so it has no share of the meter. */
final class PvWatch implements DeviceWatch {
    private final Site.Pv pv;
    private PvCommand last = PvCommand.RELEASE;
    private Duration settledAt = Duration.ZERO;

    /** The inverter at one tick, the limit that it was last given, and whether the readings have had time to show that limit. */
    record PvView(Site.Pv pv, @Nullable Double powerKw, PvCommand last, boolean settled) implements View {
        @Override
        public Draft draft(HomeContext home, List<Draft> earlier) {
            return new PvDraft(this, home, List.copyOf(earlier));
        }
    }

    PvWatch(Site.Pv pv) {
        this.pv = pv;
    }

    @Override
    public View observe(Tick tick, Tick.Home input, double hours, HomeMemory memory, Consumer<Usage> usage) {
        return new PvView(
                pv,
                input.pv() == null ? null : input.pv().pvKw(),
                last,
                tick.uptime().compareTo(settledAt) >= 0);
    }

    @Override
    public Share share(Duration meterUptime) {
        return Share.NONE;
    }

    @Override
    public void decided(Outcome.Commands commands, Duration uptime) {
        PvCommand command =
                commands.pv() == null ? PvCommand.RELEASE : commands.pv().command();
        settledAt = command.outputKw() == last.outputKw() ? settledAt : uptime.plus(RecentPowers.LAG);
        last = command;
    }
}
