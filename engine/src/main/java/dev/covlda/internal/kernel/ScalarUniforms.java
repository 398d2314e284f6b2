package dev.covlda.internal.kernel;

import org.apache.commons.rng.UniformRandomProvider;

/** Cuts up its source's own outputs. */
record ScalarUniforms(UniformRandomProvider source) implements Uniforms {
  private static final long ONE_BITS = Double.doubleToRawLongBits(1);

  @Override
  public void restart() {}

  @Override
  public void fill(float[] out, int length) {
    for (int at = 0; at < length; at += 2) {
      long bits = source.nextLong();
      out[at] = ((int) (bits >>> 40) | 1) * 0x1p-24f;
      out[at + 1] = (((int) bits >>> 8) | 1) * 0x1p-24f;
    }
  }

  @Override
  public void fill(double[] out, int length) {
    for (int at = 0; at < length; at++) {
      // Converting a long would wait for the register of the number before.
      out[at] = Double.longBitsToDouble(source.nextLong() >>> 12 | ONE_BITS) - (1 - 0x1p-53);
    }
  }

  @Override
  public void fill(int[] out, int length) {
    for (int at = 0; at < length; at += 2) {
      long bits = source.nextLong();
      out[at] = (int) (bits >>> (Long.SIZE - CountingKernel.UNIFORM_BITS));
      out[at + 1] = (int) bits >>> (Integer.SIZE - CountingKernel.UNIFORM_BITS);
    }
  }
}
