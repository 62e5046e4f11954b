package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.MqttPeer;
import energy.ballast.config.Endpoint;
import energy.ballast.config.HomeDevices;
import energy.ballast.config.ModbusDevice;
import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.model.Ageing;
import energy.ballast.model.Battery;
import energy.ballast.model.History;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Quotes;
import energy.ballast.model.Rainflow;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import energy.ballast.replay.SimulatedBattery;
import energy.ballast.replay.SimulatedHome;
import energy.ballast.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One synthetic home under the real gateway, with a battery of 10 kWh and 5 kW behind a SunSpec inverter that regulates itself.
 * Its habits are its last two weeks, and what a test changes in them is a surprise. Times are hours of 10 June, in UTC.
 */
final class Household implements Surroundings, AutoCloseable {
    static final Instant MIDNIGHT = Instant.parse("2026-06-10T00:00:00Z");

    DoubleUnaryOperator loadKw = hour -> 0.4;
    DoubleUnaryOperator sunKw = hour -> 0;
    DoubleUnaryOperator tapKw = hour -> 0;
    double heatedKwh;
    double importKwh;
    double exportKwh;
    double curtailedKwh;
    double gridChargedKwh;
    double batteryExportKwh;
    double bill;
    double peakKw;

    private final Path dir;
    private SiteRig rig;
    private Site site;
    private Quotes quotes = Quotes.of(Timeline.EMPTY);
    private Rainflow rainflow;
    private double quarterKwh;
    private boolean learnt = true;

    Household(Path dir) {
        this.dir = dir;
    }

    /** A clear day's sun, from 06:00 to 18:00. */
    static DoubleUnaryOperator clearDay(double peakKw) {
        return hour -> peakKw * Math.max(0, Math.sin(Math.PI * (hour - 6) / 12));
    }

    /** The site file, with more keys for the home and for its battery, each followed by a comma. */
    static String siteFile(String tariff, String home, String battery) {
        return """
                site: {timezone: UTC, latitude: 45, longitude: 0}
                tariff: %s
                homes:
                  - {%s id: h, battery: {%s capacity_kwh: 10, charge_kw: 5, discharge_kw: 5}}
                """.formatted(tariff, home, battery);
    }

    /** Starts the gateway with the habits as they stand, and waits for its first plan. {@code spot} is by hour, or null for none. */
    void start(String siteFile, double hour, double socPercent, @Nullable DoubleUnaryOperator spot)
            throws IOException, InterruptedException {
        SiteConfig config = SiteFile.parse(siteFile, dir.resolve("site.yaml"));
        site = config.site();
        try (Store store = Store.open(dir)) {
            store.importAll(
                    learnt ? history(site, MIDNIGHT.minus(Duration.ofDays(14)), at(hour)) : History.EMPTY,
                    Timeline.EMPTY,
                    Weather.NONE);
        }
        rig = new SiteRig(
                dir,
                site,
                config.planning(),
                at(hour),
                this,
                usual -> asWritten(config.devices().get(0), usual));
        if (spot != null) {
            TimeGrid hours = new TimeGrid(MIDNIGHT.minus(Duration.ofDays(8)), 60, 24 * 11);
            quotes = Quotes.of(
                    Timeline.of(hours, Series.generate(hours.steps(), step -> spot.applyAsDouble(step % 24))));
            rig.publishPrices(quotes.spot());
        } else {
            rig.withoutPriceSource();
        }
        rainflow = new Rainflow(Ageing.paper(0));
        if (battery() != null) {
            charge(socPercent);
        }
        rig.start();
        rig.gateway.step();
    }

    /** The devices that the site file names, moved to the rig's port, and the rig's usual ones for the rest. */
    private static HomeDevices asWritten(HomeDevices written, HomeDevices usual) {
        UnaryOperator<Endpoint> moved = at -> at instanceof ModbusDevice device
                ? new ModbusDevice(
                        device.driver(), usual.meter().link(), device.unit(), null, false, false, SiteRig.MAX_AGE)
                : at;
        return new HomeDevices(
                usual.home(),
                written.gridMeter() == null ? usual.gridMeter() : moved.apply(written.gridMeter()),
                written.batteries().isEmpty()
                        ? usual.batteries()
                        : written.batteries().stream()
                                .map(one -> new HomeDevices.Inverter(moved.apply(one.at()), one.ratings()))
                                .toList(),
                usual.waterHeater(),
                written.pv() == null ? usual.pv() : moved.apply(written.pv()));
    }

