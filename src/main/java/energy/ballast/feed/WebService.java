package energy.ballast.feed;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.config.Secret;
import energy.ballast.format.BadInputException;
import energy.ballast.format.Spelling;
import energy.ballast.format.TextFile;
import energy.ballast.model.Release;
import energy.ballast.model.TimeSource;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.channels.UnresolvedAddressException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** One web service: asks it, and words whatever goes wrong without the URL, which may hold the secret. */
final class WebService {
    static final int MAX_REPLY_BYTES = 2 * TextFile.MEGABYTE;
    static final Duration REPLY_TIME = Duration.ofSeconds(60);

    /** ENTSO-E's ban lasts ten minutes; the other services' limits pass sooner. */
    private static final Duration AFTER_TOO_MANY = Duration.ofMinutes(11);

    private static final Duration AFTER_REFUSAL = Duration.ofHours(1);

    private final String name;
    private final String base;
    private final @Nullable Secret secret;
    private final TimeSource time;
    private final Duration replyTime;
    private @Nullable HttpClient client;

    /**
     * @param headers names and values in turn. They hold the secret, so a request with any follows no redirection
     * @param body JSON to post, or null to get
     * @param answers whether a reply with HTTP 400 is one for the reader
     */
    record Request(
            String query, List<String> headers, @Nullable String body, Predicate<String> answers) {
        static Request of(String query) {
            return new Request(query, List.of(), null, reply -> false);
        }
    }

    /** A {@code base} without a path gets the service's usual one. */
    WebService(String name, URI base, String usualPath, @Nullable Secret secret, TimeSource time, Duration replyTime) {
        this.name = name;
        this.base = Objects.requireNonNullElse(base.getRawPath(), "").length() > 1
                ? base.toString()
                : base.resolve(usualPath).toString();
        this.secret = secret;
        this.time = time;
        this.replyTime = replyTime;
    }

    String name() {
        return name;
    }

    /** Changes when the address or the secret does, and reveals neither. */
    String fingerprint() {
        return UUID.nameUUIDFromBytes((base + " " + (secret == null ? "" : secret.reveal())).getBytes(UTF_8))
                .toString();
    }

    static String encode(String value) {
        return URLEncoder.encode(value, UTF_8);
    }

    /** What {@code reader} makes of the reply; empty if the service says that it has nothing. */
    <T> Optional<T> get(String query, Function<String, T> reader) throws FetchException, InterruptedException {
        return ask(Request.of(query), reader);
    }

    <T> Optional<T> ask(Request request, Function<String, T> reader) throws FetchException, InterruptedException {
        HttpResponse<byte[]> reply = send(request);
        int status = reply.statusCode();
        if (status == 204 || status == 404) {
            return Optional.empty();
        }
        if (status != 200 && !(status == 400 && request.answers().test(new String(reply.body(), UTF_8)))) {
            throw refusal(reply);
        }
        try {
            return Optional.of(reader.apply(TextFile.decode(reply.body(), name, MAX_REPLY_BYTES)));
        } catch (BadInputException bad) {
            // The message quotes the reply, and a server may echo the request.
            throw FetchException.unreadable(
                    echoesSecret(reply) ? name + ": the reply cannot be read" : bad.firstLine());
        }
    }

    private HttpResponse<byte[]> send(Request asked) throws FetchException, InterruptedException {
        HttpRequest.Builder builder = HttpRequest.newBuilder(
                        URI.create(asked.query().isEmpty() ? base : base + "?" + asked.query()))
                .header("User-Agent", "Ballast/" + Release.version());
        if (!asked.headers().isEmpty()) {
            builder.headers(asked.headers().toArray(String[]::new));
        }
        if (asked.body() != null) {
            builder.header("Content-Type", "application/json").POST(HttpRequest.BodyPublishers.ofString(asked.body()));
        }
        HttpRequest request = builder.build();
        if (client == null) {
            client = HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .followRedirects(asked.headers().isEmpty() ? HttpClient.Redirect.NORMAL : HttpClient.Redirect.NEVER)
                    .build();
        }
        // A request's own timeout ends with the headers; this one also covers a body that trickles.
        CompletableFuture<HttpResponse<byte[]>> reply =
                client.sendAsync(request, headers -> new LimitedBody(MAX_REPLY_BYTES));
        try {
            return reply.get(replyTime.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException late) {
            throw new FetchException(name + ": no whole reply within " + replyTime.toSeconds() + " s", Duration.ZERO);
        } catch (ExecutionException failure) {
            throw new FetchException(
                    name + ": " + describe(failure, request.uri().getHost()), Duration.ZERO);
        } finally {
            reply.cancel(true);
        }
    }

    private static String describe(ExecutionException failure, String host) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof UnresolvedAddressException) {
                return "the name " + host + " cannot be resolved; check the network and its DNS";
            }
            if (cause instanceof SSLException) {
                return "no secure connection to " + host + "; check the clock and the system's certificates";
            }
        }
        return failure.getCause() instanceof ConnectException
                ? "cannot connect to " + host
                : "the connection to " + host + " broke off";
    }

    private FetchException refusal(HttpResponse<byte[]> reply) {
        int status = reply.statusCode();
        String said = name + ": HTTP " + status;
        Optional<Duration> asked = reply.headers().firstValue("Retry-After").flatMap(this::retryAfter);
        return switch (status) {
            case 401, 403 ->
                new FetchException(
                        said + ", access refused" + (secret == null ? "" : "; check the token or key"),
                        asked.orElse(AFTER_REFUSAL));
            case 429 ->
                new FetchException(said + ", too many requests from this address", asked.orElse(AFTER_TOO_MANY));
            default -> new FetchException(said + reason(reply), asked.orElse(Duration.ZERO));
        };
    }

    /** Some services explain a bad request in the body. */
    private String reason(HttpResponse<byte[]> reply) {
        Matcher reason = Pattern.compile("(?:<text>|\"(?:reason|message|detail)\": ?\")([^<\"]+)")
                .matcher(new String(reply.body(), UTF_8));
        return reason.find() && !echoesSecret(reply) ? ", " + Spelling.quote(reason.group(1)) : "";
    }

    private boolean echoesSecret(HttpResponse<byte[]> reply) {
        String body = new String(reply.body(), UTF_8);
        // Its beginning is enough, because an echo may be cut short.
        return secret != null
                && Stream.of(secret.reveal(), encode(secret.reveal()))
                        .anyMatch(form -> body.contains(form.substring(0, Math.min(8, form.length()))));
    }

    private Optional<Duration> retryAfter(String header) {
        if (header.matches("\\d{1,12}")) {
            return Optional.of(Duration.ofSeconds(Long.parseLong(header)));
        }
        try {
            return Optional.of(
                    Duration.between(time.now(), DateTimeFormatter.RFC_1123_DATE_TIME.parse(header, Instant::from)));
        } catch (DateTimeException unreadable) {
            return Optional.empty();
        }
    }
}
