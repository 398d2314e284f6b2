package dev.covlda.internal.predict;

import dev.covlda.Design;
import dev.covlda.RandomTerm;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Each cluster's expected abundance and proportion, averaged over some fitted units, as a covariate
 * is set to one value after another. The other covariates stay as they are in each unit, and so do
 * its groups and its position.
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
   * @param units as they were observed
   * @param settings the same units' design under each value of the covariate
   */
  public AverageResponse(
      List<ModelDraw> draws, List<FittedLevels.Unit> units, List<Design> settings, double level) {
    this.level = level;
    int clusters = draws.get(0).clusters;
    abundance = new double[settings.size()][clusters][draws.size()];
    proportion = new double[settings.size()][clusters][draws.size()];
    Design first = settings.get(0);
    List<FittedLevels.Unit> moved =
        IntStream.range(0, units.size()).mapToObj(row -> units.get(row).at(first, row)).toList();
    List<Shift> shifts = settings.stream().map(to -> new Shift(moved, first, to)).toList();
    UnitLaw[] laws = new UnitLaw[units.size()];
    for (int draw = 0; draw < draws.size(); draw++) {
      ModelDraw model = draws.get(draw);
      Arrays.setAll(laws, unit -> model.law(moved.get(unit)));
      for (int setting = 0; setting < shifts.size(); setting++) {
        Sums sums = new Sums(model);
        shifts.get(setting).addTo(sums, model, laws);
        for (int cluster = 0; cluster < clusters; cluster++) {
          abundance[setting][cluster][draw] = sums.abundance[cluster] / laws.length;
          proportion[setting][cluster][draw] = sums.proportion[cluster] / laws.length;
        }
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

  /** Sums over units, by cluster. */
  private static final class Sums {
    final double[] abundance;
    final double[] proportion;
    private final double[] rates;
    private final double[] tokens;

    Sums(ModelDraw draw) {
      abundance = new double[draw.clusters];
      proportion = new double[draw.clusters];
      tokens = new double[draw.clusters];
      rates = new double[draw.parts()];
    }

    void add(UnitLaw law, double[] factors) {
      for (int part = 0; part < rates.length; part++) {
        rates[part] = law.rates[part] * factors[part];
      }
      law.expectedTokens(rates, tokens);
      double total = 0;
      for (double own : tokens) {
        total += own;
      }
      double inverse = 1 / total;
      for (int cluster = 0; cluster < tokens.length; cluster++) {
        abundance[cluster] += tokens[cluster];
        proportion[cluster] += tokens[cluster] * inverse;
      }
    }
  }

  /**
   * How a setting's design differs from the first. Without interactions or random slopes every unit
   * shifts alike, so one exponential for each part of the model serves them all.
   */
  private static final class Shift {
    private final List<FittedLevels.Unit> units;
    private final int[] terms;

    /** For each unit, the change in each of those terms and then in the offset. */
    private final double[][] changes;

    /** For each unit, the change in its weight in each random term. */
    private final double[][] weightChanges;

    /** Whether a unit shifts as the one before it does. */
    private final boolean[] repeats;

    Shift(List<FittedLevels.Unit> units, Design from, Design to) {
      this.units = units;
      terms = changedTerms(from, to);
      List<RandomTerm> random = from.randomTerms();
      changes = new double[from.units()][terms.length + 1];
      weightChanges = new double[from.units()][random.size()];
      repeats = new boolean[from.units()];
      boolean slopes = false;
      for (int unit = 0; unit < changes.length; unit++) {
        for (int i = 0; i < terms.length; i++) {
          changes[unit][i] = to.value(unit, terms[i]) - from.value(unit, terms[i]);
        }
        changes[unit][terms.length] = to.offset(unit) - from.offset(unit);
        for (int term = 0; term < random.size(); term++) {
          weightChanges[unit][term] =
              to.randomTerms().get(term).weight(unit) - random.get(term).weight(unit);
          slopes |= weightChanges[unit][term] != 0;
        }
        repeats[unit] = unit > 0 && !slopes && Arrays.equals(changes[unit], changes[unit - 1]);
      }
    }

    /** Adds every unit under this setting, given its law under the first. */
    void addTo(Sums sums, ModelDraw draw, UnitLaw[] laws) {
      double[] factors = new double[draw.parts()];
      for (int unit = 0; unit < laws.length; unit++) {
        if (!repeats[unit]) {
          setFactors(draw, unit, factors);
        }
        sums.add(laws[unit], factors);
      }
    }

    private void setFactors(ModelDraw draw, int unit, double[] factors) {
      for (int part = 0; part < factors.length; part++) {
        factors[part] = changes[unit][terms.length];
        for (int i = 0; i < terms.length; i++) {
          factors[part] += draw.coefficient(part, terms[i]) * changes[unit][i];
        }
      }
      for (int term = 0; term < weightChanges[unit].length; term++) {
        FittedLevels.Link own = units.get(unit).links.get(term);
        draw.addEffect(term, own, weightChanges[unit][term], factors, new double[factors.length]);
      }
      for (int part = 0; part < factors.length; part++) {
        factors[part] = ModelDraw.boundedExp(factors[part]);
      }
    }
  }
}
