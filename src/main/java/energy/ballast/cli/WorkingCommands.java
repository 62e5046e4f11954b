package energy.ballast.cli;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Remedy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Turns a refusal that options can settle into the commands that work. Each is tried, without effect, before it is shown,
 * so that a file which leaves three things open still gets one message.
 */
final class WorkingCommands {
    private static final int MAX_TRIALS = 24;
    private static final int MAX_SHOWN = 4;
    private static final Pattern PLAIN = Pattern.compile("[\\w./:=@+,-]+");

    /** A command that can read its input without doing anything with it. */
    interface Reader extends Callable<Integer> {
        void tryReading();
    }

    private final CommandSpec spec;
    private final Supplier<Reader> fresh;
    private final Set<Set<String>> tried = new HashSet<>();
    /** The arguments of each command that works, and the line that says when it is the right one. */
    private final Map<List<String>, String> working = new LinkedHashMap<>();

    private @Nullable BadInputException deadEnd;

    private WorkingCommands(CommandSpec spec, Supplier<Reader> fresh) {
        this.spec = spec;
        this.fresh = fresh;
    }

    /** The refusal with the commands below it. A pipe gets none, because it cannot be read again. */
    static BadInputException explain(BadInputException refusal, Path input, CommandSpec spec, Supplier<Reader> fresh) {
        if (refusal.remedies().isEmpty() || !(Files.isRegularFile(input) || Files.isDirectory(input))) {
            return refusal;
        }
        WorkingCommands search = new WorkingCommands(spec, fresh);
        search.follow(refusal, search.given(), List.of());
        String message = String.valueOf(refusal.getMessage());
        if (!search.working.isEmpty()) {
            return new BadInputException(message + search.commands(), refusal);
        }
        BadInputException next = search.deadEnd;
        return next == null || message.equals(next.getMessage())
                ? refusal
                : new BadInputException(message + ". After that: " + next.getMessage(), refusal);
    }

    /** The user's arguments, with each option as one word. */
    private List<String> given() {
        List<String> words = new ArrayList<>();
        for (ArgSpec argument :
                new LinkedHashSet<>(spec.commandLine().getParseResult().matchedArgs())) {
            if (argument instanceof OptionSpec option && option.arity().max() == 0) {
                if (Boolean.TRUE.equals(option.getValue())) {
                    words.add(option.longestName());
                }
            } else {
                argument.originalStringValues()
                        .forEach(value -> words.add(
                                argument instanceof OptionSpec option
                                        ? option.longestName() + "=" + value
                                        : value.startsWith("-") ? "./" + value : value));
            }
        }
        return words;
    }

    /** What one remedy settles comes before what takes more, and is not shown again with more. */
    private void follow(BadInputException refusal, List<String> arguments, List<String> conditions) {
        List<Runnable> deeper = new ArrayList<>();
        for (Remedy remedy : refusal.remedies()) {
            List<String> amended = amended(arguments, remedy.options());
            if (working.size() == MAX_SHOWN
                    || tried.size() == MAX_TRIALS
                    || working.keySet().stream().anyMatch(amended::containsAll)
                    || !tried.add(Set.copyOf(amended))) {
                continue;
            }
            List<String> all = Stream.concat(conditions.stream(), Stream.of(remedy.condition()))
                    .filter(condition -> !condition.isEmpty())
                    .toList();
            try {
                tryReading(amended);
                working.put(
                        amended, all.isEmpty() ? "Check this, and run it:" : "If " + String.join(" and ", all) + ":");
            } catch (BadInputException next) {
                deadEnd = deadEnd == null && next.remedies().isEmpty() ? next : deadEnd;
                deeper.add(() -> follow(next, amended, all));
            }
        }
        deeper.forEach(Runnable::run);
    }

    private void tryReading(List<String> arguments) {
        Reader reader = fresh.get();
        new CommandLine(reader)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .parseArgs(arguments.toArray(String[]::new));
        reader.tryReading();
    }

    private String commands() {
        return working.entrySet().stream()
                .map(command -> "\n" + command.getValue() + "\n  " + spec.qualifiedName() + " "
                        + command.getKey().stream().map(WorkingCommands::typed).collect(Collectors.joining(" ")))
                .collect(Collectors.joining());
    }

    /** An option replaces an earlier one of its name, and a mapping that of the same column. */
    private static List<String> amended(List<String> arguments, List<String> options) {
        Map<String, String> amended = new LinkedHashMap<>();
        Stream.concat(arguments.stream(), options.stream())
                .forEach(word -> amended.put(
                        word.startsWith("--") && word.contains("=")
                                ? word.substring(
                                        0, word.startsWith("--column=") ? word.lastIndexOf('=') : word.indexOf('='))
                                : word,
                        word));
        return List.copyOf(amended.values());
    }

    /** As a POSIX shell needs it. */
    private static String typed(String word) {
        int equals = word.startsWith("--") ? word.indexOf('=') : -1;
        if (equals >= 0) {
            String value = word.substring(equals + 1);
            return word.substring(0, equals) + (value.startsWith("-") ? "=" : " ") + quoted(value);
        }
        return quoted(word);
    }

    private static String quoted(String text) {
        return PLAIN.matcher(text).matches() ? text : "'" + text.replace("'", "'\\''") + "'";
    }
}
