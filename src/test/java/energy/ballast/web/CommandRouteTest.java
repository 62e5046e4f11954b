package energy.ballast.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import energy.ballast.config.Secret;
import energy.ballast.model.ManualTime;
import energy.ballast.model.OperatorCommand;
import energy.ballast.store.Examples;
import energy.ballast.telemetry.CommandDesk;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandRouteTest {
    private static final String PASSWORD = "pässword 1";
    private static final String PAUSE = "{\"command\":\"pause_home\",\"home\":\"h1\",\"minutes\":5}";

    @TempDir
    Path folder;

    private final HttpClient client = HttpClient.newHttpClient();

    private static String basic(String password) {
        return "Basic " + Base64.getEncoder().encodeToString(("any:" + password).getBytes(UTF_8));
    }

    private HttpResponse<String> post(URI url, String body, String... headers) throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(url).POST(HttpRequest.BodyPublishers.ofString(body));
        return client.send(
                (headers.length == 0 ? request : request.headers(headers)).build(),
                HttpResponse.BodyHandlers.ofString());
    }

    @Test
    void withoutAPasswordThereAreNoActions() throws Exception {
        try (ServedSite site = new ServedSite(folder, Examples.site(1), Examples.NOON)) {
            assertThat(post(site.server.url().resolve("command"), PAUSE, "Authorization", basic(""))
                            .statusCode())
                    .isEqualTo(403);
        }
    }

    @Test
    void onlyThePasswordFromOurOwnPageOrAScriptActs() throws Exception {
        try (ServedSite site = new ServedSite(folder, Examples.site(1), Examples.NOON, PASSWORD)) {
            URI url = site.server.url().resolve("command");
            String cookie = post(url.resolve("page/login"), "", "Authorization", basic(PASSWORD))
                    .headers()
                    .firstValue("Set-Cookie")
                    .orElseThrow()
                    .split(";", -1)[0];

            assertThat(post(url, PAUSE).statusCode()).isEqualTo(401);
            assertThat(post(url, PAUSE, "Cookie", cookie + "0").statusCode()).isEqualTo(401);
            assertThat(post(url, PAUSE, "Cookie", cookie, "Origin", "http://127.0.0.1:1")
                            .statusCode())
                    .isEqualTo(403);
            assertThat(post(url, PAUSE, "Cookie", cookie, "Sec-Fetch-Site", "same-site")
                            .statusCode())
                    .isEqualTo(403);
            assertThat(post(url, "{}", "Cookie", cookie).body()).contains("\"accepted\":false", "command: is missing");
            assertThat(site.commands).isEmpty();

            assertThat(post(url, PAUSE, "Cookie", cookie, "Origin", "http://" + url.getAuthority())
                            .body())
                    .contains("\"accepted\":true");
            assertThat(post(url, PAUSE, "Authorization", basic(PASSWORD)).statusCode())
                    .isEqualTo(200);
            assertThat(site.commands)
                    .hasSize(2)
                    .containsOnly(new OperatorCommand.PauseHome("h1", Duration.ofMinutes(5)));
            assertThat(site.recorded).hasSize(3);
        }
    }

    @Test
    void guessesAreSlowedAndRecorded() throws Exception {
        try (ServedSite site = new ServedSite(folder, Examples.site(1), Examples.NOON, PASSWORD)) {
            URI url = site.server.url().resolve("command");
            for (int guess = 0; guess < 3; guess++) {
                assertThat(post(url, PAUSE, "Authorization", basic("guess")).statusCode())
                        .isEqualTo(401);
            }

            assertThat(post(url, PAUSE, "Authorization", basic(PASSWORD)).statusCode())
                    .isEqualTo(429);
            assertThat(site.recorded).hasSize(3).containsOnly("a wrong password from 127.0.0.1");
            site.time.advance(Duration.ofSeconds(2));
            assertThat(post(url, PAUSE, "Authorization", basic(PASSWORD)).statusCode())
                    .isEqualTo(200);
        }
    }

    /** Tests listen on loopback only, so this one tells the guard that it is elsewhere. */
    @ParameterizedTest
    @CsvSource({
        "/, 204",
        "/page/main.js, 204",
        "/page/status.json, 401",
        "/health, 401",
        "/metrics, 401",
        "/case.json, 401",
        "/bid.csv, 401"
    })
    void beyondLoopbackNothingOfTheHomeIsShownWithoutIt(String path, int code) throws Exception {
        ManualTime time = new ManualTime(Examples.NOON);
        Guard guard = new Guard(
                new StatusServer.Actions(new Secret(PASSWORD), new CommandDesk(Examples.site(1), time, null)),
                time,
                false);
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            exchange.sendResponseHeaders(
                    guard.intercept(exchange).map(Reply::code).orElse(204), -1);
            exchange.close();
        });
        server.start();
        try {
            HttpRequest.Builder request = HttpRequest.newBuilder(
                    URI.create("http://127.0.0.1:" + server.getAddress().getPort() + path));
            assertThat(client.send(request.build(), HttpResponse.BodyHandlers.discarding())
                            .statusCode())
                    .isEqualTo(code);
            assertThat(client.send(
                                    request.header("Authorization", basic(PASSWORD))
                                            .build(),
                                    HttpResponse.BodyHandlers.discarding())
                            .statusCode())
                    .isEqualTo(204);
        } finally {
            server.stop(0);
        }
    }
}
