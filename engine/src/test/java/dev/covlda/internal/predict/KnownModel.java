package dev.covlda.internal.predict;

import static dev.covlda.internal.result.ExtendedVariables.TOTAL;

import dev.covlda.Clumps;
import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.RandomTerm;
import dev.covlda.Totals;
import dev.covlda.internal.result.Dimension;
import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.result.DrawVariable.Kind;
import dev.covlda.internal.result.Draws;
import dev.covlda.internal.result.ExtendedVariables;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.PaperVariables;
import dev.covlda.internal.result.Snapshots;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.summary.MadeUpFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A fit of two clusters and three categories whose draws are all alike. It has a slope for each of
 * the sites "a" and "b", and a field at the times 0 and 10. Arrays by part end with the total's.
 */
final class KnownModel {
  static final double[][] BETA = {{2, 0.5}, {1, 0}, {2.5, -0.2}};
  static final double[] DISPERSION = {0.6, 0.6, 4};
  static final double[][] SITE_SLOPES = {{0.3, -0.4}, {-0.1, 0.2}, {0.1, -0.1}};
  static final double[] SITE_SD = {0.5, 0.3, 0.2};
  static final double[][] FIELD = {{0.8, -0.2}, {-0.5, 0.4}, {0.2, 0.3}};
  static final double[] FIELD_SD = {0.7, 0.9, 0.3};
  static final double[] RANGE = {8, 8, 3};

  /** The compositions of clumps. */
  static final double[][] COMPOSITION = MadeUpFit.COMPOSITION;

  final boolean separate;

  /** By category; 0 without clumps. */
  final double[] clumping;

  private final List<DrawVariable> variables = new ArrayList<>(PaperVariables.small(2, 2, true));
  private final List<Double> row = new ArrayList<>(List.of(9.0, 9.0, 9.0, 9.0, 0.6, 0.1, 0.0, 0.0));
  private final List<Snapshots<?>> snapshots = new ArrayList<>();

  KnownModel(boolean separate, boolean clumped) {
    this.separate = separate;
    clumping = clumped ? new double[] {0.3, 1.5, 3} : new double[3];
    small(ExtendedVariables.RATE_BETA, BETA[0][0], BETA[0][1], BETA[1][0], BETA[1][1]);
    small(ExtendedVariables.RANDOM_SD, SITE_SD[0], SITE_SD[1], FIELD_SD[0], FIELD_SD[1]);
    small(ExtendedVariables.FIELD_RANGE, RANGE[0]);
    large(ExtendedVariables.effect(0), 5, SITE_SLOPES[0], SITE_SLOPES[1]);
    large(ExtendedVariables.effect(1), 10, FIELD[0], FIELD[1]);
    if (separate) {
      small(ExtendedVariables.TOTAL_BETA, BETA[2]);
      small(ExtendedVariables.TOTAL_DISPERSION, DISPERSION[2]);
      small(TOTAL + ExtendedVariables.RANDOM_SD, SITE_SD[2], FIELD_SD[2]);
      small(TOTAL + ExtendedVariables.FIELD_RANGE, RANGE[2]);
      large(TOTAL + ExtendedVariables.effect(0), 5, SITE_SLOPES[2]);
      large(TOTAL + ExtendedVariables.effect(1), 5, FIELD[2]);
    }
    double[] sizes = Arrays.stream(clumping).map(c -> c == 0 ? 1 : Math.expm1(c) / c).toArray();
    double[] clusterSizes = new double[2];
    double[][] ofTokens = new double[2][3];
    for (int k = 0; k < 2; k++) {
      for (int s = 0; s < 3; s++) {
        clusterSizes[k] += COMPOSITION[k][s] * sizes[s];
      }
      for (int s = 0; s < 3; s++) {
        ofTokens[k][s] = COMPOSITION[k][s] * sizes[s] / clusterSizes[k];
      }
    }
    large(PaperVariables.COMPOSITION, 20, ofTokens);
    if (clumped) {
      small(ExtendedVariables.CLUMP_SIZE, clusterSizes);
      large(ExtendedVariables.CATEGORY_CLUMP_SIZE, 20, sizes);
      large(ExtendedVariables.CATEGORY_CLUMPING, 20, clumping);
    }
  }

  static Design design(double[] x, List<String> sites, double[] times) {
    return MadeUpFit.design(x)
        .with(RandomTerm.slopes("site", sites, x))
        .with(RandomTerm.field("time", times));
  }

  static Design unit(double x, String site, double time) {
    return design(new double[] {x}, List.of(site), new double[] {time});
  }

  FitResult result() {
    FitResult plain = new MadeUpFit(1, 1, 0).result();
    DrawLayout layout = new DrawLayout(variables);
    return new FitResult(
        plain
            .settings()
            .with(Settings.TOTALS, separate ? Totals.SEPARATE : Totals.SUM)
            .with(Settings.CLUMPS, clumping[0] > 0 ? Clumps.PER_CATEGORY : Clumps.OFF),
        Counts.of(new int[][] {{3, 1, 0}, {0, 1, 4}}),
        design(new double[] {0, 1}, List.of("a", "b"), new double[] {0, 10}),
        new Constant(layout, row),
        snapshots,
        plain.means(),
        plain.facts());
  }

  private record Constant(DrawLayout layout, List<Double> values) implements Draws {
    @Override
    public int chains() {
      return 1;
    }

    @Override
    public int length() {
      return 40;
    }

    @Override
    public void read(int chain, int draw, double[] out) {
      Arrays.setAll(out, values::get);
    }
  }

  private void small(String name, double... values) {
    variables.add(DrawVariable.small(name, Kind.PARAMETER, new Dimension("any", values.length)));
    Arrays.stream(values).forEach(row::add);
  }

  private void large(String name, int stride, double[]... parts) {
    double[] flat = Arrays.stream(parts).flatMapToDouble(Arrays::stream).toArray();
    float[] values = new float[flat.length];
    IntStream.range(0, flat.length).forEach(at -> values[at] = (float) flat[at]);
    snapshots.add(
        Snapshots.of(
            new DrawVariable(name, Kind.LARGE, List.of(new Dimension("any", flat.length)), 64),
            IntStream.range(0, 40 / stride).map(snapshot -> snapshot * stride).toArray(),
            (chain, snapshot) -> values.clone()));
  }
}
