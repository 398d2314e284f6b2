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
    double[][] rates = new double[clusters][first.units()];
    double[][] shifted = new double[clusters][first.units()];
    for (int draw = 0; draw < draws.size(); draw++) {
      for (int cluster = 0; cluster < clusters; cluster++) {
        setRates(draws, draw, cluster, first, rates[cluster]);
      }
      for (int setting = 0; setting < shifts.size(); setting++) {
        for (int cluster = 0; cluster < clusters; cluster++) {
          shifts.get(setting).apply(draws, draw, cluster, rates[cluster], shifted[cluster]);
        }
        average(shifted, setting, draw);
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

  private static void setRates(
      RegressionDraws draws, int draw, int cluster, Design design, double[] out) {
    for (int unit = 0; unit < out.length; unit++) {
      out[unit] = draws.rate(draw, cluster, design, unit);
    }
  }

  private void average(double[][] rates, int setting, int draw) {
    int units = rates[0].length;
    double[] inverseTotals = inverseTotals(rates);
    for (int cluster = 0; cluster < rates.length; cluster++) {
      double[] own = rates[cluster];
      double rateSum = 0;
      double shareSum = 0;
      for (int unit = 0; unit < units; unit++) {
        rateSum += own[unit];
        shareSum += own[unit] * inverseTotals[unit];
      }
      abundance[setting][cluster][draw] = rateSum / units;
      proportion[setting][cluster][draw] = shareSum / units;
    }
  }

  private static double[] inverseTotals(double[][] rates) {
    double[] totals = new double[rates[0].length];
    for (double[] own : rates) {
      for (int unit = 0; unit < totals.length; unit++) {
        totals[unit] += own[unit];
      }
    }
    for (int unit = 0; unit < totals.length; unit++) {
      totals[unit] = 1 / totals[unit];
    }
    return totals;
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

    /** Where each run of units with equal changes ends. */
    private final int[] runEnds;

    Shift(Design from, Design to) {
      terms = changedTerms(from, to);
      changes = new double[from.units()][terms.length + 1];
      for (int unit = 0; unit < changes.length; unit++) {
        for (int i = 0; i < terms.length; i++) {
          changes[unit][i] = to.value(unit, terms[i]) - from.value(unit, terms[i]);
        }
        changes[unit][terms.length] = to.offset(unit) - from.offset(unit);
      }
      runEnds =
          IntStream.rangeClosed(1, changes.length)
              .filter(
                  end -> end == changes.length || !Arrays.equals(changes[end], changes[end - 1]))
              .toArray();
    }

    /** Turns a cluster's rates under the first setting into those under this one. */
    void apply(RegressionDraws draws, int draw, int cluster, double[] rates, double[] out) {
      int first = 0;
      for (int end : runEnds) {
        double change = changes[first][terms.length];
        for (int i = 0; i < terms.length; i++) {
          change += draws.coefficient(draw, cluster, terms[i]) * changes[first][i];
        }
        double factor = RegressionDraws.boundedExp(change);
        for (int unit = first; unit < end; unit++) {
          out[unit] = rates[unit] * factor;
        }
        first = end;
      }
    }
  }
}
