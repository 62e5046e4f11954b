package energy.ballast.emulator;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Spelling;
import java.util.regex.Pattern;

/** Keeps simulated devices off the network. */
final class LoopbackHost {
    private static final Pattern SPELLING =
            Pattern.compile("(?i)localhost|\\[?::1]?|127(\\.(25[0-5]|(2[0-4]|1\\d|[1-9])?\\d)){3}");

    private LoopbackHost() {}

    /**
     * Judges by the spelling, so that no name server is asked.
     *
     * @throws BadInputException that starts with {@code owner}, if the host is any other
     */
    static String require(String host, String owner) {
        if (!SPELLING.matcher(host).matches()) {
            throw new BadInputException(owner + ": simulated devices listen on loopback only, but the host is "
                    + Spelling.quote(host) + "; use 127.0.0.1");
        }
        return host;
    }
}
