package dev.covlda.internal.hamiltonian;

import dev.covlda.internal.gibbs.CompositionMove;
import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.kernel.CellKernel;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.state.ChainSpec;
import java.util.Arrays;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;

/**
 * The compositions in the Hamiltonian move. Each is freed from its simplex as psi = phi times an
 * independent Gamma(size) total. Any fixed size is exact; the cluster's usual number of tokens puts
 * psi on the scale of counts, as {@link GammaCoordinates} wants.
 */
final class HamiltonianCompositions {
  private static final int SPAN = 128;

  /** Psi, as [category * stride + cluster]. */
  final float[] table;

  final double[] inverseTotals;
  final double[] sizes;

  /** Psi before rounding, as [cluster][category]. */
  final double[][] exact;

  private final int categories;
  private final int stride;
  private final WorkerPool pool;
  private final Span[] spans;

  /** What each cluster's psi is pulled towards zero by, in a kick. */
  private final double[] rates;

  /** A fixed run of categories, which one thread moves. */
  private final class Span {
    final int first;
    final int size;
    final GammaCoordinates[] coordinates = new GammaCoordinates[sizes.length];
    final double[] totals = new double[sizes.length];
    final ArrayMath math;
    final RandomStream random = new RandomStream();
    double logDensity;

    Span(int first, int end, Kernels kernels) {
      this.first = first;
      size = end - first;
      Arrays.setAll(coordinates, cluster -> new GammaCoordinates(end - first));
      math = kernels.arrayMath();
    }

    void launch(CompositionMove source, double[] scales, long key) {
      random.restart(key);
      for (int cluster = 0; cluster < sizes.length; cluster++) {
        double[] value = coordinates[cluster].value;
        for (int at = 0; at < size; at++) {
          value[at] = scales[cluster] * source.exactShare(first + at, cluster);
        }
        coordinates[cluster].launch(random);
      }
    }

    void drift(double time) {
      for (int cluster = 0; cluster < sizes.length; cluster++) {
        coordinates[cluster].transform(time, math);
        double[] value = coordinates[cluster].value;
        double total = 0;
        for (int at = 0, entry = first * stride + cluster; at < size; at++, entry += stride) {
          total += value[at];
          table[entry] = (float) (value[at] + CellKernel.FLOOR);
        }
        totals[cluster] = total;
        System.arraycopy(value, 0, exact[cluster], first, size);
      }
    }

    /** Adds up the runs' gradients, in the first run's table, and kicks. */
    void kick(double time, double concentration, HamiltonianUnits[] unitRuns) {
      float[] gradient = unitRuns[0].compositionGradient;
      int from = first * stride;
      int to = (first + size) * stride;
      for (int run = 1; run < unitRuns.length; run++) {
        float[] part = unitRuns[run].compositionGradient;
        for (int at = from; at < to; at++) {
          gradient[at] += part[at];
        }
      }
      for (int cluster = 0; cluster < sizes.length; cluster++) {
        double[] explained = coordinates[cluster].explained;
        for (int at = 0, entry = from + cluster; at < size; at++, entry += stride) {
          explained[at] = table[entry] * gradient[entry];
        }
        coordinates[cluster].kick(time, concentration, rates[cluster]);
      }
    }

    void measure(double concentration) {
      logDensity = 0;
      for (GammaCoordinates own : coordinates) {
        logDensity += own.logDensity(concentration, math);
      }
    }
  }

  HamiltonianCompositions(ChainSpec spec, WorkerPool pool) {
    this.pool = pool;
    categories = spec.categories();
    stride = spec.stride();
    table = new float[categories * stride];
    inverseTotals = new double[spec.clusters()];
    sizes = new double[spec.clusters()];
    rates = new double[spec.clusters()];
    exact = new double[spec.clusters()][categories];
    spans = new Span[(categories + SPAN - 1) / SPAN];
    Arrays.setAll(
        spans,
        index -> new Span(index * SPAN, Math.min(categories, (index + 1) * SPAN), spec.kernels()));
  }

  void launch(CompositionMove source, RandomStream random) {
    double[] scales = new double[sizes.length];
    Arrays.setAll(
        scales,
        cluster -> AhrensDieterMarsagliaTsangGammaSampler.of(random, sizes[cluster], 1).sample());
    long key = random.nextLong();
    pool.run(
        spans.length,
        (index, worker) -> spans[index].launch(source, scales, Streams.child(key, index)));
  }

  void drift(double time) {
    pool.run(spans.length, (index, worker) -> spans[index].drift(time));
    for (int cluster = 0; cluster < sizes.length; cluster++) {
      double total = 0;
      for (Span span : spans) {
        total += span.totals[cluster];
      }
      inverseTotals[cluster] = 1 / total;
    }
  }

  void kick(double time, double concentration, HamiltonianUnits[] unitRuns) {
    for (int cluster = 0; cluster < sizes.length; cluster++) {
      double tokens = 0;
      for (HamiltonianUnits run : unitRuns) {
        tokens += run.tokens[cluster];
      }
      rates[cluster] =
          1 + (tokens + categories * concentration - sizes[cluster]) * inverseTotals[cluster];
    }
    pool.run(spans.length, (index, worker) -> spans[index].kick(time, concentration, unitRuns));
  }

  /** Returns the log prior less the kinetic energy. */
  double logDensity(double concentration) {
    pool.run(spans.length, (index, worker) -> spans[index].measure(concentration));
    double sum = 0;
    for (Span span : spans) {
      sum += span.logDensity;
    }
    for (int cluster = 0; cluster < sizes.length; cluster++) {
      sum += (categories * concentration - sizes[cluster]) * Math.log(inverseTotals[cluster]);
    }
    return sum;
  }

  /** Writes phi at the last point. */
  void copyTo(float[] composition) {
    pool.run(
        spans.length,
        (index, worker) -> {
          Span span = spans[index];
          for (int category = span.first; category < span.first + span.size; category++) {
            for (int cluster = 0; cluster < sizes.length; cluster++) {
              composition[category * stride + cluster] =
                  (float) (exact[cluster][category] * inverseTotals[cluster] + CellKernel.FLOOR);
            }
          }
        });
  }
}
