package energy.ballast.cli;

import energy.ballast.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "backup", description = "Copies the database to a new file. The daemon may keep running.")
final class BackupCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @ArgGroup(multiplicity = "1")
    private DatabaseOption database;

    @Parameters(paramLabel = "FILE", description = "The copy to write. It must not exist yet.")
    private Path target;

    @Override
    public Integer call() throws IOException {
        try (Store store = Store.openUnchanged(database.resolve().dataDir())) {
            store.backup(target);
        }
        spec.commandLine().getOut().print("Wrote " + target + " (" + Files.size(target) + " bytes)\n");
        return ExitCode.OK;
    }
}
