package energy.ballast.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.format.BadInputException;
import energy.ballast.model.Release;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point: picks the command, and turns what it throws into a message and an exit code. */
@Command(
        name = "ballast",
        description = "Plans and dispatches home batteries and water heaters.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Main.Version.class)
public final class Main {
    private static final List<Class<?>> COMMANDS = List.of(
            DemoCommand.class,
            RunCommand.class,
            AggregateCommand.class,
            ReleaseCommand.class,
            SimulateCommand.class,
            CheckCommand.class,
            ProbeCommand.class,
            PlanCommand.class,
            EvaluateCommand.class,
            TuneCommand.class,
            ForecastCommand.class,
            BacktestCommand.class,
            ScoreCommand.class,
            ExperimentsCommand.class,
            BenchmarkCommand.class,
            PricesCommand.class,
            ImportCommand.class,
            ExportCommand.class,
            BackupCommand.class);

    private Main() {}

    public static void main(String[] args) {
        PrintWriter out = new PrintWriter(new StandardOutput(), false, UTF_8);
        PrintWriter err = new PrintWriter(System.err, true, UTF_8);
        int code = ExitCode.SOFTWARE;
        try {
            code = execute(out, err, args);
        } catch (OutOfMemoryError e) {
            err.println("ballast: out of memory; allow more with BALLAST_JAVA_OPTS=-Xmx2g");
        } catch (Error e) {
            e.printStackTrace(err);
        }
        // Some libraries leave threads that would keep the JVM alive.
        System.exit(code);
    }

    static int execute(PrintWriter out, PrintWriter err, String... args) {
        // Reading a command's options takes reflection, so a start pays only for the command that it names.
        List<Class<?>> named = COMMANDS.stream()
                .filter(command -> args.length > 0
                        && command.getAnnotation(Command.class).name().equals(args[0]))
                .toList();
        return execute(named.isEmpty() ? COMMANDS : named, out, err, args);
    }

    static int execute(List<Class<?>> commands, PrintWriter out, PrintWriter err, String... args) {
        CommandLine line = new CommandLine(new Main());
        commands.forEach(line::addSubcommand);
        int code = line.setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((mistake, arguments) -> explain(mistake, err))
                .setExecutionExceptionHandler((failure, command, parsed) -> report(failure, err))
                .execute(args);
        if (out.checkError() && code == ExitCode.OK) {
            err.println("ballast: the result could not be written to standard output");
            code = ExitCode.SOFTWARE;
        }
        err.flush();
        return code;
    }

    private static int explain(ParameterException mistake, PrintWriter err) {
        CommandLine command = mistake.getCommandLine();
        err.println("ballast: " + mistake.getMessage());
        if (!UnmatchedArgumentException.printSuggestions(mistake, err)) {
            err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        }
        return ExitCode.USAGE;
    }

    private static int report(Exception failure, PrintWriter err) {
        if (failure instanceof BadInputException) {
            err.println(failure.getMessage());
            return ExitCode.USAGE;
        }
        if (failure instanceof IOException || failure instanceof UncheckedIOException) {
            err.println("ballast: " + failure.getMessage());
        } else {
            failure.printStackTrace(err);
        }
        return ExitCode.SOFTWARE;
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"ballast " + Release.version()};
        }
    }
}
