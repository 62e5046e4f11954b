package energy.ballast.cli;

import energy.ballast.config.SiteConfig;
import energy.ballast.format.BadInputException;
import energy.ballast.simulation.EmbeddedBroker;
import energy.ballast.simulation.SimulatedSite;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "simulate", description = "Serves a site file's devices on loopback, for a separate run to talk to.")
final class SimulateCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(names = "--config", required = true, paramLabel = "FILE", description = "The site file.")
    private Path file;

    @Option(names = "--broker", description = "Also serve the site file's MQTT broker, if you have none running.")
    private boolean broker;

    @Override
    public Integer call() throws IOException, InterruptedException {
        DrivenSite site = DrivenSite.read(file);
        PrintWriter err = spec.commandLine().getErr();
        try (Termination termination = new Termination();
                EmbeddedBroker embedded = broker ? EmbeddedBroker.start(brokerPort(site.config())) : null;
                SimulatedSite homes = SimulatedSite.serve(site.config(), site.profiles())) {
            if (!homes.awaitBroker()) {
                err.println("The broker does not answer yet. Start it, or add --broker.");
            }
            err.println("Serving the simulated devices of " + file
                    + ", with synthetic load, sun and hot water. Ctrl-C ends it.");
            homes.runUntil(termination.requested());
        }
        return ExitCode.OK;
    }

    private int brokerPort(SiteConfig config) {
        if (config.mqtt() == null || !config.mqtt().url().getScheme().equals("tcp")) {
            throw new BadInputException(file + ": mqtt.url: --broker needs a tcp:// address on this machine");
        }
        return config.mqtt().url().getPort();
    }
}
