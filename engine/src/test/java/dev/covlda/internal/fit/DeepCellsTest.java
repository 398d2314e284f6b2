package dev.covlda.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.state.TestSpecs;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DeepCellsTest {
  /** Single precision would leave noise of several units in the energy of this table. */
  @Test
  void theHamiltonianMoveIsAcceptedOnCellsOfTenMillionTokens() {
    Random random = new Random(1);
    int[][] table = new int[30][];
    for (int unit = 0; unit < table.length; unit++) {
      double first = 2e6 * Math.exp(0.5 * random.nextGaussian());
      double second = 2e6 * Math.exp(0.5 * random.nextGaussian());
      table[unit] =
          IntStream.range(0, 8)
              .mapToDouble(category -> first * category + second * (7 - category))
              .mapToInt(mean -> (int) (mean + Math.sqrt(mean) * random.nextGaussian()))
              .toArray();
    }
    Settings settings =
        TestSpecs.settings("seed=1 clusters=2 chains=1 starts=1 warmup=2000 draws=400");
    FitResult fit =
        Fit.inMemory(
            Counts.of(table),
            Design.interceptOnly(table.length),
            settings,
            RunControl.inMemory(1, step -> {}, () -> false));
    assertThat(fit.facts().chains().get(0).gradientAcceptance()).isGreaterThan(0.6);
  }
}
