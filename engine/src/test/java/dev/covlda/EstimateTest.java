package dev.covlda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class EstimateTest {
  @Test
  void poolsChainsAndInterpolatesQuantilesAsRDoes() {
    Estimate estimate = Estimate.of(new double[][] {{8, 1, 2}, {4, 32, 16}});

    assertThat(estimate.mean()).isCloseTo(10.5, within(1e-12));
    assertThat(estimate.sd()).isCloseTo(Math.sqrt((1365 - 6 * 10.5 * 10.5) / 5), within(1e-12));
    assertThat(estimate.interval(0.5)).isEqualTo(new Interval(2.5, 14));
  }

  @Test
  void sharesNoArrayWithItsCaller() {
    double[][] draws = {{3, 1, 2}};
    Estimate estimate = Estimate.of(draws);
    draws[0][0] = 100;
    estimate.draws()[0][1] = 100;
    estimate.interval(0.9);

    assertThat(estimate.draws()[0]).containsExactly(3, 1, 2);
  }

  @Test
  void refusesMissingOrRaggedDrawsAndPercentages() {
    assertThatIllegalArgumentException().isThrownBy(() -> Estimate.of(new double[2][0]));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Estimate.of(new double[][] {{1}, {1, 2}}));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Estimate.of(new double[][] {{1, 2}}).interval(95))
        .withMessageContaining("0.95");
  }
}
