package dev.covlda.internal.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.Counts;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.summary.MadeUpFit;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CrossValidationTest {
  @Test
  void scoresEachUnitAgainstTheOtherFoldsAlone() {
    Counts counts = Counts.of(new int[][] {{4, 2, 0}, {8, 0, 3}});
    FitResult known = new MadeUpFit(1, 10, 0).result();

    CrossValidation result =
        CrossValidation.run(
            counts,
            units -> MadeUpFit.design(Arrays.stream(units).asDoubleStream().toArray()),
            new Folds(2, new int[] {0, 1}),
            (training, design, fold) ->
                new FitResult(
                    known.settings(),
                    training,
                    design,
                    known.draws(),
                    known.snapshots(),
                    known.means(),
                    known.facts()),
            2);

    CrossValidation second = result.fold(1);
    double oak = 0.6 * Math.exp(2.5) + 0.1 * Math.E;
    double elm = 0.3 * Math.exp(2.5) + 0.2 * Math.E;
    double model = 2 * (8 * Math.log(8 / oak) - 8 + oak + elm);
    double columnMeans = 2 * (8 * Math.log(8 / 4.0) - 8 + 4 + 2);
    assertThat(second.devianceExplained()).isCloseTo(1 - model / columnMeans, within(1e-6));
    assertThat(second.totalRatio()).isCloseTo((Math.exp(2.5) + Math.E) / 11, within(1e-6));
    assertThat(second.baselineTotalRatio()).isCloseTo(6 / 11.0, within(1e-12));
    assertThat(result.sum(CrossValidation.Scored::unscored)).isEqualTo(5);
  }

  @Test
  void groupsStayTogetherInFoldsOfLikeSize() {
    List<Integer> sites = IntStream.range(0, 100).map(unit -> unit % 13).boxed().toList();
    Folds folds = Folds.ofGroups(sites, 4, 1);

    for (int unit = 13; unit < 100; unit++) {
      assertThat(folds.ofUnit()[unit]).isEqualTo(folds.ofUnit()[unit - 13]);
    }
    for (int fold = 0; fold < 4; fold++) {
      assertThat(folds.inside(fold).length).isBetween(21, 31);
    }
    assertThat(Folds.ofGroups(sites, 4, 2).ofUnit()).isNotEqualTo(folds.ofUnit());
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Folds.ofGroups(sites, 14, 1))
        .withMessageContaining("at most 13");
  }

  @Test
  void blocksCutTheLongestSideAndKeepAPositionWhole() {
    double[] east = IntStream.range(0, 96).mapToDouble(unit -> unit % 8).toArray();
    double[] north = IntStream.range(0, 96).mapToDouble(unit -> unit / 8 % 6).toArray();

    int[] quarters = Folds.ofBlocks(List.of(east, north), 4).ofUnit();

    for (int unit = 0; unit < 96; unit++) {
      assertThat(quarters[unit]).isEqualTo((east[unit] < 4 ? 0 : 2) + (north[unit] < 3 ? 0 : 1));
    }
    assertThat(Folds.ofBlocks(List.of(new double[] {3, 3, 3, 3, 3, 1, 2}), 3).ofUnit())
        .containsExactly(2, 2, 2, 2, 2, 0, 1);
  }
}
