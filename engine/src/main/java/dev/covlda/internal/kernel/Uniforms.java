package dev.covlda.internal.kernel;

/**
 * Uniform numbers in bulk. A fill may write past its length, up to the next multiple of 16. An
 * instance belongs to one thread.
 */
public interface Uniforms {
  /** Tells it that its source of bits has moved to another stream. */
  void restart();

  /** Writes midpoints of equal intervals: a 0 would pick the first cluster whatever its weight. */
  void fill(float[] out, int length);

  /** Writes midpoints of equal intervals, so neither 0 nor 1. */
  void fill(double[] out, int length);

  /** Writes integers of {@link CountingKernel#UNIFORM_BITS} bits. */
  void fill(int[] out, int length);
}
