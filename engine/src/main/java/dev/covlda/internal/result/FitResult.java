package dev.covlda.internal.result;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.internal.run.Settings;

/**
 * A fit. Throughout, clusters are matched across chains and numbered from 0 by decreasing share,
 * and coefficients are in the units of the design.
 *
 * @param compositions draws of phi, each {@code [cluster * categories + category]}
 * @param abundances draws of n, each {@code [unit * clusters + cluster]}; may hold none
 */
public record FitResult(
    Settings settings,
    Counts counts,
    Design design,
    Draws draws,
    Snapshots<float[]> compositions,
    Snapshots<int[]> abundances,
    Means means,
    RunFacts facts) {
  public int clusters() {
    return draws.layout().clusters();
  }

  public FitResult with(RunFacts other) {
    return new FitResult(settings, counts, design, draws, compositions, abundances, means, other);
  }

  /** Returns the size of the table that was fitted, of which {@link #counts} may be a sample. */
  public TableSize size() {
    TableSize whole = facts.whole();
    return whole == null ? TableSize.of(counts) : whole;
  }
}
