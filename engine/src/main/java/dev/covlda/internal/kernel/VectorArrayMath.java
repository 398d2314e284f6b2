package dev.covlda.internal.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * Series for exp and log, good to a few units in the last place.
 *
 * <p>The API's own EXP, LOG and lane sums may round differently once compiled, which would tie a
 * seeded run to the compiler's timing. These use only exactly rounded operations, and no fused
 * multiply-add, which is very slow on processors without it.
 */
final class VectorArrayMath implements ArrayMath {
  private static final VectorSpecies<Double> SPECIES = Species.DOUBLES;
  private static final int LANES = SPECIES.length();

  private static final double LN2 = Math.log(2);

  /** Log 2 in two parts, the first short enough to multiply an exponent exactly. */
  private static final double LN2_HIGH = 0x1.62e42feep-1;

  private static final double LN2_LOW = 0x1.a39ef35793c76p-33;

  /** Adding this leaves the nearest integer in a double's low bits. */
  private static final double ROUNDER = 0x1.8p52;

  private static final long ONE_BITS = Double.doubleToRawLongBits(1);
  private static final long ROOT_HALF_BITS = Double.doubleToRawLongBits(Math.sqrt(0.5));
  private static final long TWO_TO_52_BITS = Double.doubleToRawLongBits(0x1p52);
  private static final long MANTISSA = (1L << 52) - 1;
  private static final int BATCH = 256;

  private final VectorLists lists = new VectorLists();
  private final double[] reduced = new double[BATCH];
  private final double[] exponent = new double[BATCH];

  // Reduction and series are separate passes: the compiler boxes vectors in a method that is too
  // large to inline whole.

  @Override
  public void exp(double[] values, double[] out, int length) {
    int whole = length & -LANES;
    for (int from = 0; from < whole; from += BATCH) {
      int size = Math.min(BATCH, whole - from);
      reduceForExp(values, from, size);
      expSeries(out, from, size);
    }
    ScalarArrayMath.exp(values, out, whole, length);
  }

