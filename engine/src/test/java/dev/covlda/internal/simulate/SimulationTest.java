package dev.covlda.internal.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.Counts;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.statistics.descriptive.StandardDeviation;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.PascalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Means are held to five standard errors and fits to p > 1e-6: under 1e-4 false failures in all.
 */
class SimulationTest {
  @Test
  void abundancesAreNegativeBinomial() {
    int units = 50_000;
    Scenario scenario = Scenario.random(units, 2, 1, 0, 6).withDispersion(2);
    double[] observed = new double[31];
    for (int tokens : Simulation.of(scenario, 1).data().abundance()) {
      observed[Math.min(tokens, 30)]++;
    }
    PascalDistribution law = PascalDistribution.of(2, 2 / (2 + 6.0));
    double statistic = 0;
    for (int tokens = 0; tokens <= 30; tokens++) {
      double expected =
          units * (tokens < 30 ? law.probability(tokens) : law.survivalProbability(29));
      statistic += Math.pow(observed[tokens] - expected, 2) / expected;
    }
    assertThat(ChiSquaredDistribution.of(30).survivalProbability(statistic)).isGreaterThan(1e-6);
  }

  /** The truth that is reported must solve the Poisson regression's estimating equations. */
  @ParameterizedTest
  @EnumSource(Scenario.Preset.class)
  void residualsFromTheStatedTruthAreUnrelatedToEveryTerm(Scenario.Preset preset) {
    Simulation truth = Simulation.of(new Scenario(preset, 20_000, 8, 3, 2, 40.0, 3, 1), 2);
    Simulation.Data data = truth.data();
    for (int cluster = 0; cluster < 3; cluster++) {
      for (int term = 0; term < 3; term++) {
        double[] products = new double[20_000];
        for (int unit = 0; unit < products.length; unit++) {
          double logRate = 0;
          for (int other = 0; other < 3; other++) {
            logRate += truth.coefficient(cluster, other) * data.design().value(unit, other);
          }
          double residual = data.abundance()[3 * unit + cluster] - Math.exp(logRate);
          products[unit] = residual * data.design().value(unit, term);
        }
        assertMean(products, 0);
      }
    }
    assertMean(IntStream.range(0, 20_000).mapToDouble(data.counts()::unitTotal).toArray(), 40);
  }

  @Test
  void countsAverageToTheirExpectedValues() {
    Simulation truth = Simulation.of(Scenario.paper().withSize(1, 10, 3, 3), 3);
    UnitSampler sampler = truth.sampler(1);
    double[][] residuals = new double[10][20_000];
    for (int index = 0; index < 20_000; index++) {
      UnitSampler.Unit unit = sampler.next();
      double[] expected = truth.expectedCounts(unit);
      for (int category = 0; category < 10; category++) {
        int cell = Arrays.binarySearch(unit.categories(), category);
        residuals[category][index] = (cell < 0 ? 0 : unit.counts()[cell]) - expected[category];
      }
    }
    Arrays.stream(residuals).forEach(values -> assertMean(values, 0));
  }

  @Test
  void thePapersDesignsShareCountsButNotCovariates() {
    Simulation first = Simulation.of(Scenario.paper(), 4);
    Simulation second = Simulation.of(Scenario.paper().withPreset(Scenario.Preset.PAPER_2), 4);

    assertThat(cells(second.data().counts())).isEqualTo(cells(first.data().counts()));
    assertThat(second.data().design().value(0, 1)).isNotEqualTo(first.data().design().value(0, 1));
    assertThat(cells(first.data(1, 1000).counts())).isNotEqualTo(cells(first.data().counts()));
    assertThat(first.coefficient(2, 3)).isOne();
    assertThat(Arrays.stream(first.composition()[0]).filter(weight -> weight == 0)).hasSize(6);
  }

  @Test
  void refusesImpossibleSizes() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Scenario.random(10, 10, 0, 1, 5))
        .withMessageContaining("clusters");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Scenario.paper().withDispersion(Double.NaN))
        .withMessageContaining("dispersion");
  }

  private static int[] cells(Counts counts) {
    return IntStream.range(0, counts.cells())
        .flatMap(cell -> IntStream.of(counts.category(cell), counts.count(cell)))
        .toArray();
  }

  private static void assertMean(double[] values, double expected) {
    double error = StandardDeviation.of(values).getAsDouble() / Math.sqrt(values.length);
    assertThat(Arrays.stream(values).average().orElseThrow())
        .isCloseTo(expected, within(5 * error));
  }
}
