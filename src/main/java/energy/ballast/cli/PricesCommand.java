package energy.ballast.cli;

import energy.ballast.feed.CsvWriter;
import energy.ballast.feed.DecimalMark;
import energy.ballast.feed.PriceFile;
import energy.ballast.format.BadInputException;
import energy.ballast.model.Timeline;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "prices", description = "Prints any supported price file as CSV: start,end,price_per_kwh, in UTC.")
final class PricesCommand implements WorkingCommands.Reader {
    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "FILE",
            description =
                    "From ENTSO-E, OMIE, Nord Pool, aWATTar, Energy-Charts, SMARD, Octopus, Tibber, EnergyZero, ESIOS, Energi Data Service or Home Assistant, or a plain table.")
    private Path file;

    @Mixin
    private ReadingOptions reading;

    @Override
    public Integer call() throws IOException {
        try {
            Timeline prices = read();
            new CsvWriter(spec.commandLine().getOut(), DecimalMark.POINT).prices(prices);
        } catch (BadInputException refusal) {
            throw WorkingCommands.explain(refusal, file, spec, PricesCommand::new);
        }
        return ExitCode.OK;
    }

    @Override
    public void tryReading() {
        read();
    }

    private Timeline read() {
        return PriceFile.read(file, reading.withoutSite());
    }
}
