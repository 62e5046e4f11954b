package energy.ballast.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import energy.ballast.model.TimeSource;
import energy.ballast.telemetry.CommandDesk;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Stands before the routes: takes logins and commands, and keeps a page beyond loopback from those without its password. */
final class Guard {
    private static final String COMMAND = "/command";
    private static final String LOGIN = "/page/login";

    private final @Nullable Door door;
    private final @Nullable CommandDesk desk;
    private final boolean loopback;

    Guard(StatusServer.@Nullable Actions actions, TimeSource time, boolean loopback) {
        door = actions == null ? null : new Door(actions.password(), time);
        desk = actions == null ? null : actions.desk();
        this.loopback = loopback;
    }

    /** The answer to a request that is not the routes' to answer. */
    Optional<Reply> intercept(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        boolean acts = COMMAND.equals(path) || LOGIN.equals(path);
        exchange.getResponseHeaders().set("Allow", acts ? "POST" : "GET, HEAD");
        if (!(acts ? List.of("POST") : List.of("GET", "HEAD")).contains(exchange.getRequestMethod())) {
            return Optional.of(Reply.refusal(405, acts ? "Send this by POST." : "This page is read-only."));
        }
        if (acts) {
            return Optional.of(act(exchange, LOGIN.equals(path)));
        }
        return door == null || loopback || Assets.has(path)
                ? Optional.empty()
                : Optional.of(door.check(exchange))
                        .filter(verdict -> verdict != Door.Verdict.RIGHT)
                        .map(verdict -> Reply.refusal(code(exchange, verdict), cause(verdict)));
    }

    private Reply act(HttpExchange exchange, boolean login) throws IOException {
        if (door == null || desk == null) {
            return Reply.refusal(403, "Actions are off until web.password is set.");
        }
        byte[] payload =
                login ? "login".getBytes(UTF_8) : exchange.getRequestBody().readNBytes(CommandDesk.MAX_BYTES + 1);
        if (Door.isForeign(exchange.getRequestHeaders())) {
            return Reply.refusal(403, "Another web site may not send this.");
        }
        Door.Verdict verdict = door.check(exchange);
        String from = exchange.getRemoteAddress().getAddress().getHostAddress();
        if (verdict == Door.Verdict.WRONG) {
            // Only these are recorded, since only these are slowed: the others could fill the disk.
            desk.refuse(payload, "a wrong password from " + from);
        }
        if (verdict != Door.Verdict.RIGHT) {
            return Reply.refusal(code(exchange, verdict), cause(verdict));
        }
        if (login) {
            door.admit(exchange);
            return Reply.json(200, json -> json.put("accepted", true));
        }
        CommandDesk.Answer answer = desk.serve(payload, "the page at " + from);
        return Reply.json(answer.accepted() ? 200 : 400, answer::write);
    }

    private static int code(HttpExchange exchange, Door.Verdict verdict) {
        // Not Basic, which a browser would remember and send for any page.
        exchange.getResponseHeaders().set("WWW-Authenticate", "Bearer");
        return verdict == Door.Verdict.TOO_SOON ? 429 : 401;
    }

    private static String cause(Door.Verdict verdict) {
        return verdict == Door.Verdict.MISSING
                ? "This needs the password."
                : verdict == Door.Verdict.WRONG
                        ? "That is not the password."
                        : "Too many wrong passwords. Wait a little, and try again.";
    }
}
