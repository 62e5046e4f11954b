package energy.ballast;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    /** A package may use those before it. */
    private static final List<String> LAYERS = List.of(
            "model",
            "planning",
            "risk",
            "forecast",
            "policy",
            "control",
            "scheduling",
            "format",
            "config",
            "device",
            "table",
            "feed",
            "store",
            "replay",
            "telemetry",
            "web",
            "fleet",
            "daemon",
            "gateway",
            "aggregator",
            "emulator",
            "simulation",
            "cli");

    private static final List<String> PURE = LAYERS.subList(0, LAYERS.indexOf("format"));
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("/test/"))
            .importPackages("energy.ballast");

    @Test
    void dependenciesPointOneWay() {
        classes().should().resideInAnyPackage(packages(LAYERS)).check(PRODUCT);
        for (int layer = 1; layer < LAYERS.size(); layer++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(LAYERS.subList(0, layer)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(LAYERS.subList(layer, LAYERS.size())))
                    .check(PRODUCT);
        }
    }

    @Test
    void decisionsNeedNoInputOrOutput() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(PURE))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.io..", "java.net..", "java.nio.file..", "java.sql..", "com.fasterxml..")
                .check(PRODUCT);
    }

    @Test
    void timeComesFromTheInjectedClock() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.TimeSource.*")
                .should()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(ZoneId.class, "systemDefault")
                .check(PRODUCT);
    }

    @Test
    void everyPackageDeclaresItsNullness() {
        assertThat(PRODUCT.stream().map(JavaClass::getPackage).distinct())
                .allSatisfy(one -> assertThat(one.isAnnotatedWith(NullMarked.class))
                        .as(one.getName())
                        .isTrue());
    }

    private static String[] packages(List<String> layers) {
        return layers.stream().map(layer -> "energy.ballast." + layer + "..").toArray(String[]::new);
    }
}
