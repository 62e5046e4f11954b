package energy.ballast.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;

/** One command, run inside the test's JVM. */
record Run(int exitCode, String out, String err) {
    static Run of(Class<?> command, String... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code = Main.execute(List.of(command), new PrintWriter(out), new PrintWriter(err), args);
        return new Run(code, out.toString(), err.toString());
    }
}
