package energy.ballast.cli;

import energy.ballast.gateway.Pace;
import energy.ballast.gateway.SystemdNotifier;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

@Command(
        name = "run",
        description =
                "Runs the daemon for a site, until it gets SIGTERM or Ctrl-C. SIGHUP has it read the site file again.")
final class RunCommand implements Callable<Integer> {

    @Option(names = "--config", required = true, paramLabel = "FILE", description = "The site file.")
    private Path file;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Daemon daemon = new Daemon(file, Pace.realTime(), SystemdNotifier.fromEnvironment(System.getenv()));
        try (Termination termination = new Termination()) {
            termination.onHangUp(daemon::reload);
            termination.onRequest(daemon::end);
            daemon.run();
        }
        return ExitCode.OK;
    }
}
