package dev.covlda.io.internal.input;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** Shares as numbers of units, in decimal arithmetic so that 7% of 100 is 7 and not just over. */
public final class Shares {
  private Shares() {}

  /** Returns the fewest units that make up the share. */
  public static int atLeast(double share, int units) {
    return of(share, units, RoundingMode.CEILING);
  }

  /** Returns the most units that stay within the share. */
  public static int atMost(double share, int units) {
    return of(share, units, RoundingMode.FLOOR);
  }

  private static int of(double share, int units, RoundingMode rounding) {
    return BigDecimal.valueOf(share)
        .multiply(BigDecimal.valueOf(units))
        .setScale(0, rounding)
        .intValueExact();
  }
}
