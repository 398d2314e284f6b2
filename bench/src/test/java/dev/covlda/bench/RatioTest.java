package dev.covlda.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class RatioTest {
  private static final double[][] BASE = {{1, 2, 1}, {3, 3, 3}, {1, 1, 5}};

  private static double[][] times(double first, double second, double third) {
    return new double[][] {
      {first, 2 * first, 90}, {3 * second, 3 * second, 3 * second}, {third, third, 5 * third}
    };
  }

  @Test
  void pairingRemovesDriftAndTheMedianAStall() {
    Ratio ratio = Ratio.of(BASE, times(1.2, 1.25, 1.3));
    assertThat(ratio.estimate()).isCloseTo(Math.cbrt(1.2 * 1.25 * 1.3), within(1e-12));
    // Student's t with two degrees of freedom is 4.303, and the logs' deviation 0.04002.
    assertThat(Math.log(ratio.upper() / ratio.estimate()))
        .isCloseTo(4.303 * 0.04002 / Math.sqrt(3), within(1e-4));
    assertThat(ratio.slowerBy(0.1)).isTrue();
  }

  @Test
  void smallOrUncertainSlowdownsPass() {
    assertThat(Ratio.of(BASE, times(1.05, 1.05, 1.06)).slowerBy(0.1)).isFalse();
    assertThat(Ratio.of(BASE, times(0.8, 1.3, 1.9)).slowerBy(0.1)).isFalse();
  }
}
