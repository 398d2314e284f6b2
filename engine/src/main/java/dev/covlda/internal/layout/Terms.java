package dev.covlda.internal.layout;

import dev.covlda.Design;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A design's terms, sorted into factors and plain columns.
 *
 * @param plain the terms in no factor
 * @param centres for a term in a factor, what centring takes from its scaled column, and else 0
 */
public record Terms(Scaling scaling, int[] plain, List<Factor> factors, double[] centres)
    implements Serializable {
  /** With fewer levels, one Newton proposal for all terms is cheap and is usually accepted. */
  public static final int LEAST_LEVELS = 12;

  /**
   * A run of terms of which no unit has more than one: the levels of a factor, or the slopes of a
   * covariate within them.
   */
  public record Factor(int first, int levels) implements Serializable {}

  public static Terms of(Design design, Scaling scaling) {
    List<Factor> factors = new ArrayList<>();
    BitSet sparse = new BitSet();
    for (int first = 0; first < scaling.terms(); ) {
      int end = endOfRun(design, first, scaling.intercept());
      if (end - first >= LEAST_LEVELS) {
        factors.add(new Factor(first, end - first));
        sparse.set(first, end);
        first = end;
      } else {
        first++;
      }
    }
    return new Terms(
        scaling,
        IntStream.range(0, scaling.terms()).filter(term -> !sparse.get(term)).toArray(),
        List.copyOf(factors),
        IntStream.range(0, scaling.terms())
            .mapToDouble(
                term -> sparse.get(term) ? scaling.centres()[term] / scaling.scales()[term] : 0)
            .toArray());
  }

  private static int endOfRun(Design design, int first, int intercept) {
    BitSet taken = new BitSet();
    int term = first;
    for (; term < design.terms().size() && term != intercept; term++) {
      for (int unit = 0; unit < design.units(); unit++) {
        if (design.value(unit, term) != 0) {
          if (taken.get(unit)) {
            return term;
          }
          taken.set(unit);
        }
      }
    }
    return term;
  }

  public int size() {
    return centres.length;
  }

  /** Returns the term of a factor that a unit has, or the factor's first if it has none. */
  static int termOf(Factor factor, Design design, int unit) {
    for (int term = factor.first; term < factor.first + factor.levels; term++) {
      if (design.value(unit, term) != 0) {
        return term;
      }
    }
    return factor.first;
  }

  /** Returns numbers that two units share only if they have the same row. */
  DoubleArrayList key(Design design, int unit) {
    DoubleArrayList values = new DoubleArrayList(plain.length + 2 * factors.size() + 1);
    for (int term : plain) {
      values.add(design.value(unit, term));
    }
    for (Factor factor : factors) {
      int term = termOf(factor, design, unit);
      values.add(term);
      values.add(design.value(unit, term));
    }
    values.add(design.offset(unit));
    return values;
  }
}
