package energy.ballast.cli;

import energy.ballast.gateway.Gateway;
import energy.ballast.gateway.Pace;
import energy.ballast.gateway.SystemdNotifier;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Runs the daemon for a site, until it gets SIGTERM or Ctrl-C.")
final class RunCommand implements Callable<Integer> {
    private static final Logger LOG = LoggerFactory.getLogger(RunCommand.class);

    @Option(names = "--config", required = true, paramLabel = "FILE", description = "The site file.")
    private Path file;

    @Override
    public Integer call() throws IOException, InterruptedException {
        DrivenSite site = DrivenSite.read(file);
        site.warnings().forEach(LOG::warn);
        SystemdNotifier systemd = SystemdNotifier.fromEnvironment(System.getenv());
        LOG.info(
                "Starting site {}, with its data in {}",
                site.config().site().id(),
                site.config().dataDir());
        try (Termination termination = new Termination();
                Gateway gateway = Gateway.start(site.config(), site.profiles(), Pace.realTime())) {
            termination.onRequest(() -> {
                systemd.stopping();
                gateway.close();
            });
            gateway.run(systemd);
        }
        return ExitCode.OK;
    }
}
