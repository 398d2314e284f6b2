package dev.covlda.internal.random;

import dev.covlda.internal.math.HalfNormalScale;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A term whose levels lie within those of a coarser one, as plots or a field's positions in sites.
 * A site can take over any amount from all that it holds, and that is drawn from the two priors
 * alone.
 */
final class Nesting {
  private final TermEffects coarse;
  private final TermEffects fine;

  /** The coarse level of each fine one. */
  private final int[] parent;

  // For each coarse level, the whitened fine effects that it touches, and by how much.
  private final int[][] rows;
  private final double[][] weights;

  private Nesting(TermEffects coarse, TermEffects fine, int[] parent) {
    this.coarse = coarse;
    this.fine = fine;
    this.parent = parent;
    List<IntArrayList> touched =
        Stream.generate(IntArrayList::new).limit(coarse.term.levels).toList();
    fine.listWhitening(
        (row, level, weight) -> {
          IntArrayList own = touched.get(parent[level]);
          if (own.isEmpty() || own.topInt() != row) {
            own.add(row);
          }
        });
    rows = touched.stream().map(IntArrayList::toIntArray).toArray(int[][]::new);
    weights = touched.stream().map(own -> new double[own.size()]).toArray(double[][]::new);
  }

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

  /** Takes in the fine term's present correlation. */
  void prepare() {
    Arrays.stream(weights).forEach(own -> Arrays.fill(own, 0));
    int[] places = new int[rows.length];
    fine.listWhitening(
        (row, level, weight) -> {
          int outer = parent[level];
          places[outer] += rows[outer][places[outer]] == row ? 0 : 1;
          weights[outer][places[outer]] += weight;
        });
  }

  void slide(int part, Workspace work) {
    double[] outer = coarse.values[part];
    double[] inner = fine.values[part];
    double ofOuter = 1 / (coarse.sd[part] * coarse.sd[part]);
    double ofInner = 1 / (fine.sd[part] * fine.sd[part]);
    double[] white = work.noise;
    double[] steps = work.change;
    fine.whiten(inner, white);
    for (int level = 0; level < outer.length; level++) {
      double precision = ofOuter;
      double pull = -ofOuter * outer[level];
      for (int at = 0; at < rows[level].length; at++) {
        precision += ofInner * weights[level][at] * weights[level][at];
        pull += ofInner * weights[level][at] * white[rows[level][at]];
      }
      steps[level] = pull / precision + work.random.normal() / Math.sqrt(precision);
      outer[level] += steps[level];
      for (int at = 0; at < rows[level].length; at++) {
        white[rows[level][at]] -= steps[level] * weights[level][at];
      }
    }
    double stretch = stretch(part, ofInner, work);
    coarse.sd[part] *= stretch;
    for (int level = 0; level < outer.length; level++) {
      steps[level] += (stretch - 1) * outer[level];
      outer[level] *= stretch;
    }
    for (int level = 0; level < inner.length; level++) {
      inner[level] -= steps[parent[level]];
    }
  }

  /**
   * Draws a factor for the coarse effects and their sd together, which the fine ones make up for.
   */
  private double stretch(int part, double ofInner, Workspace work) {
    double[] carried = work.here.value();
    Arrays.fill(carried, 0, parent.length, 0);
    for (int level = 0; level < rows.length; level++) {
      for (int at = 0; at < rows[level].length; at++) {
        carried[rows[level][at]] += coarse.values[part][level] * weights[level][at];
      }
    }
    double pull = ofInner * work.math.dot(carried, work.noise, parent.length);
    double precision = ofInner * work.math.dot(carried, carried, parent.length);
    double sd = coarse.sd[part];
    // The width must not change along the line, so it cannot follow that precision.
    work.slice.width[0] = 2;
    return Math.exp(
        work.slice.sampleOne(
            work.random,
            false,
            step -> {
              double change = Math.exp(step) - 1;
              return change * (pull - precision * change / 2)
                  + HalfNormalScale.logPrior(sd * (1 + change))
                  - HalfNormalScale.logPrior(sd);
            }));
  }
}
