package energy.ballast.config;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Json;
import energy.ballast.format.TextFile;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Secrets, and the URLs that people put them in. No message here repeats what was typed. */
final class Secrets {
    private static final int MAX_FILE_BYTES = 16 * 1024;
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)}");
    private static final Key<String> ENV = Key.optional(
            "env",
            Types.matching("[A-Za-z_][A-Za-z0-9_]{0,127}", "must be the name of an environment variable"),
            "The environment variable that holds it.");
    private static final Key<Path> FILE = Key.optional("file", Types.PATH, "The file whose one line holds it.");
    private static final Type<Secret> ELSEWHERE = KeyBlock.of(Secrets::elsewhere, ENV, FILE);

    static final Type<Secret> SECRET = new Type<>(
            Secrets::secret,
            json -> json.put("x-unit", "secret")
                    .objects(
                            "anyOf",
                            List.<Consumer<Json>>of(
                                    text -> text.texts("type", List.of("string", "number")), ELSEWHERE.schema()),
                            (option, one) -> one.accept(option)));

    private Secrets() {}

    /** A URL with one of the schemes, a host, and no credentials or query. */
    static Type<URI> url(String example, String... schemes) {
        return new Type<>(
                setting -> {
                    String typed = setting.node().text().strip();
                    try {
                        URI url = new URI(typed);
                        String scheme = String.valueOf(url.getScheme()).toLowerCase(Locale.ROOT);
                        if (List.of(schemes).contains(scheme)
                                && url.getHost() != null
                                && url.getPort() != 0
                                && url.getPort() <= 65535
                                && url.getRawUserInfo() == null
                                && url.getRawQuery() == null
                                && url.getRawFragment() == null) {
                            return new URI(scheme + typed.substring(scheme.length()));
                        }
                        rejectUrl(setting, typed, example, schemes);
                    } catch (URISyntaxException e) {
                        rejectUrl(setting, typed, example, schemes);
                    }
                    return URI.create(example);
                },
                json -> json.put("type", "string")
                        .put("pattern", "^(" + String.join("|", schemes) + ")://[^@?#\\s]+$"));
    }

    private static void rejectUrl(Setting setting, String typed, String example, String... schemes) {
        setting.reject(
                typed.contains("@") || typed.contains("?")
                        ? "must not hold a user name, password or query; they have their own keys"
                        : "must be a URL such as " + example + ", with the scheme " + String.join(" or ", schemes));
    }

    private static Secret secret(Setting setting) {
        if (setting.node().isMapping()) {
            // A password in braces parses as a block whose keys are its parts.
            if (List.of(List.of(ENV.name()), List.of(FILE.name()))
                    .contains(setting.node().keys())) {
                return ELSEWHERE.read(setting);
            }
            setting.reject("must be {env: NAME}, {file: PATH}, or the secret itself in quotes");
            return new Secret("");
        }
        String typed = setting.node().text();
        Matcher variable = VARIABLE.matcher(typed);
        return variable.matches() ? variable(setting, variable.group(1)) : notEmpty(setting, typed);
    }

    private static Secret elsewhere(Setting setting) {
        if (setting.has(ENV)) {
            return variable(setting.at(ENV), setting.get(ENV));
        }
        Path file = setting.get(FILE);
        try {
            return notEmpty(
                    setting.at(FILE), TextFile.read(file, MAX_FILE_BYTES).replaceAll("\n+\\z", ""));
        } catch (BadInputException e) {
            setting.at(FILE).reject(String.valueOf(e.getMessage()));
            return new Secret("");
        }
    }

    private static Secret variable(Setting setting, String name) {
        String value = setting.context().environment().get(name);
        if (value == null) {
            setting.reject("the environment variable " + name + " is not set");
        }
        return notEmpty(setting, Objects.requireNonNullElse(value, ""));
    }

    private static Secret notEmpty(Setting setting, String value) {
        if (value.isEmpty()) {
            setting.reject("the secret is empty");
        } else if (value.strip().contains("\n")) {
            setting.reject("the secret must be one line");
        }
        return new Secret(value);
    }
}
