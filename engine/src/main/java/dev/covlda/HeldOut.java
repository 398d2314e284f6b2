package dev.covlda;

/** What is kept from a fit in order to compare numbers of clusters. */
public enum HeldOut {
  /** Tokens, each by itself. This rewards clusters that fit the noise of single cells. */
  TOKENS,
  /** Whole cells, zeros included. */
  CELLS
}