  /** Writes x as n log 2 + r, and keeps r and 2 to the n. */
  private void reduceForExp(double[] values, int from, int size) {
    DoubleVector low = DoubleVector.broadcast(SPECIES, -EXP_LIMIT);
    DoubleVector high = DoubleVector.broadcast(SPECIES, EXP_LIMIT);
    for (int at = 0; at < size; at += LANES) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, values, from + at);
      x = x.blend(low, x.lt(low)).blend(high, high.lt(x));
      DoubleVector rounded = x.mul(1 / LN2).add(ROUNDER);
      DoubleVector n = rounded.sub(ROUNDER);
      x.sub(n.mul(LN2_HIGH)).sub(n.mul(LN2_LOW)).intoArray(reduced, at);
      rounded
          .reinterpretAsLongs()
          .lanewise(VectorOperators.LSHL, 52)
          .add(ONE_BITS)
          .reinterpretAsDoubles()
          .intoArray(exponent, at);
    }
  }

  /** Taylor's series to the 12th power, as even and odd halves that run side by side. */
  private void expSeries(double[] out, int from, int size) {
    for (int at = 0; at < size; at += LANES) {
      DoubleVector r = DoubleVector.fromArray(SPECIES, reduced, at);
      DoubleVector square = r.mul(r);
      DoubleVector even =
          square.mul(1.0 / 479001600).add(1.0 / 3628800).mul(square).add(1.0 / 40320);
      DoubleVector odd = square.mul(1.0 / 39916800).add(1.0 / 362880).mul(square).add(1.0 / 5040);
      even = even.mul(square).add(1.0 / 720).mul(square).add(1.0 / 24).mul(square).add(0.5);
      odd = odd.mul(square).add(1.0 / 120).mul(square).add(1.0 / 6);
      odd.mul(r)
          .add(even)
          .mul(square)
          .add(r)
          .add(1.0)
          .mul(DoubleVector.fromArray(SPECIES, exponent, at))
          .intoArray(out, from + at);
    }
  }

  @Override
  public void log(double[] values, double[] out, int length) {
    int whole = length & -LANES;
    for (int from = 0; from < whole; from += BATCH) {
      int size = Math.min(BATCH, whole - from);
      reduceForLog(values, from, size);
      logSeries(out, from, size);
    }
    ScalarArrayMath.log(values, out, whole, length);
  }

  /** Writes x as m times 2 to the n, with m near 1, and keeps (m - 1) / (m + 1) and n log 2. */
  private void reduceForLog(double[] values, int from, int size) {
    for (int at = 0; at < size; at += LANES) {
      LongVector bits =
          DoubleVector.fromArray(SPECIES, values, from + at)
              .reinterpretAsLongs()
              .add(ONE_BITS - ROOT_HALF_BITS);
      DoubleVector m = bits.and(MANTISSA).add(ROOT_HALF_BITS).reinterpretAsDoubles();
      m.sub(1.0).div(m.add(1.0)).intoArray(reduced, at);
      bits.lanewise(VectorOperators.LSHR, 52)
          .or(TWO_TO_52_BITS)
          .reinterpretAsDoubles()
          .sub(0x1p52 + 1023)
          .mul(LN2)
          .intoArray(exponent, at);
    }
  }

  /** The series of 2 artanh s to the 19th power. */
  private void logSeries(double[] out, int from, int size) {
    for (int at = 0; at < size; at += LANES) {
      DoubleVector s = DoubleVector.fromArray(SPECIES, reduced, at);
      DoubleVector square = s.mul(s);
      DoubleVector fourth = square.mul(square);
      DoubleVector even = fourth.mul(2.0 / 17).add(2.0 / 13).mul(fourth).add(2.0 / 9);
      DoubleVector odd = fourth.mul(2.0 / 19).add(2.0 / 15).mul(fourth).add(2.0 / 11);
      even = even.mul(fourth).add(2.0 / 5).mul(fourth).add(2.0);
      odd = odd.mul(fourth).add(2.0 / 7).mul(fourth).add(2.0 / 3);
      odd.mul(square)
          .add(even)
          .mul(s)
          .add(DoubleVector.fromArray(SPECIES, exponent, at))
          .intoArray(out, from + at);
    }
  }

  @Override
  public double dot(double[] left, double[] right, int length) {
    int whole = length & -LANES;
    DoubleVector sums = DoubleVector.zero(SPECIES);
    for (int at = 0; at < whole; at += LANES) {
      sums =
          DoubleVector.fromArray(SPECIES, left, at)
              .mul(DoubleVector.fromArray(SPECIES, right, at))
              .add(sums);
    }
    sums.intoArray(reduced, 0);
    double sum = ScalarArrayMath.dot(left, right, whole, length);
    for (int lane = 0; lane < LANES; lane++) {
      sum += reduced[lane];
    }
    return sum;
  }

  @Override
  public void addScaled(double factor, double[] values, double[] sum, int length) {
    int whole = length & -LANES;
    for (int at = 0; at < whole; at += LANES) {
      DoubleVector.fromArray(SPECIES, values, at)
          .mul(factor)
          .add(DoubleVector.fromArray(SPECIES, sum, at))
          .intoArray(sum, at);
    }
    ScalarArrayMath.addScaled(factor, values, sum, whole, length);
  }

  @Override
  public void softplus(double[] values, double[] out, double[] slope, int length) {
    int whole = length & -LANES;
    for (int at = 0; at < whole; at++) {
      slope[at] = -Math.abs(values[at]);
    }
    exp(slope, slope, whole);
    for (int at = 0; at < whole; at++) {
      out[at] = 1 + slope[at];
    }
    log(out, out, whole);
    finishSoftplus(values, out, slope, whole);
    ScalarArrayMath.softplus(values, out, slope, whole, length);
  }

  private static void finishSoftplus(double[] values, double[] out, double[] slope, int whole) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1);
    for (int at = 0; at < whole; at += LANES) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, values, at);
      DoubleVector small = DoubleVector.fromArray(SPECIES, slope, at);
      DoubleVector sum = small.add(one);
      DoubleVector inverse = one.div(sum);
      VectorMask<Double> negative = x.lt(zero);
      small
          .sub(sum.sub(one))
          .mul(inverse)
          .add(DoubleVector.fromArray(SPECIES, out, at))
          .add(x.blend(zero, negative))
          .intoArray(out, at);
      one.blend(small, negative).mul(inverse).intoArray(slope, at);
    }
  }

  /** Taylor's series to the 15th power. */
  @Override
  public void sine(double[] values, double[] out, int length) {
    int whole = length & -LANES;
    for (int at = 0; at < whole; at += LANES) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, values, at);
      DoubleVector square = x.mul(x);
      DoubleVector sum =
          square.mul(-1.0 / 1307674368000L).add(1.0 / 6227020800L).mul(square).add(-1.0 / 39916800);
      sum =
          sum.mul(square).add(1.0 / 362880).mul(square).add(-1.0 / 5040).mul(square).add(1.0 / 120);
      sum.mul(square).add(-1.0 / 6).mul(square).mul(x).add(x).intoArray(out, at);
    }
    ScalarArrayMath.sine(values, out, whole, length);
  }

  @Override
  public int listPositive(int[] counts, int from, int to, int[] places) {
    return lists.listPositive(counts, from, to, places);
  }

  @Override
  public int listNegative(double[] values, int length, int[] places) {
    return lists.listNegative(values, length, places);
  }

  @Override
  public void blend(
      float[] values, int from, float scale, float part, float[] means, int to, int length) {
    int whole = length & -(2 * LANES);
    for (int at = 0; at != whole; at += 2 * LANES) {
      FloatVector mean = FloatVector.fromArray(Species.FLOATS, means, to + at);
      FloatVector.fromArray(Species.FLOATS, values, from + at)
          .mul(scale)
          .sub(mean)
          .mul(part)
          .add(mean)
          .intoArray(means, to + at);
    }
    ScalarArrayMath.blendEach(values, from + whole, scale, part, means, to + whole, length - whole);
  }

  @Override
  public void add(double[] values, int first, double[] sum, int length) {
    int whole = length & -LANES;
    for (int at = 0; at < whole; at += LANES) {
      DoubleVector.fromArray(SPECIES, values, first + at)
          .add(DoubleVector.fromArray(SPECIES, sum, at))
          .intoArray(sum, at);
    }
    ScalarArrayMath.add(values, first, sum, whole, length);
  }
}
