package dev.covlda;

/**
 * Draws of a long vector. A fit keeps them at a few evenly spaced draws, the same in every chain,
 * unless {@link CovariateLda.Builder#keepAllDraws} asked for all. Not for implementing.
 */
public interface KeptDraws {
  /** Returns the number of chains. */
  int chains();

  /** Returns how many draws each chain kept. For a very large table there may be none. */
  int length();

  /** Returns the place of a kept draw among those of {@link Estimate#draws}. */
  int draw(int index);

  /** Returns one kept draw in a new array. */
  double[] values(int chain, int index);
}
