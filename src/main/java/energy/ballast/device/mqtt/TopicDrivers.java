package energy.ballast.device.mqtt;

import energy.ballast.config.MqttBattery;
import energy.ballast.config.MqttMeter;
import energy.ballast.device.Actuator;
import energy.ballast.device.AsyncLedger;
import energy.ballast.device.Ledger;
import energy.ballast.device.Plausible;
import energy.ballast.device.Sensor;
import energy.ballast.device.Timing;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Internal;
import energy.ballast.model.Reading;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Makes the drivers of meters, PV and batteries on one broker. They contact nothing until they are asked to. */
@Internal
public final class TopicDrivers {
    /** Its thread ends when idle. */
    private static final Executor LEDGER_WORKER =
            new ThreadPoolExecutor(0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), work -> {
                Thread thread = new Thread(work, "battery-ledger");
                thread.setDaemon(true);
                return thread;
            });

    private TopicDrivers() {}

    public static Sensor<Reading.OfMeter> meter(MqttMeter device, MqttLink link, Timing timing) {
        return new TopicMeter<>(
                device,
                link,
                timing,
                (uptime, watts) -> new Reading.OfMeter(uptime, Plausible.gridKw(watts, false), null));
    }

    public static Sensor<Reading.OfPv> pv(MqttMeter device, MqttLink link, Timing timing) {
        return new TopicMeter<>(
                device, link, timing, (uptime, watts) -> new Reading.OfPv(uptime, Plausible.pvKw(watts)));
    }

    public static Actuator<Reading.OfBattery, BatteryCommand> battery(
            MqttBattery device, Battery ratings, Ledger ledger, MqttLink link, Timing timing) {
        return new TopicBattery(device, ratings, new AsyncLedger(ledger, LEDGER_WORKER), link, timing);
    }
}
