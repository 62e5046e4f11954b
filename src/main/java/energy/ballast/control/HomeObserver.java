package energy.ballast.control;

import energy.ballast.model.Alarm;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Cycle;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.PvCommand;
import energy.ballast.model.Reading;
import energy.ballast.model.Site;
import energy.ballast.model.Tariff;
import energy.ballast.model.Usage;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Follows one home's meter and devices from tick to tick, and gives the rules their view of it. */
final class HomeObserver {
    private final Site site;
    private final Site.Home home;
    private final List<DeviceWatch> devices;
    private final UsageMeter usage;
    private final BaseLoad baseLoad = new BaseLoad();
    private final MeterWatch meterWatch = new MeterWatch();
    private HomeMemory memory;
    private Outcome.Commands last = new Outcome.Commands(null, null);

    HomeObserver(Site site, int index, HomeMemory memory) {
        this.site = site;
        this.memory = memory;
        home = site.homes().get(index);
        devices = DeviceWatch.of(site, home, index);
        usage = new UsageMeter(home.id());
    }

    /** Takes the readings that came {@code hours} after the last ones, and hands on the cycles and the use that they complete. */
    HomeView observe(Tick tick, Tick.Home input, double hours, Consumer<Cycle> cycles, Consumer<Usage> learnt) {
        if (tick.clockTrusted()) {
            Instant said = input.overrides().awayUntil();
            Instant until = said == null ? memory.awayUntil() : said;
            memory = memory.withAwayUntil(until != null && until.isAfter(tick.now()) ? until : null);
        }
        List<DeviceWatch.View> views = new ArrayList<>(devices.size());
        for (DeviceWatch device : devices) {
            views.add(device.observe(tick, input, hours, memory, learnt));
            memory = tick.clockTrusted() ? device.remember(memory, tick.now(), cycles) : memory;
        }
        Double gridKw = observeMeter(tick, input.meter(), hours);
        Production production = Production.of(
                home,
                site.exportLimitKw(home),
                input,
                last.pv() == null ? PvCommand.RELEASE : last.pv().command(),
                baseLoad.baseKw());
        return new HomeView(
                home, input, baseLoad.baseKw(), gridKw, production, meterWatch.signReversed(), memory, views);
    }

    /** Returns the meter's power, if it is fresh. */
    private @Nullable Double observeMeter(Tick tick, Reading.@Nullable OfMeter meter, double hours) {
        Double gridKw = meter == null ? null : meter.gridKw();
        DeviceWatch.Share shares = meter == null ? null : shares(meter.uptime());
        baseLoad.observe(gridKw, shares);
        meterWatch.age(hours);
        if (gridKw == null || shares == null || !isDriven(gridKw)) {
            meterWatch.interrupt();
        } else if (baseLoad.settled()) {
            meterWatch.observe(gridKw, shares.kw());
        }
        Tariff tariff = site.tariffOf(home);
        if (gridKw != null && tick.clockTrusted() && tariff != null && MeterCount.matters(tariff)) {
            memory = memory.withMetered(MeterCount.next(memory.metered(), gridKw, tariff, site.zone(), tick));
        }
        return gridKw;
    }

    /** A battery that regulates the meter moves against the load, which says nothing of the meter's sign. */
    private boolean isDriven(double gridKw) {
        BatteryCommand command =
                last.battery() == null ? BatteryCommand.RELEASE : last.battery().command();
        return command.lowestKw() == command.highestKw()
                || (command.forced() && Math.abs(gridKw) > BaseLoad.SETTLED_KW);
    }

    private DeviceWatch.@Nullable Share shares(Duration meterUptime) {
        DeviceWatch.Share sum = DeviceWatch.Share.NONE;
        for (DeviceWatch device : devices) {
            DeviceWatch.Share share = device.share(meterUptime);
            if (share == null) {
                return null;
            }
            sum = sum.plus(share);
        }
        return sum;
    }

    void decided(Outcome.Commands commands, Duration uptime) {
        last = commands;
        devices.forEach(device -> device.decided(commands, uptime));
    }

    /** The alarms that hold now; each is dated now. */
    void report(Instant now, Consumer<Alarm> alarms) {
        devices.forEach(device -> device.report(memory, now, alarms));
        if (meterWatch.signReversed()) {
            alarms.accept(new Alarm(
                    Alarm.Kind.SIGN_REVERSED,
                    home.id(),
                    Alarm.Device.METER,
                    "The meter falls when the battery's power rises: the sign is probably reversed. See invert_sign.",
                    now));
        }
    }

    UsageMeter usage() {
        return usage;
    }

    HomeMemory memory() {
        return memory;
    }
}
