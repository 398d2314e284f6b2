package dev.covlda.internal.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.Counts;
import dev.covlda.internal.result.Means;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.internal.simulate.Simulation;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class HeldOutTest {
  @Test
  void scoresTokensWhoseUnitAndCategoryWereSeen() {
    Counts training = Counts.of(new int[][] {{1, 1, 0}, {0, 0, 0}, {0, 4, 0}});
    Counts heldOut = Counts.of(new int[][] {{2, 0, 5}, {7, 0, 0}, {0, 1, 0}});
    Means means =
        new Means(
            new double[][] {{0.8, 0.1, 0.1}, {0.2, 0.7, 0.1}},
            new float[6],
            new float[] {0.75f, 0.25f, 0.5f, 0.5f, 0, 1});

    HeldOutScore score = HeldOutScore.of(training, means, heldOut);

    assertThat(score.scoredTokens()).isEqualTo(3);
    assertThat(score.mean()).isCloseTo((2 * Math.log(0.65) + Math.log(0.7)) / 3, within(1e-12));
  }

  @Test
  void withOneTokenInEachUnitTheErrorIsThatOfAPlainMean() {
    HeldOutScore score = scores(-1, -2, -3, -6);

    assertThat(score.standardError()).isCloseTo(Math.sqrt(14 / 3.0 / 4), within(1e-12));
    assertThat(score.plus(score).standardError()).isCloseTo(score.standardError(), within(1e-12));
  }

  @Test
  void recommendsTheSmallestNumberThatIsNotClearlyWorse() {
    Selection selection =
        Selection.of(
            new TreeMap<>(
                Map.of(
                    2, scores(-1.1, -5.1, -9.1, -3.12),
                    3, scores(-1.1, -4.9, -9.1, -3),
                    4, scores(-1, -5, -9, -3))));

    assertThat(selection.best()).isEqualTo(4);
    assertThat(selection.recommended()).isEqualTo(3);
    assertThat(selection.rows().get(0).difference()).isCloseTo(-0.105, within(1e-12));
    assertThat(selection.rows().get(0).differenceError()).isCloseTo(0.005, within(1e-12));
  }

  /** The bound is five standard errors: under 1e-6 false failures. */
  @Test
  void aSplitLosesNoTokenAndHoldsOutItsShare() {
    Counts counts = Simulation.of(Scenario.paper(), 1).data().counts();
    TokenSplit split = TokenSplit.of(counts, 0.2, 1, 0);

    for (int unit = 0; unit < counts.units(); unit++) {
      assertThat(split.training().unitTotal(unit) + split.heldOut().unitTotal(unit))
          .isEqualTo(counts.unitTotal(unit));
    }
    for (int category = 0; category < counts.categories(); category++) {
      assertThat(split.training().categoryTotal(category) + split.heldOut().categoryTotal(category))
          .isEqualTo(counts.categoryTotal(category));
    }
    assertThat((double) split.heldOut().tokens())
        .isCloseTo(0.2 * counts.tokens(), within(5 * Math.sqrt(0.16 * counts.tokens())));
  }

  private static HeldOutScore scores(double... byUnit) {
    return new HeldOutScore(byUnit, new long[] {1, 1, 1, 1});
  }
}
