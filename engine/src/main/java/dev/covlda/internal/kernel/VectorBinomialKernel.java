package dev.covlda.internal.kernel;

import java.util.Arrays;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The steps of {@link ScalarBinomialKernel} with a draw in each lane. Every proposal gets the exact
 * test, since picking out those that the squeeze leaves would cost about as much.
 */
final class VectorBinomialKernel implements BinomialKernel {
  private static final VectorSpecies<Double> SPECIES = Species.DOUBLES;
  private static final int LANES = SPECIES.length();

  /** Draws taken at once, so that the scratch arrays stay in the first cache. */
  private static final int RUN = 128;

  /** From here up, five terms of Stirling's series are right to 1e-10. */
  private static final double LEAST_FOR_SERIES = 4;

  /** Marks a proposal below that, which the scalar code judges. */
  private static final double UNDECIDED = -2;

  /** Adding this and taking it away again rounds to an integer. */
  private static final double ROUNDER = 0x1.8p52;

  private static final double[] WHOLE =
      IntStream.rangeClosed(0, ScalarBinomialKernel.MOST_INVERTED).asDoubleStream().toArray();
  private static final double[] INVERSE = Arrays.stream(WHOLE).map(k -> 1 / k).toArray();

  private final ArrayMath math = new VectorArrayMath();
  private final double[] rarer = new double[RUN];
  private final double[] drawn = new double[RUN];
  private final double[] mode = new double[RUN];
  private final double[] height = new double[RUN];

  /** Up to four runs of numbers, whose logarithms are taken together. */
  private final double[] logs = new double[4 * RUN];

  private final int[] places = new int[CAPACITY];

  @Override
  public void invert(double[] trials, double[] chance, double[] uniform, int size, double[] out) {
    for (int from = 0; from < size; from += RUN) {
      int length = Math.min(RUN, (size - from + LANES - 1) & -LANES);
      // Spare lanes must end their search at once.
      for (int at = size; at < from + length; at++) {
        trials[at] = 0;
      }
      takeRarer(chance, from, length);
      math.log(logs, logs, length);
      startSearch(trials, chance, uniform, from, length);
      math.exp(logs, logs, length);
      search(trials, from, length);
      toSuccesses(trials, chance, from, length, out);
    }
  }

