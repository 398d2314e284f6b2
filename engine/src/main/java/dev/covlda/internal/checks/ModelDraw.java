package dev.covlda.internal.checks;

import static dev.covlda.internal.result.ExtendedVariables.TOTAL;

import dev.covlda.Design;
import dev.covlda.RandomTerm;
import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.ExtendedVariables;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.PaperVariables;
import dev.covlda.internal.result.Snapshots;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The parameters of one iteration, as the sampler had them: under clumps, about clumps. */
final class ModelDraw {
  private final FitResult fit;
  private final DrawLayout layout;
  private final int chain;
  private final int draw;
  private final double[] row;
  private final float[] composition;
  private final float[] clumping;
  private final int[] abundance;
  private final List<float[]> effects;
  private final List<float[]> totalEffects;

  private ModelDraw(FitResult fit, int chain, int draw) {
    this.fit = fit;
    this.chain = chain;
    this.draw = draw;
    layout = fit.draws().layout();
    row = new double[layout.columns()];
    fit.draws().read(chain, draw, row);
    composition = read(fit.compositions());
    abundance = fit.abundances().length() > 0 ? read(fit.abundances()) : new int[0];
    effects = readEffects("");
    totalEffects = readEffects(TOTAL);
    if (clumped()) {
      clumping = read(fit.floats(ExtendedVariables.CATEGORY_CLUMPING));
      countInClumps(read(fit.floats(ExtendedVariables.CATEGORY_CLUMP_SIZE)));
    } else {
      clumping = new float[0];
    }
  }

  /** Returns up to so many iterations that stored every large variable, reading each when due. */
  static Stream<ModelDraw> spread(FitResult fit, int most) {
    if (fit.compositions().length() == 0) {
      return Stream.empty();
    }
    Snapshots<?> scarcest =
        fit.snapshots().stream()
            .filter(each -> each.length() > 0)
            .min(Comparator.comparingInt(Snapshots::length))
            .orElseThrow();
    int length = scarcest.length();
    long stored = (long) fit.draws().chains() * length;
    int used = (int) Math.min(most, stored);
    return IntStream.rangeClosed(1, used)
        .mapToObj(number -> number * stored / used - 1)
        .map(at -> new ModelDraw(fit, (int) (at / length), scarcest.draw((int) (at % length))));
  }

  private <A> A read(Snapshots<A> snapshots) {
    int at = snapshots.length() - 1;
    while (at > 0 && snapshots.draw(at) > draw) {
      at--;
    }
    return snapshots.read(chain, at);
  }

  private List<float[]> readEffects(String prefix) {
    return IntStream.range(0, fit.design().randomTerms().size())
        .mapToObj(term -> prefix + ExtendedVariables.effect(term))
        .filter(
            name -> fit.snapshots().stream().anyMatch(each -> each.variable().name().equals(name)))
        .map(name -> read(fit.floats(name)))
        .toList();
  }

  private void countInClumps(float[] sizes) {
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
    return layout.has(ExtendedVariables.CLUMP_SIZE);
  }

  static boolean separateTotals(FitResult fit) {
    return fit.draws().layout().has(ExtendedVariables.TOTAL_BETA);
  }

  /** Returns lambda, with the unit's random effects. */
  double rate(int unit, int cluster) {
    String name =
        layout.has(ExtendedVariables.RATE_BETA) ? ExtendedVariables.RATE_BETA : PaperVariables.BETA;
    return mean(unit, layout.first(name), effects, cluster);
  }

  double dispersion(int cluster) {
    return row[layout.dispersion(cluster)];
  }

  /** Returns the mean of a total that has a regression of its own. */
  double totalRate(int unit) {
    return mean(unit, layout.first(ExtendedVariables.TOTAL_BETA), totalEffects, 0);
  }

  double totalDispersion() {
    return row[layout.first(ExtendedVariables.TOTAL_DISPERSION)];
  }

  private double mean(int unit, int firstColumn, List<float[]> byTerm, int cluster) {
    Design design = fit.design();
    double sum = design.offset(unit);
    for (int term = 0; term < layout.terms(); term++) {
      sum += design.value(unit, term) * row[firstColumn + layout.coefficient(cluster, term)];
    }
    for (int index = 0; index < byTerm.size(); index++) {
      RandomTerm term = design.randomTerms().get(index);
      int entry = cluster * term.levels().size() + term.level(unit);
      sum += term.weight(unit) * byTerm.get(index)[entry];
    }
    return StrictMath.exp(Math.max(-100, Math.min(100, sum)));
  }

  double composition(int cluster, int category) {
    return composition[cluster * fit.counts().categories() + category];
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
    return clumped() ? tokens / row[layout.first(ExtendedVariables.CLUMP_SIZE) + cluster] : tokens;
  }
}
