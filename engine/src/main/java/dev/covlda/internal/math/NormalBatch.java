package dev.covlda.internal.math;

import dev.covlda.internal.kernel.ArrayMath;

/** Draws many standard normal variates, in pairs, by the method of Box and Muller (1958). */
public final class NormalBatch {
  private static final int PAIRS = 128;

  /** So few are drawn faster one by one. */
  private static final int FEW = 24;

  private final ArrayMath math;
  private final double[] radius = new double[PAIRS];
  private final double[] sine = new double[PAIRS];
  private final double[] cosine = new double[PAIRS];

  public NormalBatch(ArrayMath math) {
    this.math = math;
  }

  /** Fills the first {@code length} entries. */
  public void draw(RandomStream random, double[] out, int length) {
    int done = 0;
    while (length - done > FEW) {
      int pairs = Math.min(PAIRS, ArrayMath.wholeVectors((length - done + 1) / 2));
      drawPairs(random, pairs);
      int second = Math.min(pairs, length - done - pairs);
      System.arraycopy(sine, 0, out, done, pairs);
      System.arraycopy(cosine, 0, out, done + pairs, second);
      done += pairs + second;
    }
    for (; done < length; done++) {
      out[done] = random.normal();
    }
  }

  /** A quarter of the angle has a short series, and is doubled twice. */
  private void drawPairs(RandomStream random, int pairs) {
    random.uniforms().fill(radius, pairs);
    random.uniforms().fill(sine, pairs);
    math.log(radius, radius, pairs);
    for (int at = 0; at < pairs; at++) {
      sine[at] = (sine[at] - 0.5) * (Math.PI / 2);
      radius[at] = Math.sqrt(-2 * radius[at]);
    }
    math.sine(sine, sine, pairs);
    for (int at = 0; at < pairs; at++) {
      double square = sine[at] * sine[at];
      cosine[at] = 1 - 2 * square;
      sine[at] *= Math.sqrt(4 - 4 * square);
    }
    for (int at = 0; at < pairs; at++) {
      double twice = 2 * sine[at] * radius[at];
      double across = twice * cosine[at];
      cosine[at] = radius[at] - twice * sine[at];
      sine[at] = across;
    }
  }
}