  private void takeRarer(double[] chance, int from, int length) {
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1);
    for (int at = 0; at < length; at += LANES) {
      DoubleVector p = DoubleVector.fromArray(SPECIES, chance, from + at);
      DoubleVector other = one.sub(p);
      VectorMask<Double> failures = other.lt(p);
      p.blend(other, failures).intoArray(rarer, at);
      other.blend(p, failures).intoArray(logs, at);
    }
  }

  private void startSearch(
      double[] trials, double[] chance, double[] uniform, int from, int length) {
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1);
    DoubleVector half = DoubleVector.broadcast(SPECIES, 0.5);
    for (int at = 0; at < length; at += LANES) {
      DoubleVector u = DoubleVector.fromArray(SPECIES, uniform, from + at);
      u.blend(one.sub(u), half.lt(DoubleVector.fromArray(SPECIES, chance, from + at)))
          .intoArray(height, at);
      DoubleVector.fromArray(SPECIES, logs, at)
          .mul(DoubleVector.fromArray(SPECIES, trials, from + at))
          .intoArray(logs, at);
      DoubleVector p = DoubleVector.fromArray(SPECIES, rarer, at);
      p.div(one.sub(p)).intoArray(rarer, at);
    }
  }

  /** Finds the last step at which a lane's uniform is above its sum of masses, two steps a turn. */
  private void search(double[] trials, int from, int length) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1);
    DoubleVector two = DoubleVector.broadcast(SPECIES, 2);
    for (int at = 0; at < length; at += LANES) {
      DoubleVector odds = DoubleVector.fromArray(SPECIES, rarer, at);
      DoubleVector remaining = DoubleVector.fromArray(SPECIES, trials, from + at);
      DoubleVector mass = DoubleVector.fromArray(SPECIES, logs, at);
      DoubleVector left = DoubleVector.fromArray(SPECIES, height, at).sub(mass);
      DoubleVector count = zero;
      int k = 0;
      do {
        count = zero.add(count).blend(WHOLE[++k], zero.lt(left));
        mass = odds.mul(remaining).mul(INVERSE[k]).mul(mass);
        left = mass.neg().add(left);
        count = zero.add(count).blend(WHOLE[++k], zero.lt(left));
        mass = odds.mul(remaining.sub(one)).mul(INVERSE[k]).mul(mass);
        left = mass.neg().add(left);
        remaining = two.neg().add(remaining);
        count.intoArray(drawn, at);
      } while (zero.lt(left).anyTrue() && k != ScalarBinomialKernel.MOST_INVERTED);
    }
  }

  private void toSuccesses(double[] trials, double[] chance, int from, int length, double[] out) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector half = DoubleVector.broadcast(SPECIES, 0.5);
    for (int at = 0; at < length; at += LANES) {
      DoubleVector k = DoubleVector.fromArray(SPECIES, drawn, at);
      DoubleVector n = DoubleVector.fromArray(SPECIES, trials, from + at);
      // Rounding can carry a search past the last trial.
      k = k.blend(n, n.lt(k));
      DoubleVector others = n.sub(k);
      k.blend(others, half.lt(DoubleVector.fromArray(SPECIES, chance, from + at)))
          .blend(k, k.lt(zero))
          .intoArray(out, from + at);
    }
  }

  @Override
  public void attempt(
      double[] trials, double[] chance, double[] first, double[] second, int size, double[] out) {
    for (int from = 0; from < size; from += RUN) {
      int length = Math.min(RUN, (size - from + LANES - 1) & -LANES);
      takeRarer(chance, from, length);
      shapeHat(trials, from, length);
      propose(trials, first, second, from, length);
      writeRatios(trials, from, length);
      math.log(logs, logs, 4 * length);
      sumLogs(trials, from, length);
      addStirlingErrors(mode, 1, trials, from, length);
      addStirlingErrors(drawn, -1, trials, from, length);
      judge(trials, from, length);
      toSuccesses(trials, chance, from, length, out);
    }
    for (int place = math.listNegative(out, size, places) - 1; place >= 0; place--) {
      int at = places[place];
      if (out[at] == UNDECIDED) {
        out[at] = ScalarBinomialKernel.attempt(trials[at], chance[at], first[at], second[at]);
      }
    }
  }

  /** Leaves b in the heights, and alpha in the first run of logarithms. */
  private void shapeHat(double[] trials, int from, int length) {
    for (int at = 0; at < length; at += LANES) {
      DoubleVector p = DoubleVector.fromArray(SPECIES, rarer, at);
      DoubleVector mean = DoubleVector.fromArray(SPECIES, trials, from + at).mul(p);
      DoubleVector sd = mean.sub(mean.mul(p)).lanewise(VectorOperators.SQRT);
      DoubleVector b = sd.mul(2.53).add(1.15);
      b.intoArray(height, at);
      b.mul(2.83).add(5.1).mul(sd).div(b).intoArray(logs, at);
      mean.add(p).sub(0.5).add(ROUNDER).sub(ROUNDER).intoArray(mode, at);
    }
  }

  private void propose(double[] trials, double[] first, double[] second, int from, int length) {
    DoubleVector half = DoubleVector.broadcast(SPECIES, 0.5);
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1);
    for (int at = 0; at < length; at += LANES) {
      DoubleVector p = DoubleVector.fromArray(SPECIES, rarer, at);
      DoubleVector b = DoubleVector.fromArray(SPECIES, height, at);
      DoubleVector u = DoubleVector.fromArray(SPECIES, first, from + at).sub(half);
      DoubleVector inverse = one.div(half.sub(u.abs()));
      DoubleVector slope = b.mul(0.0248).add(p.mul(0.01)).sub(0.0873).mul(inverse);
      DoubleVector mean = DoubleVector.fromArray(SPECIES, trials, from + at).mul(p);
      slope.add(slope).add(b).mul(u).add(mean).add(ROUNDER).sub(ROUNDER).intoArray(drawn, at);
      DoubleVector.fromArray(SPECIES, second, from + at)
          .mul(DoubleVector.fromArray(SPECIES, logs, at))
          .div(slope.mul(inverse).add(b))
          .intoArray(logs, at);
    }
  }

  /** An impossible proposal gives nonsense here, which {@link #judge} ignores. */
  private void writeRatios(double[] trials, int from, int length) {
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1);
    for (int at = 0; at < length; at += LANES) {
      DoubleVector p = DoubleVector.fromArray(SPECIES, rarer, at);
      DoubleVector q = one.sub(p);
      DoubleVector more = DoubleVector.fromArray(SPECIES, trials, from + at).add(one);
      DoubleVector m = DoubleVector.fromArray(SPECIES, mode, at);
      DoubleVector k = DoubleVector.fromArray(SPECIES, drawn, at);
      m.add(one).mul(q).div(more.sub(m).mul(p)).intoArray(logs, length + at);
      more.sub(m).div(more.sub(k)).intoArray(logs, 2 * length + at);
      more.sub(k).mul(p).div(k.add(one).mul(q)).intoArray(logs, 3 * length + at);
    }
  }

  private void sumLogs(double[] trials, int from, int length) {
    for (int at = 0; at < length; at += LANES) {
      DoubleVector.fromArray(SPECIES, mode, at)
          .add(0.5)
          .mul(DoubleVector.fromArray(SPECIES, logs, length + at))
          .add(
              DoubleVector.fromArray(SPECIES, trials, from + at)
                  .add(1)
                  .mul(DoubleVector.fromArray(SPECIES, logs, 2 * length + at)))
          .add(
              DoubleVector.fromArray(SPECIES, drawn, at)
                  .add(0.5)
                  .mul(DoubleVector.fromArray(SPECIES, logs, 3 * length + at)))
          .sub(DoubleVector.fromArray(SPECIES, logs, at))
          .intoArray(height, at);
    }
  }

  /** Adds those of k and n - k, which share one division. */
  private void addStirlingErrors(
      double[] counts, double sign, double[] trials, int from, int length) {
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1);
    for (int at = 0; at < length; at += LANES) {
      DoubleVector k = DoubleVector.fromArray(SPECIES, counts, at);
      DoubleVector rest = DoubleVector.fromArray(SPECIES, trials, from + at).sub(k).add(one);
      DoubleVector both = one.div(k.add(one).mul(rest));
      DoubleVector x = both.mul(rest);
      DoubleVector y = both.mul(k.add(one));
      DoubleVector xx = x.mul(x);
      DoubleVector yy = y.mul(y);
      x =
          xx.mul(1.0 / 1188)
              .sub(1.0 / 1680)
              .mul(xx)
              .add(1.0 / 1260)
              .mul(xx)
              .sub(1.0 / 360)
              .mul(xx)
              .add(1.0 / 12)
              .mul(x);
      y =
          yy.mul(1.0 / 1188)
              .sub(1.0 / 1680)
              .mul(yy)
              .add(1.0 / 1260)
              .mul(yy)
              .sub(1.0 / 360)
              .mul(yy)
              .add(1.0 / 12)
              .mul(y);
      x.add(y).mul(sign).add(DoubleVector.fromArray(SPECIES, height, at)).intoArray(height, at);
    }
  }

  private void judge(double[] trials, int from, int length) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    for (int at = 0; at < length; at += LANES) {
      DoubleVector k = DoubleVector.fromArray(SPECIES, drawn, at);
      DoubleVector rest = DoubleVector.fromArray(SPECIES, trials, from + at).sub(k);
      DoubleVector nearer = k.blend(rest, rest.lt(k));
      k.blend(REJECTED, DoubleVector.fromArray(SPECIES, height, at).lt(zero))
          .blend(UNDECIDED, nearer.lt(LEAST_FOR_SERIES))
          .blend(REJECTED, nearer.lt(zero))
          .intoArray(drawn, at);
    }
  }
}
