package energy.ballast.cli;

import energy.ballast.config.ModbusDevice;
import energy.ballast.device.modbus.Probe;
import energy.ballast.device.modbus.Profile;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.format.Spelling;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Says what answers at a Modbus address. */
@Command(
        name = "probe",
        description = "Says what answers at a Modbus address, and prints a block for the site file. It only reads.")
final class ProbeCommand implements Callable<Integer> {
    private static final Pattern ADDRESS =
            Pattern.compile("(?:(\\w[\\w.-]{0,252})|\\[([\\p{XDigit}:.]{2,45}(?:%\\w+)?)])(?::(\\d{1,5}))?");
    private static final int USUAL_PORT = 502;
    private static final int USUAL_BAUD = 9600;

    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "HOST:PORT",
            description = "The device, or a serial port such as /dev/ttyUSB0. The port is 502 unless given.")
    private String address;

    @Option(names = "--unit", paramLabel = "N", description = "The unit id. By default the usual ones are tried.")
    private @Nullable Integer unit;

    @Option(names = "--json", description = "Prints JSON instead.")
    private boolean json;

    @Option(names = "--driver", paramLabel = "NAME", description = "Reads through this profile only.")
    private @Nullable String driver;

    @Option(names = "--profiles-dir", paramLabel = "DIR", description = "A folder of your own profiles.")
    private @Nullable Path profilesDir;

    @Option(
            names = "--base-address",
            paramLabel = "N",
            description = "Where the SunSpec map begins, if not at 40000, 0 or 50000.")
    private @Nullable Integer baseAddress;

    @Option(
            names = "--baud",
            paramLabel = "N",
            description = "A serial line's speed. By default the driver's, or 9600.")
    private @Nullable Integer baud;

    @Option(names = "--parity", description = "A serial line's parity: none (the default), even or odd.")
    private ModbusDevice.Parity parity = ModbusDevice.Parity.NONE;

    @Option(names = "--stop-bits", paramLabel = "N", description = "A serial line's stop bits: 1 (the default) or 2.")
    private int stopBits = 1;

    @Override
    public Integer call() throws IOException {
        requireWithin("--unit", unit, 0, 255);
        requireWithin("--base-address", baseAddress, 0, 65533);
        requireWithin("--baud", baud, 300, 1_000_000);
        requireWithin("--stop-bits", stopBits, 1, 2);
        Profiles profiles = Profiles.load(profilesDir);
        ModbusDevice.Link link =
                link(driver == null ? null : profiles.named(driver).connection());
        ProbeReport report =
                new ProbeReport(profiles, link, baseAddress, new Probe(profiles, link, baseAddress, driver).run(unit));
        if (json) {
            report.printJson(spec.commandLine().getOut());
        } else {
            report.print(spec.commandLine().getOut());
        }
        return 0;
    }

    private ModbusDevice.Link link(Profile.@Nullable Connection usual) {
        if (address.matches("/\\P{Cc}+")) {
            return new ModbusDevice.Serial(
                    address, baud != null ? baud : usual != null ? usual.baud() : USUAL_BAUD, parity, stopBits);
        }
        Matcher parts = ADDRESS.matcher(address);
        if (!parts.matches()) {
            throw new ParameterException(
                    spec.commandLine(),
                    Spelling.quote(address)
                            + " is not an address; give HOST:PORT, [IPv6]:PORT or a serial port such as /dev/ttyUSB0");
        }
        int port =
                parts.group(3) != null ? Integer.parseInt(parts.group(3)) : usual != null ? usual.port() : USUAL_PORT;
        requireWithin("the port", port, 1, 65535);
        return new ModbusDevice.Tcp(Objects.requireNonNullElse(parts.group(1), parts.group(2)), port);
    }

    private void requireWithin(String what, @Nullable Integer value, int min, int max) {
        if (value != null && (value < min || value > max)) {
            throw new ParameterException(
                    spec.commandLine(), what + " must be from " + min + " to " + max + ", not " + value);
        }
    }
}