    private void charge(double socPercent) {
        Battery ratings = battery().ratings();
        double movedKw =
                ratings.terminalKw((ratings.storedKwh(socPercent) - battery().storedKwh()) / 10);
        battery().confine(movedKw, movedKw);
        battery().advance(10, 0);
        battery().release();
        rainflow = new Rainflow(ratings.ageing());
        rainflow.add(socPercent / 100);
    }

    Household withoutHistory() {
        learnt = false;
        return this;
    }

    static Instant at(double hour) {
        return MIDNIGHT.plusSeconds(Math.round(3600 * hour));
    }

    void runUntil(double hour) throws InterruptedException {
        runUntil(hour, () -> {});
    }

    /** Runs the home and adds up what its meter saw, calling {@code check} after each tick. */
    void runUntil(double hour, Runnable check) throws InterruptedException {
        while (rig.clock.now().isBefore(at(hour))) {
            Instant from = rig.clock.now();
            rig.step();
            double hours = rig.tick.toSeconds() / 3600.0;
            double gridKwh = hours * home().gridKw();
            double batteryKwh = battery() == null ? 0 : hours * battery().powerKw();
            heatedKwh += home().tank() == null ? 0 : hours * home().tank().powerKw();
            importKwh += Math.max(0, gridKwh);
            exportKwh += Math.max(0, -gridKwh);
            curtailedKwh += hours * home().curtailedKw();
            gridChargedKwh += Math.max(0, Math.min(gridKwh, batteryKwh));
            batteryExportKwh += Math.max(0, Math.min(-gridKwh, -batteryKwh));
            bill += site.tariffOf(site.homes().get(0))
                    .at(from, site.zone(), quotes)
                    .map(price -> price.cost(gridKwh))
                    .orElse(0.0);
            rainflow.add(battery() == null ? 0 : battery().socPercent() / 100);
            quarterKwh += Math.max(0, gridKwh);
            if (rig.clock.now().getEpochSecond() % 900 == 0) {
                peakKw = Math.max(peakKw, 4 * quarterKwh);
                quarterKwh = 0;
            }
            check.run();
        }
    }

    /** Sends an operator's command, written with single quotes, and waits until it is accepted. */
    void command(String json) throws InterruptedException {
        try (MqttPeer operator = new MqttPeer(rig.broker.url())) {
            // A command that comes before the gateway has subscribed is lost, and each of these can be repeated.
            MqttPeer.eventually(() -> {
                if (operator.heard("ballast/home/reply").isEmpty()) {
                    operator.say("ballast/home/command", json.replace('\'', '"'));
                }
                assertThat(operator.heard("ballast/home/reply")).anyMatch(reply -> reply.contains("\"accepted\":true"));
            });
        }
    }

    SiteRig rig() {
        return rig;
    }

    SimulatedHome home() {
        return rig.homes.homes().get(0);
    }

    SimulatedBattery battery() {
        return rig.battery(0);
    }

    HomeStatus.BatteryStatus status() {
        return rig.status(0).battery();
    }

    double wear() {
        return rainflow.cost();
    }

    @Override
    public Demand demand(Site.Home home, Instant time) {
        double hour = Math.floorMod(time.getEpochSecond(), 86_400) / 3600.0;
        return new Demand(loadKw.applyAsDouble(hour), sunKw.applyAsDouble(hour), tapKw.applyAsDouble(hour));
    }

    @Override
    public double tapKw(Site.Home home, Instant time) {
        return demand(home, time).hotWaterKw();
    }

    @Override
    public Timeline prices(Instant from, Instant to) {
        return quotes.spot().since(from).before(to);
    }

    /** Each hour has the mean of its minutes. */
    @Override
    public History history(Site site, Instant from, Instant to) {
        TimeGrid hours = TimeGrid.between(from, to.truncatedTo(ChronoUnit.HOURS), 60);
        Function<DoubleUnaryOperator, Timeline> past = habit -> Timeline.of(
                hours,
                Series.generate(
                        hours.steps(),
                        step -> Series.generate(60, minute -> habit.applyAsDouble(step % 24 + (minute + 0.5) / 60))
                                .mean()));
        return new History(Map.of(
                site.homes().get(0).id(), new History.Home(past.apply(loadKw), past.apply(sunKw), past.apply(tapKw))));
    }

    @Override
    public void close() throws IOException {
        if (rig != null) {
            rig.close();
        }
    }
}
