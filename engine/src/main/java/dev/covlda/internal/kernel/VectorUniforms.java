package dev.covlda.internal.kernel;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;
import org.apache.commons.rng.UniformRandomProvider;

/** A generator xoroshiro128++ in each lane, seeded from the source when it is first needed. */
final class VectorUniforms implements Uniforms {
  private static final VectorSpecies<Long> SPECIES = Species.LONGS;
  private static final int LANES = SPECIES.length();
  private static final int BATCH = 256;

  private static final long DOUBLE_ONE = Double.doubleToRawLongBits(1);

  // For both halves of a long.
  private static final long FLOAT_ONES = Float.floatToRawIntBits(1) * 0x100000001L;
  private static final long MANTISSAS = ((1L << CountingKernel.UNIFORM_BITS) - 1) * 0x100000001L;

  private final UniformRandomProvider source;

  /** A batch of outputs, then the state, which so shares no cache line with another thread's. */
  private final long[] words = new long[BATCH + 2 * LANES + 8];

  private boolean seeded;

  VectorUniforms(UniformRandomProvider source) {
    this.source = source;
  }

  @Override
  public void restart() {
    seeded = false;
  }

  @Override
  public void fill(float[] out, int length) {
    for (int from = 0; from < length; from += 2 * BATCH) {
      toFloats(generate((length - from + 1) / 2), out, from);
    }
  }

  @Override
  public void fill(double[] out, int length) {
    for (int from = 0; from < length; from += BATCH) {
      toDoubles(generate(length - from), out, from);
    }
  }

  @Override
  public void fill(int[] out, int length) {
    for (int from = 0; from < length; from += 2 * BATCH) {
      toIntegers(generate((length - from + 1) / 2), out, from);
    }
  }

  /** Makes the wanted outputs, or a whole batch if that is fewer, and returns how many. */
  private int generate(int wanted) {
    if (!seeded) {
      for (int at = BATCH; at < BATCH + 2 * LANES; at++) {
        words[at] = source.nextLong();
      }
      seeded = true;
    }
    int size = Math.min(BATCH, wanted);
    step(words, size);
    return size;
  }

  private static void step(long[] words, int size) {
    LongVector first = LongVector.fromArray(SPECIES, words, BATCH);
    LongVector second = LongVector.fromArray(SPECIES, words, BATCH + LANES);
    for (int at = 0; at < size; at += LANES) {
      LongVector sum = first.add(second);
      sum.lanewise(LSHL, 17).or(sum.lanewise(LSHR, 47)).add(first).intoArray(words, at);
      LongVector mixed = first.lanewise(XOR, second);
      first =
          first
              .lanewise(LSHL, 49)
              .or(first.lanewise(LSHR, 15))
              .lanewise(XOR, mixed.lanewise(LSHL, 21).lanewise(XOR, mixed));
      second = mixed.lanewise(LSHL, 28).or(mixed.lanewise(LSHR, 36));
    }
    // JDK 17 loses the type of a vector that leaves a loop, and would box it to store it.
    LongVector zero = LongVector.zero(SPECIES);
    zero.add(first).intoArray(words, BATCH);
    zero.add(second).intoArray(words, BATCH + LANES);
  }

  private void toFloats(int size, float[] out, int from) {
    for (int at = 0; at < size; at += LANES) {
      LongVector.fromArray(SPECIES, words, at)
          .and(MANTISSAS)
          .or(FLOAT_ONES)
          .reinterpretAsFloats()
          .sub(1 - 0x1p-24f)
          .intoArray(out, from + 2 * at);
    }
  }

  private void toDoubles(int size, double[] out, int from) {
    for (int at = 0; at < size; at += LANES) {
      LongVector.fromArray(SPECIES, words, at)
          .lanewise(LSHR, 12)
          .or(DOUBLE_ONE)
          .reinterpretAsDoubles()
          .sub(1 - 0x1p-53)
          .intoArray(out, from + at);
    }
  }

  private void toIntegers(int size, int[] out, int from) {
    for (int at = 0; at < size; at += LANES) {
      LongVector.fromArray(SPECIES, words, at)
          .and(MANTISSAS)
          .reinterpretAsInts()
          .intoArray(out, from + 2 * at);
    }
  }
}
