package dev.covlda.internal.allocate;

import dev.covlda.Counts;
import dev.covlda.internal.layout.Block;
import dev.covlda.internal.layout.HeldOutCells;
import dev.covlda.internal.math.LogFactorial;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.Parameters;
import dev.covlda.internal.state.Tally;
import dev.covlda.internal.store.ArrayCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * Fills in the cells that a split hides, and averages what is expected in them. Given the rates, a
 * cluster's tokens there are a Poisson process along the running sum of its composition.
 */
public final class HiddenCells {
  private final HeldOutCells split;
  private final int clusters;
  private final int stride;

  /** As [fold][cluster][place in the fold], with a 0 before. */
  private final double[][][] running;

  // Sums over kept sweeps: expected clumps by hidden cell and by unit, c by category, and 1.
  private final double[] byCell;
  private final double[] byUnit;
  private final double[] clumping;
  private final double[] sweeps = {0};

  public HiddenCells(HeldOutCells split, ChainSpec spec) {
    this.split = split;
    clusters = spec.clusters();
    stride = spec.stride();
    running =
        Arrays.stream(split.categoriesOfFold())
            .map(fold -> new double[clusters][fold.length + 1])
            .toArray(double[][][]::new);
    byCell = new double[split.hidden().cells()];
    byUnit = new double[split.hidden().units()];
    clumping = new double[spec.clumped() ? spec.categories() : 0];
  }

  void prepare(Parameters parameters, boolean keep) {
    for (int fold = 0; fold < running.length; fold++) {
      int[] categories = split.categoriesOfFold()[fold];
      for (int cluster = 0; cluster < clusters; cluster++) {
        double[] sums = running[fold][cluster];
        for (int at = 0; at < categories.length; at++) {
          sums[at + 1] = sums[at] + parameters.composition[categories[at] * stride + cluster];
        }
      }
    }
    if (keep) {
      sweeps[0]++;
      Arrays.setAll(clumping, category -> clumping[category] + parameters.clumping[category]);
    }
  }

  /** Adds to a block's abundances, as [unit * clusters + cluster], and to a thread's tally. */
  void impute(Block block, float[] rates, RandomStream random, int[] abundance, Tally tally) {
    for (int unit = 0; unit < block.units; unit++) {
      int fold = split.foldOfUnit()[block.firstUnit + unit];
      for (int cluster = 0; cluster < clusters; cluster++) {
        double[] sums = running[fold][cluster];
        double gap = 1.0 / rates[unit * stride + cluster];
        for (double at = gap * random.unitExponential();
            at < sums[sums.length - 1];
            at += gap * random.unitExponential()) {
          int found = Arrays.binarySearch(sums, at);
          int category = split.categoriesOfFold()[fold][found < 0 ? -found - 2 : found];
          abundance[unit * clusters + cluster]++;
          tally.categoryCounts[category * clusters + cluster]++;
          if (clumping.length > 0) {
            tally.hiddenClumps[category]++;
          }
        }
      }
    }
  }

  void keep(Block block, float[] rates, float[] composition) {
    Counts hidden = split.hidden();
    for (int unit = block.firstUnit, row = 0; row < block.units * stride; unit++, row += stride) {
      for (int cluster = 0; cluster < clusters; cluster++) {
        double[] sums = running[split.foldOfUnit()[unit]][cluster];
        byUnit[unit] += rates[row + cluster] * sums[sums.length - 1];
        for (int cell = hidden.firstCell(unit); cell < hidden.firstCell(unit + 1); cell++) {
          byCell[cell] +=
              (double) rates[row + cluster] * composition[hidden.category(cell) * stride + cluster];
        }
      }
    }
  }

  /** Returns the log probability of a unit's hidden cells, at the means over kept sweeps. */
  public double logProbability(int unit) {
    Counts hidden = split.hidden();
    double sum = -byUnit[unit] / sweeps[0];
    for (int cell = hidden.firstCell(unit); cell < hidden.firstCell(unit + 1); cell++) {
      int tokens = hidden.count(cell);
      double expected = byCell[cell] / sweeps[0];
      sum -= LogFactorial.of(tokens);
      if (clumping.length == 0) {
        sum += tokens * StrictMath.log(expected);
      } else {
        double c = clumping[hidden.category(cell)] / sweeps[0];
        sum +=
            LogGamma.value(expected / c + tokens)
                - LogGamma.value(expected / c)
                + tokens * StrictMath.log(-StrictMath.expm1(-c));
      }
    }
    return sum;
  }

  /** Returns how many of a unit's cells are hidden. */
  public int cells(int unit) {
    return split.categoriesOfFold()[split.foldOfUnit()[unit]].length;
  }

  void write(DataOutput out) throws IOException {
    for (double[] sums : List.of(byCell, byUnit, clumping, sweeps)) {
      ArrayCodec.write(out, sums);
    }
  }

  void read(DataInput in) throws IOException {
    for (double[] sums : List.of(byCell, byUnit, clumping, sweeps)) {
      ArrayCodec.read(in, sums);
    }
  }
}
