package dev.covlda.internal.math;

import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.kernel.Uniforms;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * The generator xoroshiro128++ (Blackman and Vigna 2021). Unlike the one in Commons RNG it moves to
 * another stream in place, so a sweep allocates nothing.
 */
@SuppressWarnings("UnusedVariable")
public final class RandomStream implements UniformRandomProvider {
  private final Uniforms uniforms;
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

  /** Makes a stream whose draws are the same on every machine. */
  public RandomStream() {
    this(Kernels.SCALAR);
  }

  /** Makes a stream whose bulk uniforms use some kernels. */
  public RandomStream(Kernels kernels) {
    uniforms = kernels.uniforms(this);
  }

  /** Moves to the start of the stream with this key. */
  public RandomStream restart(long key) {
    first = Streams.child(key, -2);
    second = Streams.child(key, -3);
    uniforms.restart();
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

  /** Returns this stream's uniforms in bulk. */
  public Uniforms uniforms() {
    return uniforms;
  }
}
