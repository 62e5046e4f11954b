package energy.ballast.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.config.SiteFile;
import energy.ballast.device.Timing;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.gateway.Gateway;
import energy.ballast.gateway.Pace;
import energy.ballast.model.ManualTime;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;

/** A gateway in a process of its own, for a test to kill. Each line of input is the time of a tick, and gets one line back. */
final class SteppedDaemon {
    private SteppedDaemon() {}

    public static void main(String[] args) throws Exception {
        BufferedReader times = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        ManualTime clock = new ManualTime(Instant.parse(args[1]));
        try (Gateway gateway = Gateway.start(
                SiteFile.read(Path.of(args[0])),
                Profiles.shipped(),
                new Pace(Timing.standard(clock), Duration.ofMinutes(2), true))) {
            for (String line = times.readLine(); line != null; line = times.readLine()) {
                clock.advance(Duration.between(clock.now(), Instant.parse(line)));
                gateway.step();
                System.out.println(
                        gateway.status().orElseThrow().homes().stream()
                                        .allMatch(home -> home.battery().setpointKw() != null)
                                ? "dispatching"
                                : "waiting");
            }
        }
    }
}
