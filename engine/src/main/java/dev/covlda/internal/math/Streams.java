package dev.covlda.internal.math;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * Names random streams. A stream's key is a hash of the seed and of the path to it (chain,
 * iteration, step, block), so no stream depends on a thread and none has state worth saving.
 */
public final class Streams {
  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  private Streams() {}

  /** Returns a new generator for the stream at a path below the seed. */
  public static UniformRandomProvider of(long seed, long... path) {
    long key = seed;
    for (long step : path) {
      key = child(key, step);
    }
    return new RandomStream().restart(key);
  }

  /** Returns the key of a stream's numbered child. */
  public static long child(long key, long index) {
    return mix(mix(key + GOLDEN_GAMMA) + (index + 1) * GOLDEN_GAMMA);
  }

  /** Returns the key of a stream's named child. */
  public static long child(long key, String name) {
    long result = key;
    for (int at = 0; at < name.length(); at++) {
      result = child(result, name.charAt(at));
    }
    return result;
  }

  /** The output function of SplitMix64 (Steele, Lea and Flood 2014). */
  private static long mix(long value) {
    long bits = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
    return bits ^ (bits >>> 31);
  }
}
