package energy.ballast.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import energy.ballast.config.Secret;
import energy.ballast.model.TimeSource;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Says who may see the page and who may act. A browser shows the password once and gets a cookie; a script sends it each time. Thread-safe. */
final class Door {
    private static final int FREE_GUESSES = 3;
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(5);
    private static final Duration REMEMBERED = Duration.ofDays(30);

    /** Further addresses count as one, so that changing address does not help a guesser. */
    private static final int MOST_ADDRESSES = 32;

    enum Verdict {
        RIGHT,
        MISSING,
        WRONG,
        TOO_SOON
    }

    private record Guesses(int wrong, Duration nextAt) {}

    private final byte[] password;
    private final TimeSource time;
    private final String session;
    private final Map<String, Guesses> guesses = new HashMap<>();

    Door(Secret password, TimeSource time) {
        this.password = password.reveal().getBytes(UTF_8);
        this.time = time;
        byte[] random = new byte[24];
        new SecureRandom().nextBytes(random);
        session = HexFormat.of().formatHex(random);
    }

    Verdict check(HttpExchange exchange) {
        String authorization = exchange.getRequestHeaders().getFirst("Authorization");
        if (authorization != null) {
            return guess(
                    offered(authorization),
                    exchange.getRemoteAddress().getAddress().getHostAddress());
        }
        byte[] expected = (cookieName(exchange) + "=" + session).getBytes(UTF_8);
        return exchange.getRequestHeaders().getOrDefault("Cookie", List.of()).stream()
                        .flatMap(header -> Arrays.stream(header.split(";", -1)))
                        .anyMatch(cookie ->
                                MessageDigest.isEqual(expected, cookie.strip().getBytes(UTF_8)))
                ? Verdict.RIGHT
                : Verdict.MISSING;
    }

    /** Lets a browser in until the daemon stops. */
    void admit(HttpExchange exchange) {
        exchange.getResponseHeaders()
                .set(
                        "Set-Cookie",
                        cookieName(exchange) + "=" + session + "; Path=/; HttpOnly; SameSite=Strict; Max-Age="
                                + REMEMBERED.toSeconds());
    }

    /** Cookies know no ports, and a machine may run several daemons. */
    private static String cookieName(HttpExchange exchange) {
        return "ballast-" + exchange.getLocalAddress().getPort();
    }

    /** Whether a browser sent the request for a page that is not ours. Other programs send neither header. */
    static boolean isForeign(Headers headers) {
        String site = headers.getFirst("Sec-Fetch-Site");
        String origin = headers.getFirst("Origin");
        if (site != null) {
            return !site.equals("same-origin");
        }
        return origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(headers.getFirst("Host"));
    }

    private synchronized Verdict guess(byte[] offered, String address) {
        Duration now = time.uptime();
        guesses.values()
                .removeIf(
                        old -> old.nextAt().plus(LONGEST_WAIT.multipliedBy(12)).compareTo(now) < 0);
        String key = guesses.containsKey(address) || guesses.size() < MOST_ADDRESSES ? address : "";
        Guesses before = guesses.getOrDefault(key, new Guesses(0, now));
        if (now.compareTo(before.nextAt()) < 0) {
            return Verdict.TOO_SOON;
        }
        if (MessageDigest.isEqual(offered, password)) {
            return Verdict.RIGHT;
        }
        int wrong = before.wrong() + 1;
        long seconds =
                wrong < FREE_GUESSES ? 0 : Math.min(LONGEST_WAIT.toSeconds(), 2L << Math.min(20, wrong - FREE_GUESSES));
        guesses.put(key, new Guesses(wrong, now.plusSeconds(seconds)));
        return Verdict.WRONG;
    }

    /** A bearer token, or the password of basic authentication under any user name. */
    private static byte[] offered(String authorization) {
        String[] words = authorization.strip().split(" +", 2);
        String value = words[words.length - 1];
        if (!words[0].equalsIgnoreCase("Basic")) {
            return value.getBytes(StandardCharsets.ISO_8859_1);
        }
        try {
            String pair = new String(Base64.getDecoder().decode(value), UTF_8);
            return pair.substring(pair.indexOf(':') + 1).getBytes(UTF_8);
        } catch (IllegalArgumentException e) {
            return new byte[0];
        }
    }
}
