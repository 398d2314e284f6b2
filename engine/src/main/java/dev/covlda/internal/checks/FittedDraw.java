package dev.covlda.internal.checks;

import dev.covlda.internal.predict.ModelDraw;
import dev.covlda.internal.result.ExtendedVariables;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.Snapshots;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The parameters of one iteration, as the sampler had them: under clumps, about clumps. */
final class FittedDraw {
  private final FitResult fit;
  private final ModelDraw model;
  private final int chain;
  private final int draw;

  /** As [category][cluster], since the checks read all clusters of a category together. */
  private final float[][] composition;

  private final float[] clumping;
  private final int[] abundance;

  FittedDraw(FitResult fit, int chain, int draw) {
    this.fit = fit;
    this.chain = chain;
    this.draw = draw;
    model = ModelDraw.read(fit.draws(), chain, draw, fit.design(), name -> read(fit.floats(name)));
    float[] byCluster = read(fit.compositions());
    abundance = fit.abundances().length() > 0 ? read(fit.abundances()) : new int[0];

    if (clumped()) {
      clumping = read(fit.floats(ExtendedVariables.CATEGORY_CLUMPING));
      countInClumps(byCluster, read(fit.floats(ExtendedVariables.CATEGORY_CLUMP_SIZE)));
    } else {
      clumping = new float[0];
    }
    composition = new float[fit.counts().categories()][fit.clusters()];
    for (int at = 0; at < byCluster.length; at++) {
      composition[at % composition.length][at / composition.length] = byCluster[at];
    }
  }

  /** Returns up to so many iterations that stored every large variable, reading each when due. */
  static Stream<FittedDraw> spread(FitResult fit, int most) {
    if (fit.compositions().length() == 0) {
      return Stream.empty();
    }
    Snapshots<?> scarcest = scarcest(fit);
    int length = scarcest.length();
    long stored = (long) fit.draws().chains() * length;
    int used = (int) Math.min(most, stored);
    return IntStream.rangeClosed(1, used)
        .mapToObj(number -> number * stored / used - 1)
        .map(at -> new FittedDraw(fit, (int) (at / length), scarcest.draw((int) (at % length))));
  }

  /** Returns the large variable with the fewest draws, at each of which the others have one too. */
  static Snapshots<?> scarcest(FitResult fit) {
    return fit.snapshots().stream()
        .filter(each -> each.length() > 0)
        .min(Comparator.comparingInt(Snapshots::length))
        .orElseThrow();
  }

  private <A> A read(Snapshots<A> snapshots) {
    int at = snapshots.length() - 1;
    while (at > 0 && snapshots.draw(at) > draw) {
      at--;
    }
    return snapshots.read(chain, at);
  }

  private static void countInClumps(float[] composition, float[] sizes) {
    for (int first = 0; first < composition.length; first += sizes.length) {
      double sum = 0;
      for (int category = 0; category < sizes.length; category++) {
        composition[first + category] /= sizes[category];
        sum += composition[first + category];
      }
      for (int category = 0; category < sizes.length; category++) {
        composition[first + category] /= (float) sum;
      }
    }
  }

  boolean clumped() {
    return fit.draws().layout().has(ExtendedVariables.CLUMP_SIZE);
  }

  static boolean separateTotals(FitResult fit) {
    return fit.draws().layout().has(ExtendedVariables.TOTAL_BETA);
  }

  /** Returns lambda, with the unit's random effects. */
  double rate(int unit, int cluster) {
    return model.fittedRate(cluster, fit.design(), unit);
  }

  double dispersion(int cluster) {
    return model.dispersion(cluster);
  }

  /** Returns the mean of a total that has a regression of its own. */
  double totalRate(int unit) {
    return rate(unit, fit.clusters());
  }

  double totalDispersion() {
    return dispersion(fit.clusters());
  }

  double composition(int cluster, int category) {
    return composition[category][cluster];
  }

  double clumping(int category) {
    return clumping[category];
  }

  /** Returns whether {@link #count} is this iteration's own, and not just close to it. */
  boolean hasCounts() {
    return abundance.length > 0 && !clumped();
  }

  /** Returns a unit's tokens of a cluster, or its clumps. */
  double count(int unit, int cluster) {
    int entry = unit * fit.clusters() + cluster;
    double tokens = abundance.length > 0 ? abundance[entry] : fit.means().abundance()[entry];
    return tokens / model.clumpSize(cluster);
  }
}
