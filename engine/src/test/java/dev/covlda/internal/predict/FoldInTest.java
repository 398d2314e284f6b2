package dev.covlda.internal.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.Means;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bounds are 4.5 standard errors: under 1e-3 false failures in all. */
class FoldInTest {
  private static final int UNITS = 2000;

  /** The error of a posterior mean is uncorrelated with everything that it was given. */
  @ParameterizedTest
  @CsvSource({"false,false", "false,true", "true,false", "true,true"})
  void errorsOweNothingToWhatWasKnown(boolean separate, boolean clumped) {
    KnownModel model = new KnownModel(separate, clumped);
    BruteForce bruteForce = new BruteForce(model);
    double[] x = IntStream.range(0, UNITS).mapToDouble(unit -> unit % 5 - 3).toArray();
    double[] times =
        IntStream.range(0, UNITS).mapToDouble(u -> u % 2 == 0 ? 0 : 10.0 * u / UNITS).toArray();
    List<String> sites =
        IntStream.range(0, UNITS).mapToObj(u -> u % 3 == 0 ? "a" : "new" + u).toList();
    int[][] table = new int[UNITS][3];
    double[] truth = new double[UNITS];
    for (int unit = 0; unit < UNITS; unit++) {
      int[][] tokens = bruteForce.unit(x[unit], sites.get(unit), times[unit]);
      Arrays.setAll(table[unit], category -> tokens[0][category] + tokens[1][category]);
      truth[unit] = Arrays.stream(tokens[0]).sum();
    }
    Counts counts = Counts.of(table);

    Means means =
        FoldIn.infer(model.result(), counts, KnownModel.design(x, sites, times), 1, 60, 2);

    IntToDoubleFunction error =
        unit -> (truth[unit] - means.abundance()[2 * unit]) / Math.max(1, counts.unitTotal(unit));
    assertAveragesZero(error);
    assertAveragesZero(unit -> error.applyAsDouble(unit) * (times[unit] == 0 ? 1 : -1));
    assertAveragesZero(unit -> error.applyAsDouble(unit) * (x[unit] + 1));
    assertAveragesZero(
        unit -> error.applyAsDouble(unit) * Math.signum(table[unit][0] - table[unit][2]));
  }

  /** An empty unit says nothing of its shares, which are then those of a predicted outcome. */
  @Test
  void ratesAreSharedOutInTokensNotInClumps() {
    Counts counts = Counts.of(new int[][] {{0, 0, 0}, {1, 1, 1}});
    Design design = KnownModel.design(new double[2], List.of("a", "a"), new double[2]);
    FitResult clumped = new KnownModel(true, true).result();
    FitResult single = new KnownModel(true, false).result();

    double share = FoldIn.infer(clumped, counts, design, 1, 4000, 1).proportion(0, 0, 0);

    double ofTokens = new ClusterPredictor(clumped, 0.9, 1).expected(design, 0).proportion().get(0);
    double ofClumps = new ClusterPredictor(single, 0.9, 1).expected(design, 0).proportion().get(0);
    assertThat(share).isCloseTo(ofTokens, within(0.04));
    assertThat(ofClumps - ofTokens).isGreaterThan(0.1);
  }

  /** Category 1 says little of its cluster, so the last unit leans on what its site shows. */
  @Test
  void unitsOfOneNewGroupLearnItsEffectTogether() {
    int[][] table = new int[41][];
    Arrays.setAll(table, unit -> unit < 40 ? new int[] {4, 8, 28} : new int[] {0, 3, 0});
    double[] x = new double[41];
    Arrays.fill(x, 4);
    List<String> together = IntStream.range(0, 41).mapToObj(unit -> "new").toList();
    List<String> apart = IntStream.range(0, 41).mapToObj(u -> u < 40 ? "new" : "other").toList();

    assertThat(lastUnitsShare(table, KnownModel.design(x, together, new double[41])))
        .isLessThan(lastUnitsShare(table, KnownModel.design(x, apart, new double[41])) - 0.2);
  }

  private static double lastUnitsShare(int[][] table, Design design) {
    KnownModel model = new KnownModel(true, false);
    Means means = FoldIn.infer(model.result(), Counts.of(table), design, 1, 400, 1);
    assertThat(FoldIn.infer(model.result(), Counts.of(table), design, 1, 400, 3).abundance())
        .isEqualTo(means.abundance());
    return means.proportion(40, 0, 3);
  }

  private static void assertAveragesZero(IntToDoubleFunction ofUnit) {
    double[] values = IntStream.range(0, UNITS).mapToDouble(ofUnit).toArray();
    double error = Math.sqrt(Arrays.stream(values).map(value -> value * value).sum());
    assertThat(Arrays.stream(values).sum() / error).isCloseTo(0, within(4.5));
  }
}
