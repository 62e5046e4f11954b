package energy.ballast.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import energy.ballast.format.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** One answer. With a {@code fileName}, a browser saves it instead of showing it. */
record Reply(int code, String type, String body, @Nullable String fileName) {
    private static final String JSON = "application/json";
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
    private static final int COMPRESS_FROM_BYTES = 2048;

    static Reply ok(String type, String body) {
        return new Reply(200, type, body, null);
    }

    static Reply json(int code, Consumer<Json> fields) {
        return new Reply(code, JSON, Json.text(fields) + "\n", null);
    }

    static Reply download(String fileName, String json) {
        return new Reply(200, JSON, json, fileName.replaceAll("[^A-Za-z0-9._-]", "_"));
    }

    static Reply refusal(int code, String why) {
        return new Reply(code, "text/plain; charset=utf-8", why + "\n", null);
    }

    void send(HttpExchange exchange) throws IOException {
        Headers headers = exchange.getResponseHeaders();
        headers.set("Content-Type", type);
        headers.set("Content-Security-Policy", POLICY);
        headers.set("X-Content-Type-Options", "nosniff");
        headers.set("Cross-Origin-Resource-Policy", "same-origin");
        headers.set("Cache-Control", "no-store");
        headers.set("Allow", "GET, HEAD");
        if (fileName != null) {
            headers.set("Content-Disposition", "attachment; filename=\"" + fileName + "\"");
        }
        byte[] bytes = body.getBytes(UTF_8);
        if (bytes.length >= COMPRESS_FROM_BYTES && acceptsGzip(exchange)) {
            headers.set("Content-Encoding", "gzip");
            bytes = compressed(bytes);
        }
        if (exchange.getRequestMethod().equals("HEAD")) {
            headers.set("Content-Length", Integer.toString(bytes.length));
            exchange.sendResponseHeaders(code, -1);
        } else {
            exchange.sendResponseHeaders(code, bytes.length);
            exchange.getResponseBody().write(bytes);
        }
    }

    private static boolean acceptsGzip(HttpExchange exchange) {
        String accepted = exchange.getRequestHeaders().getFirst("Accept-Encoding");
        return accepted != null
                && Arrays.stream(accepted.split(",", -1)).map(String::strip).anyMatch("gzip"::equals);
    }

    private static byte[] compressed(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }
}
