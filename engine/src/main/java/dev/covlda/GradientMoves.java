package dev.covlda;

/** Whether iterations include a Hamiltonian move. It changes the mixing, never the posterior. */
public enum GradientMoves {
  /** On for tables of the shape where it gives more effective draws a second. */
  AUTO,
  /** On wherever the method and kernel allow it. */
  ON,
  /** Off. */
  OFF
}
