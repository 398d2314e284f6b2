package dev.covlda;

/** Where a unit's total comes from. */
public enum Totals {
  /** It is the sum of the clusters' independent abundances. */
  SUM,
  /** It has a regression of its own, and the clusters share it out. */
  SEPARATE
}
