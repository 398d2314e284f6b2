package dev.covlda.internal.math;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * The generator xoroshiro128++ (Blackman and Vigna 2021). Unlike the one in Commons RNG it moves to
 * another stream in place, so a sweep allocates nothing.
 */
@SuppressWarnings("UnusedVariable")
public final class RandomStream implements UniformRandomProvider {
  private static final long ONE_BITS = Double.doubleToRawLongBits(1);

  private final ZigguratSampler.NormalizedGaussian gaussian =
      ZigguratSampler.NormalizedGaussian.of(this);
  private final ZigguratSampler.Exponential exponential = ZigguratSampler.Exponential.of(this);

  // The collector packs the streams of different threads together. The unused fields keep each
  // one's state on a cache line of its own.
  private long before1;
  private long before2;
  private long before3;
  private long before4;
  private long before5;
  private long before6;
  private long first = 1;
  private long second;
  private long after1;
  private long after2;
  private long after3;
  private long after4;
  private long after5;
  private long after6;
  private long after7;

  /** Moves to the start of the stream with this key. */
  public RandomStream restart(long key) {
    first = Streams.child(key, -2);
    second = Streams.child(key, -3);
    return this;
  }

  @Override
  public long nextLong() {
    long result = Long.rotateLeft(first + second, 17) + first;
    long mixed = first ^ second;
    first = Long.rotateLeft(first, 49) ^ mixed ^ (mixed << 21);
    second = Long.rotateLeft(mixed, 28);
    return result;
  }

  public double normal() {
    return gaussian.sample();
  }

  public double unitExponential() {
    return exponential.sample();
  }

  /**
   * Fills an array with uniforms, two from each output and so perhaps one past {@code length}. They
   * are midpoints of equal intervals: a 0 would pick the first cluster whatever its weight.
   */
  public void fillUniform(float[] out, int length) {
    for (int at = 0; at < length; at += 2) {
      long bits = nextLong();
      out[at] = ((int) (bits >>> 40) | 1) * 0x1p-24f;
      out[at + 1] = (((int) bits >>> 8) | 1) * 0x1p-24f;
    }
  }

  /** Fills an array with uniforms that are neither 0 nor 1. */
  public void fillUniform(double[] out, int length) {
    for (int at = 0; at < length; at++) {
      // Converting a long would wait for the register of the number before.
      out[at] = Double.longBitsToDouble(nextLong() >>> 12 | ONE_BITS) - (1 - 0x1p-53);
    }
  }

  /** Fills an even length of an array with uniform integers of up to 31 bits. */
  public void fillBits(int[] out, int length, int bits) {
    for (int at = 0; at < length; at += 2) {
      long output = nextLong();
      out[at] = (int) (output >>> (Long.SIZE - bits));
      out[at + 1] = (int) output >>> (Integer.SIZE - bits);
    }
  }
}
