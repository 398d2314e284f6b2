package dev.covlda.io.internal.formula.numeric;

import dev.covlda.io.internal.input.CovariateTable;
import java.io.Serializable;
import java.util.List;

/** All units of a table that lies in parts on other machines, for a coding to learn from. */
public interface Population {
  /** What to compute of one part. */
  interface Query<T> extends Serializable {
    T on(CovariateTable table, int[] totals);
  }

  /** Returns each part's answer, in a fixed order. */
  <T> List<T> each(Query<T> query);

  /** Returns quantiles, as R computes them, of all parts' values or of the distinct ones. */
  double[] quantiles(Query<double[]> query, double[] shares, boolean distinct);
}
