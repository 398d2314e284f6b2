package dev.covlda.internal.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.Counts;
import java.util.Set;
import org.junit.jupiter.api.Test;

class CoherenceTest {
  private final Counts counts =
      Counts.of(new int[][] {{1, 2, 7, 0}, {3, 1, 0, 0}, {1, 0, 0, 0}, {9, 0, 0, 0}, {0, 0, 0, 0}});

  @Test
  void averagesOverOrderedPairsOfTheTopCategories() {
    double[] scores = Coherence.of(counts, new double[][] {{5, 3, 2, 0}, {2, 3, 5, 0}}, 3);

    assertThat(scores[0]).isCloseTo((0.1 + 0.05 + 0.3) / 3, within(1e-12));
    assertThat(scores[1]).isCloseTo((0.6 + 0.2 + 0.2) / 3, within(1e-12));
  }

  @Test
  void breaksTiesByColumnAndSkipsPairsLedByAnAbsentCategory() {
    double[] scores = Coherence.of(counts, new double[][] {{1, 1, 1, 1}, {1, 1, 0, 9}}, 3);

    assertThat(scores).containsExactly(new double[] {0.15, 0.1}, within(1e-12));
  }

  @Test
  void ranksRelevantCategoriesByRatioAndLeavesOutUnseenOnes() {
    double[][] composition = {{0.4, 0.19, 0.1, 0.31}, {0.2, 0.1, 0.01, 0.01}, {0.1, 0, 0.02, 0}};

    assertThat(Categories.relevant(Set.of(3), composition, 0, 10)).containsExactly(2, 0);
  }
}
