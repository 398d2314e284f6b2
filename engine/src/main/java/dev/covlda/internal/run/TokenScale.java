package dev.covlda.internal.run;

import dev.covlda.internal.result.Dimension;
import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.result.DrawVariable.Kind;
import dev.covlda.internal.result.ExtendedVariables;
import dev.covlda.internal.result.PaperVariables;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.ChainState;
import dev.covlda.internal.state.Draw;
import dev.covlda.internal.state.Move;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.state.Tally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reports a draw in terms of tokens, where the sampler's own parameters are about clumps or about
 * shares of a separate total. It moves nothing. {@link ExtendedVariables} defines its variables.
 */
final class TokenScale implements Move {
  private final ChainState state;
  private final ChainSpec spec;

  /**
   * Under clumps, each category's realised tokens for each clump, after an iteration that scores.
   */
  final double[] categorySizes;

  final double[] clusterSizes;

  TokenScale(ChainState state) {
    this.state = state;
    spec = state.spec;
    categorySizes = new double[spec.clumped() ? spec.categories() : 0];
    clusterSizes = new double[spec.clusters()];
    Arrays.fill(clusterSizes, 1);
  }

  /**
   * A clump's mean size, (exp c - 1) / c, has a wild posterior in a rare category. So this takes
   * the sizes of the clumps that there are, with one more of the usual size.
   */
  @Override
  public void step(long key, Stage stage) {
    if (!spec.clumped() || !stage.scores()) {
      return;
    }
    Tally tally = state.tally();
    double seen = 0;
    double clumpsPerToken = 0;
    for (int category = 0; category < categorySizes.length; category++) {
      categorySizes[category] = tally.observedClumps(category);
      if (tally.categoryTokens[category] > 0) {
        seen++;
        clumpsPerToken += categorySizes[category] / tally.categoryTokens[category];
      }
    }
    Arrays.fill(clusterSizes, 0);
    for (int category = 0, stride = spec.stride(); category < categorySizes.length; category++) {
      double size =
          (tally.categoryTokens[category] + seen / clumpsPerToken) / (categorySizes[category] + 1);
      categorySizes[category] = size;
      for (int cluster = 0; cluster < clusterSizes.length; cluster++) {
        clusterSizes[cluster] += size * state.parameters.composition[category * stride + cluster];
      }
    }
  }

  @Override
  public List<DrawVariable> variables() {
    Dimension cluster = Dimension.clusters(spec.clusters());
    Dimension term = new Dimension(Dimension.TERM, spec.terms());
    List<DrawVariable> all = new ArrayList<>();
    if (spec.separateTotals() || spec.clumped()) {
      all.add(DrawVariable.small(ExtendedVariables.RATE_BETA, Kind.AUXILIARY, cluster, term));
    }
    if (spec.separateTotals()) {
      all.add(DrawVariable.small(ExtendedVariables.TOTAL_BETA, Kind.PARAMETER, term));
      all.add(DrawVariable.small(ExtendedVariables.TOTAL_DISPERSION, Kind.PARAMETER));
      all.add(DrawVariable.small(ExtendedVariables.MEAN_PROPORTION, Kind.AUXILIARY, cluster));
    }
    if (spec.clumped()) {
      all.add(DrawVariable.small(ExtendedVariables.CLUMP_SIZE, Kind.AUXILIARY, cluster));
      int mostKept =
          PaperVariables.composition(
                  spec.clusters(), spec.categories(), spec.settings().get(Settings.KEEP_ALL_DRAWS))
              .mostKept();
      List<Dimension> category = List.of(new Dimension(Dimension.CATEGORY, spec.categories()));
      all.add(
          new DrawVariable(ExtendedVariables.CATEGORY_CLUMPING, Kind.LARGE, category, mostKept));
      all.add(
          new DrawVariable(ExtendedVariables.CATEGORY_CLUMP_SIZE, Kind.LARGE, category, mostKept));
    }
    return all;
  }

  @Override
  public void record(Draw draw) {
    if (!spec.separateTotals() && !spec.clumped()) {
      return;
    }
    double[] beta = state.parameters.regression.coefficients.clone();
    draw.set(ExtendedVariables.RATE_BETA, state.scaling.toUserUnits(beta));
    if (spec.separateTotals()) {

      double[] proportions = CompositionMean.normalise(state.tally().proportionSums());
      draw.set(ExtendedVariables.MEAN_PROPORTION, proportions);
      toAbundance(beta, proportions);
    }
    if (spec.clumped()) {
      draw.set(ExtendedVariables.CLUMP_SIZE, clusterSizes);
      draw.offer(ExtendedVariables.CATEGORY_CLUMPING, () -> floats(state.parameters.clumping));
      draw.offer(ExtendedVariables.CATEGORY_CLUMP_SIZE, () -> floats(categorySizes));
      draw.offer(PaperVariables.COMPOSITION, this::composition);
      for (int cluster = 0;
          state.scaling.intercept() >= 0 && cluster < spec.clusters();
          cluster++) {
        beta[cluster * spec.terms() + state.scaling.intercept()] += Math.log(clusterSizes[cluster]);
      }
    }
    draw.set(PaperVariables.BETA, state.scaling.toUserUnits(beta));
  }

  /**
   * A slope becomes that of log abundance, averaged over units. The intercepts come to share out
   * the expected total where every scaled covariate is 0.
   */
  private void toAbundance(double[] beta, double[] proportions) {
    int terms = spec.terms();
    for (int term = 0; term < terms; term++) {
      double mean = 0;
      for (int cluster = 0; cluster < proportions.length; cluster++) {
        mean += proportions[cluster] * beta[cluster * terms + term];
      }
      double shares = 0;
      for (int at = term; at < beta.length; at += terms) {
        shares += Math.exp(beta[at] - mean);
      }
      double common = mean + (term == state.scaling.intercept() ? Math.log(shares) : 0);
      for (int at = term; at < beta.length; at += terms) {
        beta[at] += state.parameters.total.coefficients[term] - common;
      }
    }
  }

  private float[] composition() {
    float[] values = state.parameters.compositionByCluster();
    for (int at = 0; at < values.length; at++) {
      values[at] *=
          (float)
              (categorySizes[at % categorySizes.length] / clusterSizes[at / categorySizes.length]);
    }
    return values;
  }

  private static float[] floats(double[] values) {
    float[] out = new float[values.length];
    IntStream.range(0, out.length).forEach(at -> out[at] = (float) values[at]);
    return out;
  }
}
