package dev.covlda.internal.allocate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.internal.kernel.CellKernel;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.math.GoodnessOfFit;
import dev.covlda.internal.math.RandomStream;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each comparison fails by chance at the rate {@link GoodnessOfFit#LEVEL}. */
class ClumpCounterTest {
  private static final int CELLS = CellKernel.CAPACITY;

  /**
   * The cases cover single trials, vectors of them, jumps, and trials past one batch of uniforms.
   */
  @ParameterizedTest
  @CsvSource({"3,0.7", "21,2", "30,0.02", "400,1.5", "20000,0.3", "600,9", "6000,330"})
  void clumpsFollowTheSumOfTheirTrials(int tokens, double r) {
    double[] law = new double[Math.min(tokens, 1500) + 1];
    law[1] = 1;
    for (int trial = 1; trial < tokens; trial++) {
      for (int clumps = Math.min(trial + 1, law.length - 1); clumps > 0; clumps--) {
        law[clumps] = (law[clumps] * trial + law[clumps - 1] * r) / (r + trial) + 1e-200;
      }
    }
    for (Kernels kernels : Kernels.values()) {
      ClumpCounter counter = new ClumpCounter(kernels);
      RandomStream random = new RandomStream(kernels).restart(tokens);
      int[] counts = IntStream.generate(() -> tokens).limit(CELLS).toArray();
      double[] sizes = DoubleStream.generate(() -> r).limit(CELLS).toArray();
      int[] clumps = new int[CELLS];
      long[] seen = new long[law.length];
      for (int round = 0; round < (r > 100 ? 30 : 600); round++) {
        counter.draw(counts, 0, CELLS, sizes, random, clumps);
        Arrays.stream(clumps).forEach(each -> seen[each]++);
      }
      assertThat(GoodnessOfFit.chance(seen, law)).isGreaterThan(GoodnessOfFit.LEVEL);
    }
  }

  @Test
  void theScoreIsTheLogRisingFactorialLessTheClumpsOwnTerms() {
    int[] tokens = {2, 8, 9, 70_000};
    int[] clumps = {1, 3, 9, 40};
    double[] r = {1e-9, 0.4, 250, 3};
    double[] expected = {1e-8, 2, 5, 30};
    double exact =
        IntStream.range(0, r.length)
            .mapToDouble(
                at ->
                    LogGamma.value(r[at] + tokens[at])
                        - LogGamma.value(r[at] + 1)
                        - (clumps[at] - 1) * Math.log(expected[at]))
            .sum();
    assertThat(
            new ClumpScore(Kernels.VECTOR.arrayMath()).of(tokens, clumps, 0, r.length, r, expected))
        .isCloseTo(exact, within(1e-7));
  }
}
