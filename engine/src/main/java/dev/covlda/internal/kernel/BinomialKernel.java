package dev.covlda.internal.kernel;

/**
 * Turns uniforms into binomial draws. Both methods draw the rarer outcome and return successes.
 * Arrays must have room for a whole number of vectors. An instance belongs to one thread.
 */
public interface BinomialKernel {
  /** The most draws in one call. */
  int CAPACITY = 1024;

  /** The mean of the rarer outcome from which {@link #attempt} is valid. */
  double REJECTION_MEAN = 10;

  double REJECTED = -1;

  /** Inverts the distribution function. The rarer outcome's mean must be below the limit. */
  void invert(double[] trials, double[] chance, double[] uniform, int size, double[] out);

  /**
   * Makes one attempt at each draw by algorithm BTRS of Hörmann (1993), and writes the successes or
   * {@link #REJECTED}.
   */
  void attempt(
      double[] trials, double[] chance, double[] first, double[] second, int size, double[] out);
}
