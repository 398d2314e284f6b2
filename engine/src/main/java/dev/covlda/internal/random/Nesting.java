package dev.covlda.internal.random;

import java.util.ArrayList;
import java.util.List;

/**
 * A term whose levels lie within those of a coarser one, as plots in sites. A site can take over
 * any amount from all its plots, and that is drawn from the two priors alone.
 *
 * @param parent the coarse level of each fine one
 */
record Nesting(TermEffects coarse, TermEffects fine, int[] parent) {
  static List<Nesting> among(List<TermEffects> terms) {
    List<Nesting> found = new ArrayList<>();
    for (TermEffects coarse : terms) {
      for (TermEffects fine : terms) {
        int[] parent = coarse.equals(fine) ? null : fine.term.within(coarse.term);
        if (parent != null) {
          found.add(new Nesting(coarse, fine, parent));
        }
      }
    }
    return found;
  }

  void slide(int part, Workspace work) {
    double[] outer = coarse.values[part];
    double[] inner = fine.values[part];
    double ofOuter = 1 / (coarse.sd[part] * coarse.sd[part]);
    double ofInner = 1 / (fine.sd[part] * fine.sd[part]);
    double[] precision = work.noise;
    double[] step = work.change;
    for (int level = 0; level < outer.length; level++) {
      precision[level] = ofOuter;
      step[level] = -ofOuter * outer[level];
    }
    for (int level = 0; level < inner.length; level++) {
      precision[parent[level]] += ofInner;
      step[parent[level]] += ofInner * inner[level];
    }
    for (int level = 0; level < outer.length; level++) {
      step[level] =
          step[level] / precision[level] + work.random.normal() / Math.sqrt(precision[level]);
      outer[level] += step[level];
    }
    for (int level = 0; level < inner.length; level++) {
      inner[level] -= step[parent[level]];
    }
  }
}
