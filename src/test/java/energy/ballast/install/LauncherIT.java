package energy.ballast.install;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher in a small checkout, whose Maven counts its runs and hands over the real jar. {@link InstallIT} builds for real. */
class LauncherIT {
    private static final String SETUP = "PATH=$PWD/tools:$PATH; ballast=\"$PWD/a checkout/ballast\"; ";

    @TempDir
    Path folder;

    @BeforeEach
    void checkOut() throws Exception {
        Shell.output(folder, """
                mkdir -p tools 'a checkout/src/main'
                cp -r "$PROJECT/ballast" "$PROJECT/pom.xml" 'a checkout'
                echo one > 'a checkout/src/main/One.java'
                echo two > 'a checkout/src/main/Two.java'
                cat > tools/mvn <<'END'
                #!/bin/sh
                echo build >> ../builds
                if grep -q broken src/main/One.java; then echo 'One.java: broken'; exit 1; fi
                echo chatter
                cp "$PROJECT/target/ballast.jar" target
                END
                chmod +x tools/mvn
                """);
    }

    private int builds() throws IOException {
        return Files.readAllLines(folder.resolve("builds")).size();
    }

    @Test
    void buildsOnceForManyStartsAndAgainForEachChange() throws Exception {
        assertThat(Shell.output(folder, SETUP + "for i in 1 2 3; do \"$ballast\" --version & done; wait")
                        .lines())
                .hasSize(3)
                .allMatch(line -> line.matches("ballast \\d\\S+"));
        assertThat(Shell.run(folder, SETUP + "\"$ballast\" --version").err()).isEmpty();
        assertThat(builds()).isEqualTo(1);

        Shell.output(folder, SETUP + "rm 'a checkout/src/main/Two.java'; \"$ballast\" --version");
        assertThat(builds()).isEqualTo(2);

        Shell failed =
                Shell.run(folder, SETUP + "echo broken > 'a checkout/src/main/One.java'; \"$ballast\" --version");
        assertThat(failed.exitCode()).isEqualTo(1);
        assertThat(failed.out()).isEmpty();
        assertThat(failed.err()).contains("the build failed", "One.java: broken");
    }

    @Test
    void usesTheJarThatMavenAlreadyBuilt() throws Exception {
        Shell.output(
                folder,
                SETUP
                        + "mkdir 'a checkout/target'; cp \"$PROJECT/target/ballast.jar\" 'a checkout/target'; \"$ballast\" --version");
        assertThat(folder.resolve("builds")).doesNotExist();
    }

    @Test
    void runsThroughALinkInTheCallersFolderAndLocale() throws Exception {
        Shell shell = Shell.run(folder, SETUP + """
                ln -s "$ballast" tools/b
                name=$(printf '\\303\\211vora *.yaml')
                echo 'site: {timezone: Mars}' > "$name"
                LC_ALL=C b check --config "$name"
                """);
        assertThat(shell.exitCode()).isEqualTo(2);
        assertThat(shell.err()).contains("Évora *.yaml:1: site.timezone: unknown time zone");
    }

    @Test
    void keepsTheJvmOffStandardOutputAndLetsItsFlagsBeOverridden() throws Exception {
        Shell shell = Shell.run(folder, SETUP + """
                "$ballast" --version > /dev/null
                jar='a checkout/target/launcher/ballast.jar'
                grep -qa SimplexTableauSolver "$jar.jsa" || exit
                touch -d 2001-01-01 "$jar"
                BALLAST_JAVA_OPTS='-XX:+UseG1GC -XX:+PrintCommandLineFlags' "$ballast" --version
                """);
        assertThat(shell.out()).matches("ballast \\S+\n");
        assertThat(shell.err()).contains("-XX:+UseG1GC");
    }

    @Test
    void becomesTheJvmWhichARebuildLeavesItsJar() throws Exception {
        String out = Shell.output(folder, SETUP + """
                mkfifo site.yaml
                "$ballast" check --config site.yaml > checked &
                # Opening the pipe waits until the JVM reads it.
                exec 3> site.yaml
                cat /proc/$!/comm
                echo changed > 'a checkout/src/main/One.java'
                "$ballast" --version > /dev/null 3>&-
                cat "$PROJECT/config/one-home.yaml" >&3
                exec 3>&-
                wait $!
                cat checked
                """);
        assertThat(out).startsWith("java\nsite.yaml is valid.");
        assertThat(builds()).isEqualTo(2);
    }
}
