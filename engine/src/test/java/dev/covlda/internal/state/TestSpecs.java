package dev.covlda.internal.state;

import dev.covlda.Design;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.settings.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Chains for tests, whose settings are written as "key=value key=value". */
public final class TestSpecs {
  private TestSpecs() {}

  public static Settings settings(String text) {
    Map<String, List<String>> given = new HashMap<>();
    for (String pair : text.split(" +")) {
      String[] parts = pair.split("=", 2);
      if (!pair.isEmpty()) {
        given.computeIfAbsent(parts[0], key -> new ArrayList<>()).add(parts[1]);
      }
    }
    return new Settings(given);
  }

  public static ChainSpec regression(
      String settings, int clusters, int categories, Design design, Kernels kernels) {
    return new ChainSpec(
        settings(settings),
        ChainSpec.Mixing.REGRESSION,
        clusters,
        categories,
        design.terms(),
        0,
        kernels);
  }
}
