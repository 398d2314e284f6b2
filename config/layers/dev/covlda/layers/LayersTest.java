package dev.covlda.layers;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.simpleName;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Every module runs this on its own classes. Maven keeps the modules themselves in layers. */
class LayersTest {
  private static final int MOST_FILES = 22;
  private static final Set<String> PUBLIC = Set.of("dev.covlda", "dev.covlda.io");
  private static final JavaClasses CLASSES = new ClassFileImporter().importPath("target/classes");

  /**
   * A public package holds both value types, which lie below everything, and entry points, which
   * lie above. So each of its classes is a layer of its own.
   */
  private static final class Layers implements SliceAssignment {
    @Override
    public SliceIdentifier getIdentifierOf(JavaClass type) {
      return SliceIdentifier.of(
          PUBLIC.contains(type.getPackageName())
              ? type.getName().replaceFirst("\\$.*", "")
              : type.getPackageName());
    }

    @Override
    public String getDescription() {
      return "packages";
    }
  }

  @Test
  void packagesHaveNoCycles() {
    slices()
        .assignedFrom(new Layers())
        .should()
        .beFreeOfCycles()
        // The public interface's builder has to name its one implementation.
        .ignoreDependency(simpleName("Builder"), simpleName("ConfiguredLda"))
        .check(CLASSES);
  }

  @Test
  void packagesAreSmall() {
    Map<String, Long> files =
        CLASSES.stream()
            .filter(type -> type.isTopLevelClass() && !type.getName().contains("package-info"))
            .filter(type -> !type.getPackageName().matches(".*\\.(kernel|jmh_generated)"))
            .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting()));
    assertThat(files)
        .isNotEmpty()
        .allSatisfy((name, count) -> assertThat(count).as(name).isLessThanOrEqualTo(MOST_FILES));
  }
}
