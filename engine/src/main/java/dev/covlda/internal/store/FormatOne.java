package dev.covlda.internal.store;

import java.io.DataInput;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Checkpoints of format 1, which hold the first versions of their sections without names or
 * lengths. A reader must want every section up to the last one that it wants.
 */
final class FormatOne {
  private static final List<String> MARKOV_STATE =
      List.of(
          "parameters",
          "concentration",
          "exact-compositions",
          "regression",
          "units",
          "hamiltonian");
  private static final List<String> OF_CHAINS =
      Stream.concat(Stream.of("log", "composition-mean", "unit-means"), MARKOV_STATE.stream())
          .toList();
  private static final List<String> OF_OTHERS =
      Stream.concat(
              MARKOV_STATE.stream(),
              Stream.of("composition-mean", "score", "unit-means", "plan", "table"))
          .toList();

  private FormatOne() {}

  static void read(DataInput in, String slot, Map<String, Section> wanted) throws IOException {
    for (String name : slot.startsWith("chain-") ? OF_CHAINS : OF_OTHERS) {
      Section section = wanted.get(name);
      if (section != null && section.held().getAsBoolean()) {
        section.reader().read(in, 1);
      }
    }
  }
}
