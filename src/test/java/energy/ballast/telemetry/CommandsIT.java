package energy.ballast.telemetry;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.Mosquitto;
import energy.ballast.MqttPeer;
import energy.ballast.Program;
import energy.ballast.config.MqttConfig;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.model.ManualTime;
import energy.ballast.model.OperatorCommand;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An operator with Mosquitto's own client. */
class CommandsIT implements CommandHandler {
    private final List<OperatorCommand> executed = new CopyOnWriteArrayList<>();
    private final List<Boolean> recorded = new CopyOnWriteArrayList<>();

    @Override
    public Optional<String> execute(OperatorCommand command) {
        executed.add(command);
        return Optional.empty();
    }

    @Override
    public void record(String request, boolean accepted, String answer) {
        recorded.add(accepted);
    }

    @Test
    void aCommandWithTheRetainFlagIsRefusedEvenByAGatewayThatIsListening(@TempDir Path folder) throws Exception {
        try (Mosquitto broker = new Mosquitto(folder);
                MqttPeer operator = new MqttPeer(broker.url())) {
            MqttConfig config = new MqttConfig(broker.url(), null, null, null, null, null, true, null);
            String publish = "mosquitto_pub -h 127.0.0.1 -p " + broker.port()
                    + " -q 1 -t ballast/evora/command -m {\"id\":\"a41\",\"command\":\"replan\"}";
            try (MqttLink link = MqttLink.forSite(config, "evora");
                    Telemetry telemetry = Telemetry.start(
                            link, config, Sites.of("evora", Sites.H02), new ManualTime(Sites.NOON), this)) {
                assertThat(link.awaitConnected(MqttPeer.PATIENCE)).isTrue();
                operator.catchUp(link);

                Program.run(folder, publish + " -r");
                assertThat(operator.last("ballast/evora/reply"))
                        .contains("\"id\":\"a41\",\"accepted\":false", "without the retain flag");
                assertThat(executed).isEmpty();

                Program.run(folder, publish);
                MqttPeer.eventually(
                        () -> assertThat(operator.last("ballast/evora/reply")).contains("\"accepted\":true"));
                assertThat(executed).containsExactly(new OperatorCommand.Replan());
                assertThat(recorded).containsExactly(false, true);
            }
        }
    }
}
