package energy.ballast.device.coap;

import energy.ballast.config.HeaterDevice;
import energy.ballast.device.HeaterFault;
import energy.ballast.device.HeaterPort;
import energy.ballast.device.HeaterReports;
import energy.ballast.device.Timing;
import energy.ballast.format.Range;
import energy.ballast.model.TimeSource;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A thermostat with IPSO resources. Its temperature and setpoint are needed; its power and its element's state are not. */
public final class CoapPort implements HeaterPort.Thermostat {
    private static final Locator.Id TEMPERATURE = new Locator.Id(3303, 5700);
    private static final Locator.Id SETPOINT = new Locator.Id(3308, 5900);
    private static final Locator.Id ACTIVE_POWER = new Locator.Id(3305, 5800);
    private static final Locator.Id POWER = new Locator.Id(3328, 5700);
    private static final Locator.Id ELEMENT = new Locator.Id(3306, 5850);
    /** How often to see whether something else has changed the setpoint. */
    private static final Duration SETPOINT_INTERVAL = Duration.ofMinutes(5);

    private final TimeSource clock;
    private final IpsoResource temperature;
    private final IpsoResource setpoint;
    private final IpsoResource power;
    private final IpsoResource element;
    /** Null until the setpoint is first needed, so a device that is only monitored need not have one. */
    private volatile @Nullable Duration setpointReadAt;

    public CoapPort(HeaterDevice.Coap device, CoapEndpoints endpoints, HeaterReports reports, Timing timing) {
        clock = timing.clock();
        CoapPeer peer = new CoapPeer(device, endpoints, timing.ioTimeout());
        String prefix = device.pathPrefix();
        HeaterDevice.Resources paths = device.resources();
        RecordAge temperatureAge = new RecordAge(clock, device.maxAge());
        RecordAge powerAge = new RecordAge(clock, device.maxAge());
        temperature = new IpsoResource(
                new Locator(peer, prefix, paths.temperature(), List.of(TEMPERATURE)), clock, (celsius, time) -> {
                    if (temperatureAge.tooOld(time)) {
                        reports.gap("its temperature was measured too long ago");
                    } else {
                        reports.temperature(celsius);
                    }
                });
        setpoint = new IpsoResource(
                new Locator(peer, prefix, paths.setpoint(), List.of(SETPOINT)),
                clock,
                (celsius, time) -> reports.setpoint(celsius));
        power = new IpsoResource(
                new Locator(peer, prefix, paths.power(), List.of(ACTIVE_POWER, POWER)),
                clock,
                (watts, time) -> reports.power(powerAge.tooOld(time) ? null : watts));
        // On some devices "on" means only that the element may heat, so "off" alone says what it does.
        element = new IpsoResource(
                new Locator(peer, prefix, null, List.of(ELEMENT)),
                clock,
                (value, time) -> reports.relay(Objects.equals(value, 0.0) ? Boolean.FALSE : null));
    }

    @Override
    public CompletableFuture<?> refresh() {
        return temperature
                .follow()
                .thenCompose(read -> power.followIfPresent())
                .thenCompose(
                        read -> power.isFound() ? CompletableFuture.completedFuture(null) : element.followIfPresent())
                .thenCompose(read -> checkSetpoint());
    }

    private CompletableFuture<Void> checkSetpoint() {
        Duration last = setpointReadAt;
        return last == null || clock.uptime().minus(last).compareTo(SETPOINT_INTERVAL) < 0
                ? CompletableFuture.completedFuture(null)
                : readSetpoint().handle((celsius, failure) -> null);
    }

    @Override
    public CompletableFuture<Double> readSetpoint() {
        setpointReadAt = clock.uptime();
        return setpoint.read().thenApply(celsius -> {
            if (HeaterReports.plausibleC(celsius) == null) {
                throw HeaterFault.refused("its setpoint of " + Range.show(celsius) + " °C is not credible");
            }
            return celsius;
        });
    }

    /** Reads back, because a device may accept a value and then clamp or ignore it. */
    @Override
    public CompletableFuture<?> writeSetpoint(double celsius) {
        return setpoint.write(celsius).thenCompose(written -> readSetpoint()).thenAccept(held -> {
            if (Math.abs(held - celsius) > ROUNDING_C) {
                throw HeaterFault.refused(
                        "it was set to " + Range.show(celsius) + " °C, but holds " + Range.show(held) + " °C");
            }
        });
    }
}
