package dev.covlda.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.internal.run.Trial;
import java.util.List;
import org.junit.jupiter.api.Test;

class RivalsTest {
  private static final double[] FIRST = {1, 0, 0, 0};
  private static final double[] SECOND = {0, 1, 0, 0};
  private static final double[] OTHER = {0, 0.5, 0.5, 0};

  @Test
  void aSlopeSurvivesWhereItsClusterIsFoundWithItsSign() {
    Rivals rivals =
        new Rivals(
            List.of(
                new double[][] {SECOND, FIRST},
                new double[][] {FIRST, OTHER},
                new double[][] {FIRST, SECOND},
                new double[][] {OTHER, OTHER}),
            List.of(
                new double[] {-1, 2}, new double[] {3, -1}, new double[] {-4, -5}, new double[0]));
    Rivals.Verdicts verdicts = rivals.judge(new double[][] {FIRST, SECOND}, 1);
    assertThat(verdicts.survival(0).of(0, 1)).isEqualTo(2 / 3.0);
    assertThat(verdicts.survival(0).of(0, -1)).isEqualTo(1 / 3.0);
    assertThat(verdicts.survival(1).of(0, -1)).isEqualTo(2 / 3.0);
    assertThat(verdicts.survival(1).of(0, 1)).isZero();
    assertThat(verdicts.stability(1)).isCloseTo(0.75, within(1e-12));
  }

  @Test
  void startsWithoutCoefficientsGiveNoSurvival() {
    double[][] both = {FIRST, SECOND};
    assertThat(Rivals.withoutCoefficients(List.<double[][]>of(both)).judge(both, 1).survival(0))
        .isNull();
  }

  @Test
  void oneLuckyScoreDoesNotCarryItsMode() {
    Starts starts =
        new Starts(
            List.of(
                start("lucky", -9, OTHER),
                start("b", -30, OTHER),
                start("c", -32, OTHER),
                start("steady", -11, SECOND),
                start("e", -12, SECOND)));
    assertThat(starts.best().slot()).isEqualTo("lucky");
    assertThat(starts.bestByMode().slot()).isEqualTo("steady");
  }

  private static Trial.Outcome start(String slot, double score, double[] second) {
    return new Trial.Outcome(
        slot, score, new double[][] {FIRST, second}, new double[] {0.5, 0.5}, new double[0], null);
  }
}
