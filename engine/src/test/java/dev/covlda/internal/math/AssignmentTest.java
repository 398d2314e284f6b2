package dev.covlda.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AssignmentTest {
  @Test
  void findsWhatTryingEveryMatchFinds() {
    Random random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      double[][] reference = rows(1 + trial % 5, random);
      double[][] other = rows(reference.length + trial % 2, random);
      int[] match = Assignment.matchCompositions(reference, other);
      double cost =
          IntStream.range(0, match.length)
              .mapToDouble(row -> Assignment.totalVariation(reference[row], other[match[row]]))
              .sum();
      assertThat(match).doesNotHaveDuplicates();
      assertThat(cost).isCloseTo(leastCost(reference, other, 0, 0), within(1e-8));
    }
  }

  private static double[][] rows(int count, Random random) {
    return Stream.generate(() -> random.doubles(4).toArray()).limit(count).toArray(double[][]::new);
  }

  private static double leastCost(double[][] reference, double[][] other, int row, int taken) {
    if (row == reference.length) {
      return 0;
    }
    return IntStream.range(0, other.length)
        .filter(to -> (taken >> to & 1) == 0)
        .mapToDouble(
            to ->
                Assignment.totalVariation(reference[row], other[to])
                    + leastCost(reference, other, row + 1, taken | 1 << to))
        .min()
        .orElseThrow();
  }
}
