package dev.covlda;

/** Whether tokens of one category arrive several at a time. */
public enum Clumps {
  /** They arrive singly. */
  OFF,
  /** They arrive in clumps, whose usual size is the same for all categories. */
  SHARED,
  /** They arrive in clumps, and each category has its own usual size. */
  PER_CATEGORY
}
