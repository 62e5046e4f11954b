package energy.ballast.cli;

import energy.ballast.aggregator.Aggregator;
import energy.ballast.config.AggregatorFile;
import energy.ballast.gateway.Pace;
import energy.ballast.gateway.SystemdNotifier;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

@Command(
        name = "aggregate",
        description = "Runs the daemon that plans and bids for a fleet of gateways, until it gets SIGTERM or Ctrl-C.")
final class AggregateCommand implements Callable<Integer> {
    @Option(names = "--config", required = true, paramLabel = "FILE", description = "The aggregator's file.")
    private Path file;

    @Override
    public Integer call() throws IOException, InterruptedException {
        AggregatorFile read = AggregatorFile.read(file);
        read.warnings().forEach(LoggerFactory.getLogger(AggregateCommand.class)::warn);
        try (Termination termination = new Termination();
                Aggregator aggregator = Aggregator.start(read, Pace.realTime())) {
            termination.onRequest(aggregator::close);
            aggregator.run(SystemdNotifier.fromEnvironment(System.getenv()));
        }
        return ExitCode.OK;
    }
}
