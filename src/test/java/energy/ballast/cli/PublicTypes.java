package energy.ballast.cli;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.function.Predicate;

/** The product's types that code in any package can name. */
final class PublicTypes {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .importUrl(Main.class.getProtectionDomain().getCodeSource().getLocation());

    private PublicTypes() {}

    static List<String> names(Predicate<JavaClass> wanted) {
        return PRODUCT.stream()
                .filter(type -> type.getPackageName().startsWith("energy.ballast"))
                .filter(PublicTypes::isReachable)
                .filter(wanted)
                .map(JavaClass::getName)
                .sorted()
                .toList();
    }

    static boolean isInternal(JavaClass type) {
        return type.isAnnotatedWith("energy.ballast.model.Internal")
                || type.getEnclosingClass().filter(PublicTypes::isInternal).isPresent();
    }

    private static boolean isReachable(JavaClass type) {
        return type.getModifiers().contains(JavaModifier.PUBLIC)
                && type.getEnclosingClass().map(PublicTypes::isReachable).orElse(true);
    }
}
