package dev.covlda;

/** A set of defaults for the totals, the clumps and the prior on slopes. Each can still be set. */
public enum Model {
  /** The model of the paper: totals are sums, tokens come singly, and the prior is fixed. */
  PAPER,
  /** For real data: totals are separate, tokens come in clumps, and the prior is learnt. */
  ROBUST
}
