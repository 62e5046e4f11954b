package energy.ballast.install;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** A Debian container under its own systemd, which borrows this machine's Java and sees the test's folder as /shared. */
final class Machine implements AutoCloseable {
    static final Path IMAGE = Path.of("target/machine");
    static final Duration PATIENCE = Duration.ofMinutes(4);

    private final Path folder;
    private final Process container;
    private final List<Process> neighbours = new ArrayList<>();

    Machine(Path folder) throws IOException, InterruptedException {
        this.folder = folder;
        String java = System.getProperty("java.home");
        Shell.output(
                folder,
                "cp -a \"$PROJECT/%s/root\" root; ln -s '%s/bin/java' root/usr/bin/java; mkdir -p shared"
                        .formatted(IMAGE, java));
        container = start("boot", """
                for path in '%s' /etc/java-* /etc/ssl/certs/java; do
                    if [ -e "$path" ]; then set -- "$@" --bind-ro="$path"; fi
                done
                exec sh '%s' "$PWD/root" --machine=ballast-test-$$ --bind-ro="$PWD/shared:/shared" "$@"
                """.formatted(
                java, Path.of("src/test/resources/energy/ballast/install/boot").toAbsolutePath()));
    }

    void awaitBoot() {
        await().atMost(PATIENCE)
                .failFast("the container ended; see boot.log", () -> !container.isAlive())
                .until(() -> init().isPresent()
                        && run("systemctl is-active multi-user.target mosquitto")
                                .out()
                                .equals("active\nactive\n"));
    }

    private Optional<ProcessHandle> init() {
        return container
                .descendants()
                .filter(process -> process.info().command().orElse("").endsWith("/systemd"))
                .filter(process -> process.parent()
                        .flatMap(parent -> parent.info().command())
                        .orElse("")
                        .endsWith("/systemd-nspawn"))
                .findFirst();
    }

    Shell run(String script) throws IOException, InterruptedException {
        return Shell.run(folder, inside(script));
    }

    /** The output of a script that must succeed. */
    String output(String script) throws IOException, InterruptedException {
        return Shell.output(folder, inside(script)).strip();
    }

    private String inside(String script) {
        return "nsenter --target %s --all env -i PATH=/usr/sbin:/usr/bin:/sbin:/bin sh -euc '%s'"
                .formatted(init().orElseThrow().pid(), script.replace("'", "'\\''"));
    }

    /** Starts one of this machine's programs on the container's loopback, where a power-off does not end it. */
    void beside(String name, String command) throws IOException {
        neighbours.add(
                start(name, "exec nsenter --target " + init().orElseThrow().pid() + " --net " + command));
    }

    private Process start(String name, String script) throws IOException {
        Process process = new ProcessBuilder("sh", "-euc", script)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(name + ".log").toFile())
                .start();
        process.getOutputStream().close();
        return process;
    }

    String log(String name) throws IOException {
        return Files.readString(folder.resolve(name + ".log"));
    }

    void powerOff() throws IOException, InterruptedException {
        // The command itself may be ended before it can return.
        run("systemctl poweroff");
        await().atMost(PATIENCE).until(() -> !container.isAlive());
    }

    /** What explains a failure. */
    String story() throws IOException, InterruptedException {
        return log("boot")
                + (init().isPresent() ? run("journalctl --no-pager -n 120").out() : "");
    }

    @Override
    public void close() throws IOException, InterruptedException {
        neighbours.forEach(process -> process.destroyForcibly().onExit().join());
        init().ifPresent(ProcessHandle::destroyForcibly);
        if (!container.waitFor(1, TimeUnit.MINUTES)) {
            container.descendants().forEach(ProcessHandle::destroyForcibly);
            container.destroyForcibly();
        }
        // JUnit would warn of each of its absolute links.
        Shell.output(folder, "rm -rf --one-file-system root");
    }
}
