package dev.covlda.internal.predict;

import dev.covlda.Design;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Each cluster's expected abundance and proportion, averaged over some units, as a covariate is set
 * to one value after another. The other covariates stay as they are in each unit.
 */
public final class AverageResponse {
  private final double level;

  /** Both are {@code [setting][cluster][draw]}. */
  private final double[][][] abundance;

  private final double[][][] proportion;

  /** What changes from the first setting to another. */
  public record Contrast(Band rateRatio, Band abundanceChange, Band proportionChange) {}

  /**
   * Computes the averages.
   *
   * @param settings the same units' design under each value of the covariate
   */
  public AverageResponse(RegressionDraws draws, List<Design> settings, double level) {
    this.level = level;
    int clusters = draws.layout().clusters();
    abundance = new double[settings.size()][clusters][draws.size()];
    proportion = new double[settings.size()][clusters][draws.size()];
    Design first = settings.get(0);
    List<Shift> shifts = settings.stream().map(setting -> new Shift(first, setting)).toList();
    double[][] rates = new double[first.units()][clusters];
    for (int draw = 0; draw < draws.size(); draw++) {
      for (int unit = 0; unit < rates.length; unit++) {
        for (int cluster = 0; cluster < clusters; cluster++) {
          rates[unit][cluster] = draws.rate(draw, cluster, first, unit);
        }
      }
      for (int setting = 0; setting < shifts.size(); setting++) {
        average(draws, draw, rates, shifts.get(setting), setting);
      }
    }
  }

  /** Returns the terms in which two designs of the same units differ. */
  public static int[] changedTerms(Design from, Design to) {
    return IntStream.range(0, from.terms().size())
        .filter(
            term ->
                IntStream.range(0, from.units())
                    .anyMatch(unit -> from.value(unit, term) != to.value(unit, term)))
        .toArray();
  }

  private void average(
      RegressionDraws draws, int draw, double[][] rates, Shift shift, int setting) {
    int clusters = draws.layout().clusters();
    double[] factors = new double[clusters];
    double[] rateSums = new double[clusters];
    double[] shareSums = new double[clusters];
    for (int unit = 0; unit < rates.length; unit++) {
      shift.updateFactors(draws, draw, unit, factors);
      double total = 0;
      for (int cluster = 0; cluster < clusters; cluster++) {
        total += rates[unit][cluster] * factors[cluster];
      }
      double inverse = 1 / total;
      for (int cluster = 0; cluster < clusters; cluster++) {
        double rate = rates[unit][cluster] * factors[cluster];
        rateSums[cluster] += rate;
        shareSums[cluster] += rate * inverse;
      }
    }
    for (int cluster = 0; cluster < clusters; cluster++) {
      abundance[setting][cluster][draw] = rateSums[cluster] / rates.length;
      proportion[setting][cluster][draw] = shareSums[cluster] / rates.length;
    }
  }

  public Band abundance(int setting, int cluster) {
    return Band.of(abundance[setting][cluster], level);
  }

  public Band proportion(int setting, int cluster) {
    return Band.of(proportion[setting][cluster], level);
  }

  /** Compares a setting with the first, draw by draw. */
  public Contrast contrast(int setting, int cluster) {
    double[] before = abundance[0][cluster];
    double[] after = abundance[setting][cluster];
    return new Contrast(
        band(draw -> StrictMath.log(after[draw] / before[draw])).exp(),
        band(draw -> after[draw] - before[draw]),
        band(draw -> proportion[setting][cluster][draw] - proportion[0][cluster][draw]));
  }

  private Band band(IntToDoubleFunction ofDraw) {
    return Band.of(IntStream.range(0, abundance[0][0].length).mapToDouble(ofDraw).toArray(), level);
  }

  /**
   * How a setting's design differs from the first. Without interactions every unit shifts alike, so
   * one exponential for each cluster serves them all.
   */
  private static final class Shift {
    private final int[] terms;

    /** For each unit, the change in each of those terms and then in the offset. */
    private final double[][] changes;

    private final boolean[] asPrevious;

    Shift(Design from, Design to) {
      terms = changedTerms(from, to);
      changes = new double[from.units()][terms.length + 1];
      asPrevious = new boolean[from.units()];
      for (int unit = 0; unit < changes.length; unit++) {
        for (int i = 0; i < terms.length; i++) {
          changes[unit][i] = to.value(unit, terms[i]) - from.value(unit, terms[i]);
        }
        changes[unit][terms.length] = to.offset(unit) - from.offset(unit);
        asPrevious[unit] = unit > 0 && Arrays.equals(changes[unit], changes[unit - 1]);
      }
    }

    /** Turns the previous unit's factors on each cluster's rate into this unit's. */
    void updateFactors(RegressionDraws draws, int draw, int unit, double[] factors) {
      if (asPrevious[unit]) {
        return;
      }
      for (int cluster = 0; cluster < factors.length; cluster++) {
        double change = changes[unit][terms.length];
        for (int i = 0; i < terms.length; i++) {
          change += draws.coefficient(draw, cluster, terms[i]) * changes[unit][i];
        }
        factors[cluster] = RegressionDraws.boundedExp(change);
      }
    }
  }
}
