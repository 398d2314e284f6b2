package dev.covlda.internal.predict;

import dev.covlda.Counts;
import dev.covlda.internal.result.Means;
import java.util.Arrays;

/**
 * The mean log probability of held-out tokens, or of held-out cells, which it then counts instead.
 * It is kept unit by unit, because a unit's tokens are not independent and so units are what a
 * standard error must count.
 *
 * @param logProbability each unit's sum over its scored tokens
 * @param tokens each unit's number of them
 */
public record HeldOutScore(double[] logProbability, long[] tokens) {
  /**
   * Scores tokens that were held out of a fit. Units and categories that are empty in training are
   * left out.
   *
   * @param heldOut with the units and categories of {@code training}, in the same order
   */
  public static HeldOutScore of(Counts training, Means means, Counts heldOut) {
    if (heldOut.units() != training.units() || heldOut.categories() != training.categories()) {
      throw new IllegalArgumentException("held-out counts must have the shape of the fitted ones");
    }
    double[][] composition = means.composition();
    double[] logProbability = new double[training.units()];
    long[] tokens = new long[training.units()];
    for (int unit = 0; unit < tokens.length; unit++) {
      for (int cell = heldOut.firstCell(unit); cell < heldOut.firstCell(unit + 1); cell++) {
        int category = heldOut.category(cell);
        if (training.unitTotal(unit) == 0 || training.categoryTotal(category) == 0) {
          continue;
        }
        double probability = 0;
        for (int cluster = 0; cluster < composition.length; cluster++) {
          probability +=
              means.rateShare()[unit * composition.length + cluster]
                  * composition[cluster][category];
        }
        logProbability[unit] += heldOut.count(cell) * StrictMath.log(probability);
        tokens[unit] += heldOut.count(cell);
      }
    }
    return new HeldOutScore(logProbability, tokens);
  }

  public long scoredTokens() {
    return Arrays.stream(tokens).sum();
  }

  /** Returns the score, or NaN if no token could be scored. */
  public double mean() {
    return Arrays.stream(logProbability).sum() / scoredTokens();
  }

  /** Returns the standard error of a ratio over units, or NaN with fewer than two of them. */
  public double standardError() {
    double mean = mean();
    double squares = 0;
    int units = 0;
    for (int unit = 0; unit < tokens.length; unit++) {
      double residual = logProbability[unit] - mean * tokens[unit];
      squares += residual * residual;
      units += tokens[unit] > 0 ? 1 : 0;
    }
    return units < 2 ? Double.NaN : Math.sqrt(squares * units / (units - 1)) / scoredTokens();
  }

  /** Pools this score with that of another split of the same units. */
  public HeldOutScore plus(HeldOutScore other) {
    double[] sums = new double[tokens.length];
    long[] pooled = new long[tokens.length];
    Arrays.setAll(sums, unit -> logProbability[unit] + other.logProbability[unit]);
    Arrays.setAll(pooled, unit -> tokens[unit] + other.tokens[unit]);
    return new HeldOutScore(sums, pooled);
  }

  /** Returns the paired difference from another model's score of the same tokens. */
  public HeldOutScore minus(HeldOutScore other) {
    double[] differences = new double[tokens.length];
    Arrays.setAll(differences, unit -> logProbability[unit] - other.logProbability[unit]);
    return new HeldOutScore(differences, tokens);
  }

  /** Returns whether this exceeds another model's score by over so many paired standard errors. */
  public boolean beats(HeldOutScore other, double standardErrors) {
    HeldOutScore gain = minus(other);
    return gain.mean() > standardErrors * gain.standardError();
  }
}
