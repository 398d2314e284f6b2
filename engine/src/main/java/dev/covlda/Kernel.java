package dev.covlda;

/** How tokens are allocated to clusters. Both kernels have the same posterior. */
public enum Kernel {
  /** Cell by cell, given the compositions. The faster one, and parallel inside a chain. */
  BLOCKED,
  /** Token by token, with the compositions integrated out. */
  COLLAPSED
}
