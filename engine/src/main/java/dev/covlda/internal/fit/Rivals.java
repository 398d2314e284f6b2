package dev.covlda.internal.fit;

import dev.covlda.internal.math.Assignment;
import dev.covlda.internal.result.RunFacts;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The starts that no chain, or not every chain, continues. They show what rests on the seed.
 *
 * @param coefficients those of each start that is near the best, and empty for any other
 */
record Rivals(List<double[][]> compositions, List<double[]> coefficients) {
  static Rivals withoutCoefficients(List<double[][]> compositions) {
    return new Rivals(compositions, compositions.stream().map(each -> new double[0]).toList());
  }

  /** Sums over the starts, for each cluster of a fit. */
  record Verdicts(int starts, int nearBest, double[] overlap, int[] found, int[][] rising) {
    @Nullable Double stability(int cluster) {
      return starts == 0 ? null : overlap[cluster] / starts;
    }

    RunFacts.@Nullable Survival survival(int cluster) {
      return nearBest == 0
          ? null
          : new RunFacts.Survival(
              nearBest, found[cluster], Arrays.stream(rising[cluster]).boxed().toList());
    }
  }

  Verdicts judge(double[][] fitted, int terms) {
    Verdicts sums =
        new Verdicts(
            compositions.size(),
            (int) coefficients.stream().filter(each -> each.length > 0).count(),
            new double[fitted.length],
            new int[fitted.length],
            new int[fitted.length][terms]);
    for (int start = 0; start < compositions.size(); start++) {
      double[][] other = compositions.get(start);
      double[] slopes = coefficients.get(start);
      int[] match = Assignment.matchCompositions(fitted, other);
      for (int cluster = 0; cluster < fitted.length; cluster++) {
        double distance = Assignment.totalVariation(fitted[cluster], other[match[cluster]]);
        sums.overlap[cluster] += 1 - distance;
        if (slopes.length > 0 && distance <= Assignment.SAME_CLUSTER) {
          sums.found[cluster]++;
          for (int term = 0; term < terms; term++) {
            sums.rising[cluster][term] += slopes[match[cluster] * terms + term] > 0 ? 1 : 0;
          }
        }
      }
    }
    return sums;
  }
}
