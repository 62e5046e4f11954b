package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.Loopback;
import energy.ballast.Mosquitto;
import energy.ballast.MqttPeer;
import energy.ballast.Program;
import energy.ballast.config.HeaterDevice;
import energy.ballast.config.Secret;
import energy.ballast.device.Actuator;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.Reading;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The simulated heaters through Mosquitto, and as Debian's own clients see them. */
class HeaterToolsIT {
    @TempDir
    Path folder;

    @Test
    void everyMakeWorksThroughMosquittoAndAgainAfterItsRestart() throws Exception {
        try (Mosquitto broker = new Mosquitto(folder);
                HeaterRig rig = new HeaterRig(broker.url(), MqttPeer.PATIENCE, SimulatedHeatersTest.everyMake())) {
            EnumSet.allOf(SimulatedHeatersTest.Make.class)
                    .forEach(make -> SimulatedHeatersTest.holdBackAndRecover(rig, make));
            Actuator<Reading.OfHeater, HeaterCommand> tasmota = rig.driver(0);

            broker.stop();
            MqttPeer.eventually(() -> assertThat(rig.link.connected()).isFalse());
            assertThat(tasmota.apply(new HeaterCommand.Relay(false)).join()).isFalse();
            assertThat(tasmota.writeFault()).contains("the broker is unreachable");

            broker.resume();
            assertThat(broker.firstMessage("tele/tank/LWT")).isEqualTo("Online");
            assertThat(broker.firstMessage("ballast/+/status")).isEqualTo("online");
            assertThat(tasmota.apply(new HeaterCommand.Relay(false)).join()).isTrue();
            assertThat(rig.tank(0).supplied()).isFalse();
        }
    }

    @Test
    void libcoapsClientDiscoversReadsAndSetsTheThermostat() throws Exception {
        List<HeaterDevice> devices = SimulatedHeatersTest.everyMake();
        URI plain = ((HeaterDevice.Coap) devices.get(SimulatedHeatersTest.Make.COAP.home())).url();
        URI secure = URI.create("coaps://127.0.0.1:" + Loopback.freeUdpPort());
        HeaterDevice.PreSharedKey key = new HeaterDevice.PreSharedKey("installer", new Secret("open-sesame"));
        try (Mosquitto broker = new Mosquitto(folder);
                HeaterRig rig = new HeaterRig(
                        broker.url(),
                        MqttPeer.PATIENCE,
                        List.of(
                                new HeaterDevice.Coap(plain, null, HeaterRig.MAX_AGE),
                                new HeaterDevice.Coap(secure, key, HeaterRig.MAX_AGE)))) {
            assertThat(coap(plain + "/.well-known/core"))
                    .contains("</3303/0/5700>", "</3308/0/5900>", "</3305/0/5800>", "obs");
            assertThat(coap(plain + "/3303/0/5700")).isEqualTo("60");
            assertThat(coap("-A 110 " + plain + "/3303/0/5700"))
                    .isEqualTo("[{\"bn\":\"/3303/0/\",\"n\":\"5700\",\"u\":\"Cel\",\"v\":60.0}]");
            assertThat(coap("-u installer -k open-sesame " + secure + "/3308/0/5900"))
                    .isEqualTo("60");

            coap("-m put -e 52.5 " + plain + "/3308/0/5900");
            assertThat(rig.tank(0).setpointC()).isEqualTo(52.5);
            assertThat(coap("-m put -e warm " + plain + "/3308/0/5900")).startsWith("4.00");
        }
    }

    private String coap(String arguments) throws IOException, InterruptedException {
        return Program.run(folder, "coap-client-openssl -a 127.0.0.1 " + arguments)
                .strip();
    }
}
