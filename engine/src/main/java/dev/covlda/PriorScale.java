package dev.covlda;

/** The columns to which the coefficients' prior applies. */
public enum PriorScale {
  /** Centred columns, non-binary ones also divided by their standard deviation. */
  SCALED,
  /** The columns as given. */
  RAW
}
