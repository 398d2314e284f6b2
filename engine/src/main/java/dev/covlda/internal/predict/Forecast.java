package dev.covlda.internal.predict;

import dev.covlda.Interval;
import java.util.Arrays;

/**
 * A prediction with both its intervals.
 *
 * @param expected the expected value, with the doubt that is left about the parameters
 * @param predictive where the value of one new unit should fall
 */
public record Forecast(Band expected, Interval predictive) {
  /** Summarises draws of the expected value and simulated outcomes, which it sorts. */
  static Forecast of(double[] expected, double[] outcomes, double level) {
    Arrays.sort(outcomes);
    int defined = outcomes.length;
    while (defined > 0 && Double.isNaN(outcomes[defined - 1])) {
      defined--;
    }
    // Order statistics, not interpolation: an interval for a count ends on counts.
    int outside = (int) (defined * (1 - level) / 2);
    Interval predictive =
        defined == 0
            ? new Interval(0, 1)
            : new Interval(outcomes[outside], outcomes[defined - 1 - outside]);
    return new Forecast(Band.of(expected, level), predictive);
  }
}
