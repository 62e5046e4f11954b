package energy.ballast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class MainTest {
    private final StringWriter err = new StringWriter();

    @Test
    void aResultThatCannotBeWrittenIsAFailure() throws IOException {
        Writer full = Writer.nullWriter();
        full.close();
        assertThat(Main.execute(new PrintWriter(full), new PrintWriter(err), "plan", "config/example-case.json"))
                .isEqualTo(1);
        assertThat(err.toString()).contains("could not be written");
    }

    @Test
    void aMisspeltCommandGetsASuggestion() {
        assertThat(Main.execute(new PrintWriter(Writer.nullWriter()), new PrintWriter(err), "simulat"))
                .isEqualTo(2);
        assertThat(err.toString()).contains("ballast simulate");
    }

    @Test
    void theReadmeNamesEveryCommand() throws IOException {
        StringWriter help = new StringWriter();
        assertThat(Main.execute(new PrintWriter(help), new PrintWriter(err), "--help"))
                .isZero();
        List<String> commands = Pattern.compile("(?m)^  ([a-z]+) ")
                .matcher(help.toString())
                .results()
                .map(found -> "`" + found.group(1) + "`")
                .toList();
        assertThat(commands).contains("`demo`", "`backup`");
        assertThat(Files.readString(Path.of("README.md"))).contains(commands);
    }
}
