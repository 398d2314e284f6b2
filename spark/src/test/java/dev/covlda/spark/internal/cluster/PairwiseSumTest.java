package dev.covlda.spark.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PairwiseSumTest {
  @Test
  void anyGroupingAndOrderGivesTheSameBits() {
    Random random = new Random(1);
    for (int partitions = 1; partitions <= 70; partitions++) {
      double[] values = random.doubles(partitions).map(x -> Math.exp(20 * x)).toArray();
      double first = sum(values, 1, random);
      assertThat(first).isCloseTo(Arrays.stream(values).sum(), within(1e-14 * first));
      for (int groups = 2; groups < 12; groups++) {
        assertThat(sum(values, groups, random)).isEqualTo(first);
      }
    }
  }

  private static double sum(double[] values, int groups, Random random) {
    List<PairwiseSum> sums = new ArrayList<>();
    for (int group = 0; group < groups; group++) {
      sums.add(new PairwiseSum(values.length));
    }
    for (int partition = 0; partition < values.length; partition++) {
      sums.get(random.nextInt(groups)).add(partition, new double[] {values[partition]});
    }
    while (sums.size() > 1) {
      Collections.shuffle(sums, random);
      sums.get(0).add(sums.remove(1));
    }
    return sums.get(0).total()[0];
  }

  @Test
  void refusesASumThatLacksAPartition() {
    PairwiseSum sum = new PairwiseSum(3);
    sum.add(0, new double[] {1});
    sum.add(1, new double[] {1});
    assertThatIllegalStateException().isThrownBy(sum::total);
  }
}
