package energy.ballast.cli;

import energy.ballast.config.SiteFile;
import energy.ballast.format.BadInputException;
import energy.ballast.gateway.LettingGo;
import energy.ballast.gateway.Pace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(name = "release", description = "Releases whatever a daemon that is no longer running left forced.")
final class ReleaseCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(names = "--config", paramLabel = "FILE", description = "The site file that it ran with, even if spoilt.")
    private @Nullable Path file;

    @Option(names = "--data-dir", paramLabel = "DIR", description = "Its data folder, in place of the site file.")
    private @Nullable Path folder;

    @Option(names = "--forget", description = "Give up for good on the devices that do not answer.")
    private boolean forget;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Path dataDir = dataDir();
        if (!Files.isDirectory(dataDir)) {
            throw new BadInputException(dataDir + ": there is no such data folder");
        }
        List<String> left = LettingGo.everything(dataDir, Pace.realTime().timing(), forget);
        spec.commandLine()
                .getOut()
                .println(
                        left.isEmpty()
                                ? "Nothing is forced."
                                : (forget ? "Forgotten, and perhaps still forced: " : "Still forced: ")
                                        + String.join(", ", left));
        return left.isEmpty() || forget ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    private Path dataDir() {
        Path site = file;
        if (site != null && folder == null) {
            return new DataPointer(site)
                    .dataDir()
                    .orElseGet(() -> SiteFile.read(site).dataDir());
        }
        if (site == null && folder != null) {
            return folder;
        }
        throw new ParameterException(spec.commandLine(), "give either --config or --data-dir");
    }
}
