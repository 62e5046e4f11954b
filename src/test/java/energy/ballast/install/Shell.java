package energy.ballast.install;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** A finished shell command. */
record Shell(int exitCode, String out, String err) {
    /** Runs {@code script} in {@code folder}, with this project's checkout in {@code $PROJECT}. */
    static Shell run(Path folder, String script) throws IOException, InterruptedException {
        Path out = Files.createTempFile(folder, "out", ".log");
        Path err = Files.createTempFile(folder, "err", ".log");
        ProcessBuilder builder = new ProcessBuilder("sh", "-euc", script)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().put("PROJECT", Path.of("").toAbsolutePath().toString());
        Process process = builder.start();
        try {
            assertThat(process.waitFor(10, TimeUnit.MINUTES)).as(script).isTrue();
            return new Shell(process.exitValue(), Files.readString(out), Files.readString(err));
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }

    /** The standard output of a script that must succeed. */
    static String output(Path folder, String script) throws IOException, InterruptedException {
        Shell shell = run(folder, script);
        assertThat(shell.exitCode).as("%s%n%s%s", script, shell.out, shell.err).isZero();
        return shell.out;
    }
}
