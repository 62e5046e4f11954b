package energy.ballast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import energy.ballast.device.modbus.Devices;
import energy.ballast.emulator.ServedUnits;
import energy.ballast.model.Alarm;
import energy.ballast.model.Reason;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The command line's part of the {@link Surface}: its flags and keys, and what its commands print and exit with. */
final class CommandSurface {
    private static final Instant START = Instant.parse("2026-01-04T23:00:00Z");
    private static final int HOURS = 24 * 14;
    private static final String LAST_DAY = "2026-01-18";
    private static final Pattern COMMAND = Pattern.compile("(?m)^  ([a-z]+)  ");
    private static final Pattern FLAG = Pattern.compile("(?m)^ {2,6}(?:-\\w, )?(--[a-z-]+=?)");

    private final Path release;
    private final Path scratch;
    private final String site;

    CommandSurface(Path release, Path scratch) throws IOException {
        this.release = release;
        this.scratch = scratch;
        // A copy, because a command may make a database beside it.
        Files.copy(
                release.resolve("profiles/acme.yaml"),
                Files.createDirectory(scratch.resolve("profiles")).resolve("acme.yaml"));
        site = Files.copy(release.resolve("pair.yaml"), scratch.resolve("pair.yaml"))
                .toString();
        history("load_kw.csv", "a,b", hour -> 0.25 * (1 + hour % 5) + ",0.5");
        history("pv_kw.csv", "a", hour -> String.valueOf(0.25 * Math.max(0, 5 - Math.abs(hour % 24 - 12))));
        history("hot_water_kw.csv", "b", hour -> hour % 24 == 7 ? "3" : "0");
        history("prices.csv", "eur_per_mwh", hour -> String.valueOf(20 * (hour % 24)));
    }

    static Run ballast(Object... words) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        String[] args = Stream.of(words).map(String::valueOf).toArray(String[]::new);
        return new Run(Main.execute(new PrintWriter(out), new PrintWriter(err), args), out.toString(), err.toString());
    }

    static String output(Object... words) {
        Run run = ballast(words);
        assertThat(run.exitCode()).as("%s: %s", words[0], run.err()).isZero();
        return run.out();
    }

    /** Commands, flags, site-file keys with their values and defaults, and codes. */
    static Surface declared() throws IOException {
        Surface surface = new Surface();
        for (String command : found(COMMAND, output("--help"))) {
            found(FLAG, output(command, "--help")).forEach(flag -> surface.add("flag", command, flag));
        }
        addKeys(surface, "", Surface.JSON.readTree(output("check", "--schema")));
        Stream.of(Reason.values()).forEach(reason -> surface.add("reason", reason.code()));
        Stream.of(Alarm.Kind.values()).forEach(kind -> surface.add("alarm", kind.code()));
        return surface;
    }

    /** A case as the daemon would store it, its plan, and what that plan is found to cost. */
    void freezeDocuments() throws IOException {
        Files.writeString(release.resolve("case.json"), forecast());
        Files.writeString(release.resolve("plan.json"), output("plan", release.resolve("case.json")));
        Files.writeString(release.resolve("evaluation.json"), evaluate(release));
    }

    static String evaluate(Path release) {
        return output("evaluate", release.resolve("case.json"), release.resolve("plan.json"), "--scenarios", 100);
    }

    Surface printed() throws IOException {
        Surface surface = new Surface();
        Path problem = release.resolve("case.json");
        surface.addJson("forecast", forecast());
        surface.addJson("plan", output("plan", problem));
        surface.addJson("evaluate", evaluate(release));
        surface.addJson("tune", output("tune", problem, "--scenarios", 20));
        surface.addJson("backtest", output("backtest", "--config", site, "--history", folder(), "--from", LAST_DAY));
        try (ServedUnits server = new ServedUnits(Map.of(1, Devices.fronius(), 200, Devices.froniusMeter()))) {
            for (int unit : List.of(1, 200)) {
                surface.addJson("probe", output("probe", "127.0.0.1:" + server.port(), "--unit", unit, "--json"));
            }
        }
        addColumns(surface, "prices", output("prices", folder().resolve("prices.csv")));
        output("import", folder(), "--config", site);
        for (String file : output("export", scratch.resolve("export"), "--config", site)
                .lines()
                .toList()) {
            addColumns(surface, "export " + Path.of(file).getFileName(), Files.readString(Path.of(file)));
        }
        for (String file : List.of("one-home.yaml", "demonstrator.yaml", "pair.yaml")) {
            output("check", "--config", release.resolve(file))
                    .lines()
                    .skip(1)
                    .forEach(line -> surface.add("check", file, line));
        }
        addExitCodes(surface, problem);
        return surface;
    }

    private void addExitCodes(Surface surface, Path problem) throws IOException {
        Path absent = scratch.resolve("absent");
        Path cut = Files.writeString(
                scratch.resolve("cut.json"), Files.readString(problem).substring(0, 200));
        Path misspelt = Files.writeString(scratch.resolve("misspelt.yaml"), "site: {timezone: UTC}\nhomes: [{di: a}]");
        int closedPort;
        try (ServedUnits server = new ServedUnits(Map.of())) {
            closedPort = server.port();
        }
        Map.of(
                        "an unknown command", ballast("sail"),
                        "an unknown flag", ballast("plan", problem, "--sail"),
                        "a missing file", ballast("plan", absent),
                        "half a case", ballast("plan", cut),
                        "a case for a plan", ballast("evaluate", problem, problem),
                        "a misspelt key", ballast("check", "--config", misspelt),
                        "a backup of nothing", ballast("backup", "--data-dir", absent, scratch.resolve("copy.db")),
                        "a backup", ballast("backup", "--config", site, scratch.resolve("copy.db")),
                        "a probe of a closed port", ballast("probe", "127.0.0.1:" + closedPort, "--unit", 1))
                .forEach((what, run) -> surface.add("exit", run.exitCode(), "after", what));
    }

    private String forecast() {
        return output("forecast", "--config", site, "--history", folder(), "--day", LAST_DAY);
    }

    private static void addKeys(Surface surface, String path, JsonNode schema) {
        schema.path("enum").forEach(value -> surface.add("key", path, "takes", value.asText()));
        if (schema.has("default")) {
            surface.add("key", path, "defaults to", schema.get("default").asText());
        }
        schema.path("properties").properties().forEach(key -> {
            surface.add("key", path + "." + key.getKey());
            addKeys(surface, path + "." + key.getKey(), key.getValue());
        });
        schema.path("anyOf").forEach(option -> addKeys(surface, path, option));
        if (schema.has("items")) {
            addKeys(surface, path + "[]", schema.get("items"));
        }
    }

    private static void addColumns(Surface surface, String subject, String csv) {
        String[] columns = csv.lines().findFirst().orElseThrow().split(",", -1);
        for (int place = 0; place < columns.length; place++) {
            surface.add(subject, "column", place + 1, columns[place]);
        }
    }

    private static List<String> found(Pattern pattern, String help) {
        return pattern.matcher(help).results().map(match -> match.group(1)).toList();
    }

    private Path folder() {
        return scratch.resolve("history");
    }

    private void history(String name, String columns, IntFunction<String> row) throws IOException {
        Files.writeString(
                Files.createDirectories(folder()).resolve(name),
                IntStream.range(0, HOURS)
                        .mapToObj(hour -> START.plusSeconds(3600L * hour) + "," + row.apply(hour))
                        .collect(Collectors.joining("\n", "start," + columns + "\n", "\n")));
    }
}
