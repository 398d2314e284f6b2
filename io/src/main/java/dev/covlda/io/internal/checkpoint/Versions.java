package dev.covlda.io.internal.checkpoint;

import dev.covlda.io.InputException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** The versions that a run records. */
public final class Versions {
  private Versions() {}

  /** Returns the version in the jar's manifest. */
  public static String covlda() {
    String version = Versions.class.getPackage().getImplementationVersion();
    return version == null ? "unpackaged" : version;
  }

  public static Map<String, String> current() {
    Map<String, String> versions = new LinkedHashMap<>();
    versions.put("covlda", covlda());
    versions.put("java", Runtime.version().toString());
    versions.put("system", System.getProperty("os.name") + " " + System.getProperty("os.arch"));
    return versions;
  }

  /** Refuses a file of a later format, which would otherwise be misread or taken for damaged. */
  public static void requireReadable(Path file, int format, int newestKnown) {
    if (format > newestKnown) {
      throw new InputException(
          file
              + " has format "
              + format
              + ", and this covlda reads up to "
              + newestKnown
              + ". Use a newer covlda.");
    }
  }
}
