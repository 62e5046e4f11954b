package energy.ballast.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import energy.ballast.format.Json;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** One answer. With a {@code fileName}, a browser saves it instead of showing it. */
record Reply(int code, String type, Body body, @Nullable String fileName) {
    /** Text that is sent as it is written, since the case of a large site runs to many megabytes. */
    interface Body {
        void writeTo(Writer out) throws IOException;

        static Body of(String text) {
            return out -> out.write(text);
        }
    }

    private static final int NO_BODY = -1;
    private static final int ANY_LENGTH = 0;
    private static final String JSON = "application/json";
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    static Reply ok(String type, String body) {
        return new Reply(200, type, Body.of(body), null);
    }

    static Reply json(int code, Consumer<Json> fields) {
        return new Reply(code, JSON, Body.of(Json.text(fields) + "\n"), null);
    }

    static Reply download(String fileName, Body json) {
        return new Reply(200, JSON, json, fileName.replaceAll("[^A-Za-z0-9._-]", "_"));
    }

    static Reply refusal(int code, String why) {
        return new Reply(code, "text/plain; charset=utf-8", Body.of(why + "\n"), null);
    }

    void send(HttpExchange exchange) throws IOException {
        Headers headers = exchange.getResponseHeaders();
        headers.set("Content-Type", type);
        headers.set("Content-Security-Policy", POLICY);
        headers.set("X-Content-Type-Options", "nosniff");
        headers.set("Cross-Origin-Resource-Policy", "same-origin");
        headers.set("Cache-Control", "no-store");

        if (fileName != null) {
            headers.set("Content-Disposition", "attachment; filename=\"" + fileName + "\"");
        }
        boolean gzip = acceptsGzip(exchange);
        if (gzip) {
            headers.set("Content-Encoding", "gzip");
        }
        boolean head = exchange.getRequestMethod().equals("HEAD");
        exchange.sendResponseHeaders(code, head ? NO_BODY : ANY_LENGTH);
        if (!head) {
            OutputStream bytes = exchange.getResponseBody();
            try (Writer out =
                    new BufferedWriter(new OutputStreamWriter(gzip ? new GZIPOutputStream(bytes) : bytes, UTF_8))) {
                body.writeTo(out);
            }
        }
    }

    private static boolean acceptsGzip(HttpExchange exchange) {
        String accepted = exchange.getRequestHeaders().getFirst("Accept-Encoding");
        return accepted != null
                && Arrays.stream(accepted.split(",", -1)).map(String::strip).anyMatch("gzip"::equals);
    }
}
