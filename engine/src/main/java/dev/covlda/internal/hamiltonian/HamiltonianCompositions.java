package dev.covlda.internal.hamiltonian;

import dev.covlda.internal.gibbs.CompositionMove;
import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.kernel.CellKernel;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.state.ChainSpec;
import java.util.Arrays;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;

/**
 * The compositions in the Hamiltonian move. Each is freed from its simplex as psi = phi times an
 * independent Gamma(size) total. Any fixed size is exact; the cluster's usual number of tokens puts
 * psi on the scale of counts, as {@link GammaCoordinates} wants.
 */
final class HamiltonianCompositions {
  /** Psi, as [category * stride + cluster]. */
  final float[] table;

  final double[] inverseTotals;
  final double[] sizes;
  private final int categories;
  private final int stride;
  private final GammaCoordinates[] coordinates;
  private final ArrayMath math;

  HamiltonianCompositions(ChainSpec spec) {
    categories = spec.categories();
    stride = spec.stride();
    table = new float[categories * stride];
    inverseTotals = new double[spec.clusters()];
    sizes = new double[spec.clusters()];
    coordinates = new GammaCoordinates[spec.clusters()];
    Arrays.setAll(coordinates, cluster -> new GammaCoordinates(categories));
    math = spec.kernels().arrayMath();
  }

  /** Returns the live psi before rounding, as [cluster][category]. */
  double[][] values() {
    return Arrays.stream(coordinates).map(each -> each.value).toArray(double[][]::new);
  }

  void launch(CompositionMove source, RandomStream random) {
    for (int cluster = 0; cluster < sizes.length; cluster++) {
      double total = AhrensDieterMarsagliaTsangGammaSampler.of(random, sizes[cluster], 1).sample();
      double[] value = coordinates[cluster].value;
      for (int category = 0; category < categories; category++) {
        value[category] = total * source.exactShare(category, cluster);
      }
      coordinates[cluster].launch(random);
    }
  }

  void drift(double time) {
    for (int cluster = 0; cluster < sizes.length; cluster++) {
      coordinates[cluster].transform(time, math);
      double[] value = coordinates[cluster].value;
      double total = 0;
      for (int category = 0; category < categories; category++) {
        total += value[category];
        table[category * stride + cluster] = (float) (value[category] + CellKernel.FLOOR);
      }
      inverseTotals[cluster] = 1 / total;
    }
  }

  /** Adds up the runs' gradients, in the first run's table, and kicks. */
  void kick(double time, double concentration, HamiltonianUnits[] unitRuns) {
    float[] gradient = unitRuns[0].compositionGradient;
    for (int run = 1; run < unitRuns.length; run++) {
      float[] part = unitRuns[run].compositionGradient;
      for (int at = 0; at < gradient.length; at++) {
        gradient[at] += part[at];
      }
    }
    for (int cluster = 0; cluster < sizes.length; cluster++) {
      double[] explained = coordinates[cluster].explained;
      double tokens = 0;
      for (int category = 0; category < categories; category++) {
        explained[category] =
            table[category * stride + cluster] * gradient[category * stride + cluster];
        tokens += explained[category];
      }
      double rate =
          1 + (tokens + categories * concentration - sizes[cluster]) * inverseTotals[cluster];
      coordinates[cluster].kick(time, concentration, rate);
    }
  }

  /** Returns the log prior less the kinetic energy. */
  double logDensity(double concentration) {
    double sum = 0;
    for (int cluster = 0; cluster < sizes.length; cluster++) {
      sum +=
          coordinates[cluster].logDensity(concentration, math)
              + (categories * concentration - sizes[cluster]) * Math.log(inverseTotals[cluster]);
    }
    return sum;
  }

  /** Writes phi at the last point. */
  void copyTo(float[] composition) {
    for (int cluster = 0; cluster < sizes.length; cluster++) {
      double[] value = coordinates[cluster].value;
      for (int category = 0; category < categories; category++) {
        composition[category * stride + cluster] =
            (float) (value[category] * inverseTotals[cluster] + CellKernel.FLOOR);
      }
    }
  }
}
