package dev.covlda.internal.math;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The radix-2 fast Fourier transform. The libraries that offer one are large, or start threads in
 * an embedder's JVM.
 */
public final class Fourier {
  private static final Map<Integer, Fourier> BY_LENGTH = new ConcurrentHashMap<>();

  /** Longer transforms are rare, and their tables are not worth keeping. */
  private static final int LONGEST_KEPT = 1 << 16;

  private final double[] cosines;
  private final double[] sines;

  private Fourier(int length) {
    cosines = new double[length / 2];
    sines = new double[length / 2];
    Arrays.setAll(cosines, at -> StrictMath.cos(2 * Math.PI * at / length));
    Arrays.setAll(sines, at -> -StrictMath.sin(2 * Math.PI * at / length));
  }

  /** Returns the transform of a length that is a power of two. */
  public static Fourier of(int length) {
    return length <= LONGEST_KEPT
        ? BY_LENGTH.computeIfAbsent(length, Fourier::new)
        : new Fourier(length);
  }

  /** Transforms a real series in place, and writes the result's imaginary part. */
  public void transform(double[] real, double[] imaginary) {
    int length = real.length;
    Arrays.fill(imaginary, 0);
    for (int at = 0; at < length; at++) {
      int reversed = Integer.reverse(at) >>> (Integer.numberOfLeadingZeros(length) + 1);
      if (at < reversed) {
        double held = real[at];
        real[at] = real[reversed];
        real[reversed] = held;
      }
    }
    for (int half = 1; half < length; half *= 2) {
      int stride = length / (2 * half);
      for (int first = 0; first < length; first += 2 * half) {
        for (int low = first, turn = 0; low < first + half; low++, turn += stride) {
          int high = low + half;
          double x = real[high] * cosines[turn] - imaginary[high] * sines[turn];
          double y = real[high] * sines[turn] + imaginary[high] * cosines[turn];
          real[high] = real[low] - x;
          imaginary[high] = imaginary[low] - y;
          real[low] += x;
          imaginary[low] += y;
        }
      }
    }
  }
}
