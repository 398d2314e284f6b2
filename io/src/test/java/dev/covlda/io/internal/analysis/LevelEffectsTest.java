package dev.covlda.io.internal.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.RandomTerm;
import dev.covlda.internal.result.Dimension;
import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.result.Draws;
import dev.covlda.internal.result.ExtendedVariables;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.PaperVariables;
import dev.covlda.internal.result.Snapshots;
import dev.covlda.internal.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LevelEffectsTest {
  /** The first cluster's mean proportion is 0.25 at draw 0, and 0.75 at draw 2. */
  private record Proportions(DrawLayout layout, int chains, int length) implements Draws {
    @Override
    public void read(int chain, int draw, double[] row) {
      int first = layout.first(ExtendedVariables.MEAN_PROPORTION);
      row[first] = 0.25 * (1 + draw);
      row[first + 1] = 1 - row[first];
      // At the mean x of 2, the first cluster's rate is three times the second's.
      row[layout.first(ExtendedVariables.RATE_BETA) + 1] = Math.log(3) / 2;
    }
  }

  private static Snapshots<float[]> large(String name, int[] draws, float[]... values) {
    DrawVariable variable = new DrawVariable(name, DrawVariable.Kind.LARGE, List.of(), 4);
    return Snapshots.of(variable, draws, (chain, snapshot) -> values[snapshot]);
  }

  private static FitResult fit(String totals, double... weights) {
    List<DrawVariable> small = new ArrayList<>(PaperVariables.small(2, 2, true));
    small.add(
        new DrawVariable(
            ExtendedVariables.RATE_BETA,
            DrawVariable.Kind.AUXILIARY,
            small.get(0).dimensions(),
            0));
    small.add(
        DrawVariable.small(
            ExtendedVariables.MEAN_PROPORTION, DrawVariable.Kind.AUXILIARY, Dimension.clusters(2)));
    return new FitResult(
        new Settings(Map.of("totals", List.of(totals))),
        Counts.of(new int[][] {{1}, {1}, {1}}),
        Design.withIntercept(List.of("x"), new double[][] {{1}, {2}, {3}})
            .with(RandomTerm.slopes("g", List.of("a", "b", "b"), weights)),
        new Proportions(new DrawLayout(small), 1, 3),
        List.of(
            large(
                "effect_1",
                new int[] {0, 1, 2},
                new float[] {4, 1, 0, 1},
                new float[] {6, 9, 9, 9},
                new float[] {8, 2, 4, -2}),
            large("total_effect_1", new int[] {0, 2}, new float[] {10, 20}, new float[] {30, 40})),
        null,
        null);
  }

  @Test
  void withSummedTotalsTheEffectsAreTheSamplersOwn() {
    LevelEffects effects = new LevelEffects(fit("sum", 1, 1, 1), 0, 0.5);
    assertThat(effects.effect(0, 0)).isEqualTo(new LevelEffects.Effect(6, 2, 5, 7));
    assertThat(effects.units(1)).isEqualTo(2);
    assertThat(effects.firstUnit(1)).isEqualTo(1);
  }

  @Test
  void aGroupsEffectCannotGiveAClusterMoreThanTheSeparateTotal() {
    LevelEffects effects = new LevelEffects(fit("separate", 1, 1, 1), 0, 0.5);
    // In both draws the first group multiplies the odds of 3 by exp(4).
    double share = 3 * Math.exp(4) / (3 * Math.exp(4) + 1);
    assertThat((double) effects.effect(0, 0).mean())
        .isCloseTo(20 + Math.log(share / 0.75), within(1e-5));
    assertThat((double) effects.effect(0, 1).mean())
        .isCloseTo(20 + Math.log((1 - share) / 0.25), within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 1000})
  void slopesAddThatOfASeparateTotalDrawByDrawInAnyBatches(int valuesInMemory) {
    LevelEffects effects = new LevelEffects(fit("separate", 1, 2, 3), 0, 0.5, valuesInMemory);
    // 10 + 4 - (0.25 * 4 + 0.75 * 0) = 13, and 30 + 8 - (0.75 * 8 + 0.25 * 4) = 31.
    assertThat(effects.effect(0, 0).mean()).isCloseTo(22, within(1e-5f));
    assertThat(effects.effect(0, 0).lower()).isCloseTo(17.5f, within(1e-5f));
    // 20 + 1 - 1 = 20, and 40 - 2 - (0.75 * 2 - 0.25 * 2) = 37.
    assertThat(effects.effect(1, 1).mean()).isCloseTo(28.5f, within(1e-5f));
  }
}
