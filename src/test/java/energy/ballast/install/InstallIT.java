package energy.ballast.install;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Installs under a staging root, outside the checkout. */
class InstallIT {
    private static final String DPKG =
            "PATH=$PATH:/usr/sbin:/sbin dpkg --root=\"$PWD/root\" --log=dpkg.log --force-depends,not-root,script-chrootless ";

    @TempDir
    Path folder;

    @Test
    void fromACheckout() throws Exception {
        Shell.output(
                folder,
                "mkdir checkout; (cd \"$PROJECT\"; git ls-files -z -c -o --exclude-standard | tar -c --null -T -) | tar -x -C checkout");
        lifeCycle(
                "checkout/install.sh --root root",
                "root/usr/local/bin/ballast",
                "checkout/install.sh --root root --uninstall",
                "checkout/install.sh --root root --purge");
    }

    @Test
    void fromTheDebianPackage() throws Exception {
        Shell.output(folder, "mkdir -p root/var/lib/dpkg");
        lifeCycle(
                DPKG + "--install \"$PROJECT\"/target/ballast_*_all.deb",
                "root/usr/bin/ballast",
                DPKG + "--remove ballast",
                DPKG + "--purge ballast");
    }

    private void lifeCycle(String install, String ballast, String uninstall, String purge) throws Exception {
        Path site = folder.resolve("root/etc/ballast/site.yaml");
        Path database = folder.resolve("root/var/lib/ballast/ballast.db");
        assertThat(Shell.output(folder, install)).contains("systemctl enable --now ballast");
        assertThat(Shell.output(folder, "stat -c %a " + site)).isEqualTo("640\n");
        assertThat(Shell.output(folder, ballast + " check --config " + site)).contains("is valid.");
        assertThat(Shell.output(
                        folder,
                        "cd \"$(dirname \"$(readlink -f " + ballast + ")\")/examples\"; find * -type f | xargs ls"))
                .isEqualTo(Shell.output(folder, "cd \"$PROJECT/config\"; git ls-files | xargs ls"));
        assertThat(Shell.output(folder, ballast + " demo --days 1 --speed max --data-dir root/var/lib/ballast"))
                .contains("ballast.db");

        Files.writeString(site, "# mine");
        byte[] history = Files.readAllBytes(database);
        Shell.output(folder, install);
        Shell.output(folder, ballast + " --version");
        Shell.output(folder, uninstall);
        assertThat(site).hasContent("# mine");
        assertThat(database).hasBinaryContent(history);
        assertThat(Shell.output(
                        folder, "find root -name 'ballast*' ! -path 'root/etc/ballast' ! -path 'root/var/lib/*'"))
                .isEmpty();

        Shell.output(folder, purge);
        assertThat(Shell.output(folder, "find root -name 'ballast*'")).isEmpty();
    }

    @Test
    void systemdAcceptsTheUnitAndFindsItHardened() throws Exception {
        // The program need not be installed on this machine.
        Shell.output(
                folder,
                "sed -E 's|^(Exec[A-Za-z]*=-?)ballast |\\1/bin/true |' \"$PROJECT/systemd/ballast.service\" > ballast.service");
        assertThat(Shell.run(folder, "systemd-analyze verify ./ballast.service"))
                .isEqualTo(new Shell(0, "", ""));
        Matcher score = Pattern.compile("exposure level for ballast.service: (\\S+)")
                .matcher(Shell.output(folder, "systemd-analyze security --offline=true ./ballast.service"));
        assertThat(score.find()).isTrue();
        assertThat(Double.parseDouble(score.group(1))).isLessThanOrEqualTo(1.7);
    }

    @Test
    void theJarKeepsTheNoticesThatShareAName() throws Exception {
        try (ZipFile jar = new ZipFile("target/ballast.jar")) {
            assertThat(jar.getInputStream(jar.getEntry("META-INF/LICENSE.txt")))
                    .asString(UTF_8)
                    .contains("QOS.ch", "Apache License");
            assertThat(jar.getInputStream(jar.getEntry("META-INF/NOTICE.txt")))
                    .asString(UTF_8)
                    .contains("Commons CSV", "Commons IO");
        }
    }
}
