package energy.ballast.cli;

import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.device.modbus.Profiles;
import java.nio.file.Path;
import java.util.List;

/** The site file of a command that drives or serves its devices, checked against their profiles. */
record DrivenSite(SiteConfig config, Profiles profiles, List<String> warnings) {
    static DrivenSite read(Path file) {
        SiteFile.Checked checked = SiteFile.check(file, dir -> Profiles.load(dir.orElse(null)));
        return new DrivenSite(checked.config(), Profiles.load(checked.config().profilesDir()), checked.warnings());
    }
}
