package dev.covlda.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.internal.predict.HeldOutScore;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class ScoreCurveTest {
  /** Two units share each gain, so unevenly that any difference has about this standard error. */
  private static int chosen(double error, double... gains) {
    List<HeldOutScore> scores = new ArrayList<>();
    double total = 0;
    for (int index = 0; index <= gains.length; index++) {
      total += index == 0 ? 0 : gains[index - 1];
      double uneven = error * Math.sqrt(index);
      scores.add(
          new HeldOutScore(new double[] {total + uneven, total - uneven}, new long[] {1, 1}));
    }
    return new ScoreCurve(scores).choose(3);
  }

  @Test
  void aSureGainThatIsTooSmallToMatterAddsNoCluster() {
    assertThat(chosen(0, 1000, 500, 20, 20, 20, 20)).isEqualTo(3);
  }

  @Test
  void aLargeGainThatMayBeChanceAddsNoCluster() {
    assertThat(chosen(0, 1000, 100, -1, -1)).isEqualTo(3);
    assertThat(chosen(100, 1000, 100, -1, -1)).isEqualTo(2);
  }

  @Test
  void aLaterClusterCanMakeUpForOneThatAddedNothing() {
    assertThat(chosen(0, 1000, -10, 300, 0)).isEqualTo(4);
  }

  @Test
  void manyEqualClustersAllCount() {
    assertThat(chosen(0, DoubleStream.generate(() -> 100).limit(59).toArray())).isEqualTo(60);
  }

  @Test
  void aTableWithoutClustersGetsOne() {
    assertThat(chosen(1, -5, -5, -5)).isEqualTo(1);
  }
}
