package dev.covlda.internal.checks;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.statistics.descriptive.Mean;
import org.apache.commons.statistics.descriptive.StandardDeviation;

/** The sd of log totals about their expected values, beside that of totals drawn from the fit. */
final class TotalSpread {
  private static final double MOST_RATIO = 1.25;
  private static final int REPLICATES = 6;

  private final DoubleList observed = new DoubleArrayList();
  private final DoubleList replicated = new DoubleArrayList();

  /** Of the draw in hand: the data, then each replicate. */
  private final StandardDeviation[] spreads = new StandardDeviation[1 + REPLICATES];

  TotalSpread() {
    Arrays.setAll(spreads, table -> StandardDeviation.create());
  }

  void add(UnitDraw unit) {
    double expected = StrictMath.log1p(unit.expectedTotal());
    for (int table = 0; table < spreads.length; table++) {
      double total = table == 0 ? unit.total() : unit.replicateTotal();
      spreads[table].accept(StrictMath.log1p(total) - expected);
    }
  }

  void endDraw() {
    for (int table = 0; table < spreads.length; table++) {
      (table == 0 ? observed : replicated).add(spreads[table].getAsDouble());
      spreads[table] = StandardDeviation.create();
    }
  }

  /** Returns the ratio of the two, if it is too far from 1. */
  Optional<Evidence> misfit() {
    double ours = Mean.of(observed.toDoubleArray()).getAsDouble();
    double models = Mean.of(replicated.toDoubleArray()).getAsDouble();
    double error = StandardDeviation.of(replicated.toDoubleArray()).getAsDouble();
    return Optional.of(new Evidence(ours / models, (ours - models) / error))
        .filter(ratio -> Double.isFinite(ratio.z()) && Math.abs(ratio.z()) >= Evidence.VERY_CLEAR)
        .filter(ratio -> Math.max(ratio.size(), 1 / ratio.size()) >= MOST_RATIO);
  }
}
