package energy.ballast.device.modbus;

import energy.ballast.Program;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Debian's Modbus client, with wire addresses. */
public final class Mbpoll {
    private static final Pattern REGISTER = Pattern.compile("\\[(\\d+)]:\\s+(\\d+)");

    private Mbpoll() {}

    /** Holding registers by address. */
    public static Map<Integer, Integer> read(Path folder, String arguments) throws IOException, InterruptedException {
        return REGISTER.matcher(run(folder, arguments))
                .results()
                .collect(Collectors.toMap(
                        match -> Integer.parseInt(match.group(1)), match -> Integer.parseInt(match.group(2))));
    }

    public static String run(Path folder, String arguments) throws IOException, InterruptedException {
        return Program.run(folder, "mbpoll -0 -1 -o 10 " + arguments);
    }
}
