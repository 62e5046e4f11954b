package energy.ballast.device.mqtt;

import energy.ballast.config.HeaterDevice;
import energy.ballast.device.HeaterFault;
import energy.ballast.device.HeaterPort;
import energy.ballast.device.HeaterReports;
import energy.ballast.device.Payload;
import energy.ballast.device.Timing;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;

/** A thermostat on topics that the site file names. It cannot be asked, so it must report by itself. */
public final class GenericThermostatPort implements HeaterPort.Thermostat {
    private final HeaterDevice.MqttThermostat device;
    private final double ownSetpointC;
    private final HeaterReports reports;
    private final Requests requests;

    /** {@code ownSetpointC} is taken as the user's setpoint if the device has no topic that reports it. */
    public GenericThermostatPort(
            HeaterDevice.MqttThermostat device,
            double ownSetpointC,
            MqttLink link,
            HeaterReports reports,
            Timing timing) {
        this.device = device;
        this.ownSetpointC = ownSetpointC;
        this.reports = reports;
        requests = new Requests(link, timing.ioTimeout());
        HeaterDevice.TopicField power = device.power();
        if (power != null) {
            requests.listen(power, value -> reports.power(value.number()));
        }
        requests.listen(device.temperature(), value -> reports.temperature(value.number()));
        HeaterDevice.TopicField setpoint = device.setpoint();
        if (setpoint != null) {
            // A setting, unlike a measurement, stays true while it is retained. It confirms no command, though.
            link.subscribe(
                    setpoint.topic(),
                    message -> Requests.field(Payload.of(message.payload()), setpoint)
                            .ifPresent(value -> {
                                reports.setpoint(value.number());
                                if (!message.retained()) {
                                    requests.offer(value);
                                }
                            }));
        }
    }

    @Override
    public CompletableFuture<?> refresh() {
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public CompletableFuture<Double> readSetpoint() {
        HeaterDevice.TopicField source = device.setpoint();
        if (source == null) {
            return CompletableFuture.completedFuture(ownSetpointC);
        }
        Double reported = reports.setpointC();
        return reported != null
                ? CompletableFuture.completedFuture(reported)
                : CompletableFuture.failedFuture(
                        HeaterFault.unreachable("it has not reported its own setpoint on " + source.topic()));
    }

    @Override
    public CompletableFuture<?> writeSetpoint(double celsius) {
        String topic = device.command().topic();
        String command = Setpoints.command(device.command().field(), celsius);
        // Some devices report only a change, so a setpoint that is there already may get no answer.
        return device.setpoint() == null || Objects.equals(reports.setpointC(), celsius)
                ? requests.tell(topic, command)
                : requests.askUntil(topic, command, reported -> Setpoints.confirms(reported, celsius));
    }
}
