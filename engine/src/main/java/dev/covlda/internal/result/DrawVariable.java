package dev.covlda.internal.result;

import java.util.List;

/**
 * Something that a chain draws, with named dimensions. Its entries are in row-major order. Pooling
 * renumbers the dimension called {@link Dimension#CLUSTER}, wherever it stands.
 *
 * @param mostKept how many draws of a large variable a result holds for each chain
 */
public record DrawVariable(String name, Kind kind, List<Dimension> dimensions, int mostKept) {
  /** How a variable is kept. Checkpoints and fit.h5 hold these names. */
  public enum Kind {
    /** Every draw is kept, summarised and checked for convergence. */
    PARAMETER,
    /** Every draw is kept, for prediction. */
    AUXILIARY,
    /** Every draw is kept, as a fact about the sampler. */
    STATISTIC,
    /** Some draws are kept, as floats. */
    LARGE,
    /** Some draws are kept, as whole numbers. */
    LARGE_COUNTS;

    public boolean large() {
      return this == LARGE || this == LARGE_COUNTS;
    }
  }

  public static DrawVariable small(String name, Kind kind, Dimension... dimensions) {
    return new DrawVariable(name, kind, List.of(dimensions), 0);
  }

  public int size() {
    return dimensions.stream().mapToInt(Dimension::size).reduce(1, Math::multiplyExact);
  }

  /** Returns an entry's place along each dimension. */
  public int[] indices(int entry) {
    int[] indices = new int[dimensions.size()];
    for (int axis = indices.length - 1, rest = entry; axis >= 0; axis--) {
      indices[axis] = rest % dimensions.get(axis).size();
      rest /= dimensions.get(axis).size();
    }
    return indices;
  }

  /**
   * Copies one draw between arrays of one type, so that cluster k takes the entries of cluster
   * {@code own[k]}. In both arrays the draw begins at {@code first}.
   */
  public void renumber(Object source, Object target, int first, int[] own) {
    int size = size();
    int run = size;
    boolean byCluster = false;
    for (int axis = 0; axis < dimensions.size() && !byCluster; axis++) {
      run /= dimensions.get(axis).size();
      byCluster = dimensions.get(axis).name().equals(Dimension.CLUSTER);
    }
    if (!byCluster) {
      System.arraycopy(source, first, target, first, size);
      return;
    }
    for (int start = first; start < first + size; start += run * own.length) {
      for (int cluster = 0; cluster < own.length; cluster++) {
        System.arraycopy(source, start + own[cluster] * run, target, start + cluster * run, run);
      }
    }
  }
}
