package dev.covlda.text.internal;

import dev.covlda.Counts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

final class Bags {
  private Bags() {}

  /** Returns each document's tokens in order of their spelling, joined by commas. */
  static List<String> of(Corpus corpus) {
    Counts counts = corpus.counts();
    List<String> bags = new ArrayList<>();
    for (int unit = 0; unit < counts.units(); unit++) {
      List<String> tokens = new ArrayList<>();
      for (int cell = counts.firstCell(unit); cell < counts.firstCell(unit + 1); cell++) {
        tokens.addAll(
            Collections.nCopies(
                counts.count(cell), counts.categoryNames().get(counts.category(cell))));
      }
      bags.add(String.join(",", tokens));
    }
    return bags;
  }
}
