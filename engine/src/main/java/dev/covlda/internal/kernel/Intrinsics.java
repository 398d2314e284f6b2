package dev.covlda.internal.kernel;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * Whether Java turns the Vector API into vector instructions. Where it does not, every vector is
 * boxed, which is far slower than scalar code. No timing decides this, since draws rest on it.
 */
final class Intrinsics {
  /** The system property that overrules the choice, with scalar or vector. */
  private static final String LOOPS = "covlda.loops";

  private static final String SUPPORT = "EnableVectorSupport";

  private Intrinsics() {}

  /** Returns why the vector loops should not run on this JVM, or null if they should. */
  static @Nullable String objection() {
    boolean managed = ModuleLayer.boot().findModule("java.management").isPresent();
    return objection(
        System.getProperties(),
        managed ? ManagementFactory.getRuntimeMXBean().getInputArguments() : List.of());
  }

  static @Nullable String objection(Properties properties, List<String> options) {
    String asked = properties.getProperty(LOOPS, "");
    if (!asked.isEmpty()) {
      return asked.equals("vector") ? null : "-D" + LOOPS + " is '" + asked + "', not 'vector'";
    }
    String mode = properties.getProperty("java.vm.info", "");
    if (mode.contains("emulated-client") || mode.contains("interpreted")) {
      return "the optimising compiler is off; remove -XX:TieredStopAtLevel or -Xint";
    }
    if (options.lastIndexOf("-XX:-" + SUPPORT) > options.lastIndexOf("-XX:+" + SUPPORT)) {
      return "Java's vector instructions are off; remove -XX:-" + SUPPORT;
    }
    boolean otherCompiler =
        properties.getProperty("java.vm.name", "").contains("OpenJ9")
            || properties.getProperty("java.vm.version", "").contains("jvmci");
    return otherCompiler
        ? "OpenJ9 and GraalVM may not compile vector loops; use OpenJDK, or try -D"
            + LOOPS
            + "=vector"
        : null;
  }
}
