package energy.ballast.config;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.format.BadInputException;
import energy.ballast.model.Site;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class DamagedSiteFileTest {
    private static final List<String> SLIPS = List.of(
            "", ":", ": ", ",", "{", "}", "[", "]", "\n", "\t", "-", "- ", "\"", "'", "*", "&a ", "!", "#", "?", "|",
            "null", "1e999", "-1", "0", "é", "\0", "<<: ", "---\n", "%", "@");

    @Property(tries = 1500, seed = "1")
    void isReadOrExplainedWithItsLine(
            @ForAll @IntRange(max = 100_000) int place,
            @ForAll @IntRange(max = 12) int removed,
            @ForAll @IntRange(max = 29) int slip) {
        String site = SiteFileTest.SITE;
        int from = place % site.length();
        String damaged =
                site.substring(0, from) + SLIPS.get(slip) + site.substring(Math.min(site.length(), from + removed));
        try {
            assertThat(SiteFile.parse(damaged, Path.of("site.yaml"))
                            .site()
                            .toString()
                            .replace(Site.Contract.NONE.toString(), ""))
                    .doesNotContain("NaN", "Infinity");
        } catch (BadInputException e) {
            assertThat(e.getMessage().lines()).isNotEmpty().allMatch(line -> line.matches("site\\.yaml:\\d+: .+"));
        }
    }
}
