package dev.covlda.internal.summary;

import dev.covlda.Counts;
import dev.covlda.CovariateLda;
import dev.covlda.Design;
import dev.covlda.internal.fit.ConfiguredLda;
import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.result.Draws;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.Means;
import dev.covlda.internal.result.PaperVariables;
import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.result.Snapshots;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A healthy fit of two clusters that no sampler made, so that its right answers are known. Its
 * draws are independent normals. A test changes the parts it is about, then calls {@link #result}.
 */
public final class MadeUpFit {
  public static final DrawLayout LAYOUT = new DrawLayout(PaperVariables.small(2, 2, true));
  public static final double[] MEANS = {2, 0.5, 1, 0, 4, 0.1, -100, -200};
  public static final double[][] COMPOSITION = {{0.6, 0.3, 0.1}, {0.1, 0.2, 0.7}};

  /** Laid out as {@code [chain][draw][column]}. */
  public final double[][][] rows;

  final CovariateLda.Builder settings = CovariateLda.builder().seed(1);
  final List<RunFacts.Cluster> clusters =
      new ArrayList<>(
          List.of(new RunFacts.Cluster(0.7, 0.2, 0.99), new RunFacts.Cluster(0.3, 0.1, 0.98)));
  RunFacts.StickBreaking stickBreaking;
  boolean partial;

  /** Compositions at every tenth draw of each chain. */
  public final List<float[]> compositions = new ArrayList<>();

  public MadeUpFit(int chains, int length, double sd) {
    Random random = new Random(1);
    rows = new double[chains][length][LAYOUT.columns()];
    for (double[][] chain : rows) {
      for (double[] row : chain) {
        Arrays.setAll(row, column -> MEANS[column] + sd * random.nextGaussian());
      }
    }
    for (int draw = 0; draw < length; draw += 10) {
      compositions.add(new float[] {0.6f, 0.3f, 0.1f, 0.1f, 0.2f, 0.7f});
    }
  }

  /** Returns units with these values of the one covariate. */
  public static Design design(double... slope) {
    return Design.withIntercept(
        List.of("slope"),
        Arrays.stream(slope).mapToObj(value -> new double[] {value}).toArray(double[][]::new));
  }

  public FitResult result() {
    List<RunFacts.Chain> chains =
        IntStream.range(0, rows.length)
            .mapToObj(id -> new RunFacts.Chain(id, 0.001, 0.9, null))
            .toList();
    return new FitResult(
        ConfiguredLda.settingsOf(settings.build()),
        Counts.of(new int[][] {{3, 1, 0}, {0, 1, 4}})
            .withNames(List.of("a", "b"), List.of("oak", "elm", "ash")),
        design(0, 1),
        new Rows(LAYOUT, rows),
        List.of(
            everyTenth(PaperVariables.composition(2, 3, false), compositions),
            everyTenth(PaperVariables.abundance(2, 2, false), List.of())),
        new Means(COMPOSITION, new float[] {4, 0, 0, 5}, new float[] {0.9f, 0.1f, 0.1f, 0.9f}),
        new RunFacts(clusters, chains, stickBreaking, true, "none", partial));
  }

  /** Draws held as {@code [chain][draw][column]}. */
  public record Rows(DrawLayout layout, double[][][] rows) implements Draws {

    @Override
    public int chains() {
      return rows.length;
    }

    @Override
    public int length() {
      return rows[0].length;
    }

    @Override
    public void read(int chain, int draw, double[] row) {
      System.arraycopy(rows[chain][draw], 0, row, 0, row.length);
    }
  }

  private static <A> Snapshots<A> everyTenth(DrawVariable variable, List<A> values) {
    int[] draws = IntStream.range(0, values.size()).map(snapshot -> 10 * snapshot).toArray();
    return Snapshots.of(variable, draws, (chain, snapshot) -> values.get(snapshot));
  }
}
