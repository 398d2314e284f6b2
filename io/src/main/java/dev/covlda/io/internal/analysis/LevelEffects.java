package dev.covlda.io.internal.analysis;

import dev.covlda.Design;
import dev.covlda.Interval;
import dev.covlda.RandomTerm;
import dev.covlda.internal.diagnostics.Pooled;
import dev.covlda.internal.result.ExtendedVariables;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.Snapshots;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The effect of each level of one random term on each cluster's log abundance. */
public final class LevelEffects {
  private static final int VALUES_IN_MEMORY = 8 << 20;
  private static final int MOST_DRAWS_OF_A_CHAIN = 256;

  /** One effect's posterior. */
  public record Effect(float mean, float sd, float lower, float upper) {
    /** Returns whether the interval excludes zero. */
    public boolean significant() {
      return lower > 0 || upper < 0;
    }
  }

  private final FitResult fit;
  private final RandomTerm term;
  private final Snapshots<float[]> own;
  private final @Nullable Snapshots<float[]> total;
  private final boolean slopes;
  private final double[] averages;
  private final Effect[][] effects;
  private final int[] units;
  private final int[] firstUnits;

  /** Summarises the design's random term at a place, with intervals at a level such as 0.95. */
  public LevelEffects(FitResult fit, int randomTerm, double level) {
    this(fit, randomTerm, level, VALUES_IN_MEMORY);
  }

  LevelEffects(FitResult fit, int randomTerm, double level, int valuesInMemory) {
    this.fit = fit;
    term = fit.design().randomTerms().get(randomTerm);
    String name = ExtendedVariables.effect(randomTerm);
    own = fit.floats(name);
    total = fit.settings().separateTotals() ? fit.floats(ExtendedVariables.TOTAL + name) : null;
    slopes = IntStream.range(0, term.units()).anyMatch(unit -> term.weight(unit) != 1);
    averages = new double[fit.design().terms().size()];
    Arrays.setAll(averages, column -> average(fit.design(), column));
    int levels = term.levels().size();
    units = new int[levels];
    firstUnits = new int[levels];
    for (int unit = term.units() - 1; unit >= 0; unit--) {
      units[term.level(unit)]++;
      firstUnits[term.level(unit)] = unit;
    }
    effects = new Effect[levels][fit.clusters()];
    int[] draws = sharedDraws();
    int batch = Math.max(1, valuesInMemory / draws.length / fit.draws().chains() / fit.clusters());
    for (int from = 0; from < levels; from += batch) {
      float[][][] values = read(draws, from, Math.min(levels, from + batch));
      for (int at = 0; at < values.length; at++) {
        float[][] byCluster = values[at];
        Arrays.setAll(effects[from + at], cluster -> summarise(byCluster[cluster], level));
      }
    }
  }

  public RandomTerm term() {
    return term;
  }

  public Effect effect(int level, int cluster) {
    return effects[level][cluster];
  }

  /** Returns how many units have a level. */
  public int units(int level) {
    return units[level];
  }

  public int firstUnit(int level) {
    return firstUnits[level];
  }

  private int[] sharedDraws() {
    int[] all = drawsOf(total != null && total.length() < own.length() ? total : own);
    int stride = (all.length - 1) / MOST_DRAWS_OF_A_CHAIN + 1;
    return IntStream.iterate(0, at -> at < all.length, at -> at + stride)
        .map(at -> all[at])
        .toArray();
  }

  private static int[] drawsOf(Snapshots<?> snapshots) {
    return IntStream.range(0, snapshots.length()).map(snapshots::draw).toArray();
  }

  /** Returns {@code [level - from][cluster][draw]}, with the chains end to end. */
  private float[][][] read(int[] draws, int from, int to) {
    int clusters = fit.clusters();
    int levels = term.levels().size();
    int chains = fit.draws().chains();
    float[][][] values = new float[to - from][clusters][chains * draws.length];
    for (int chain = 0; chain < chains; chain++) {
      for (int at = 0; at < draws.length; at++) {
        float[] drawn = snapshot(own, chain, draws[at]);
        double[] shifts = shifts(drawn, chain, draws[at], from, to);
        for (int level = from; level < to; level++) {
          for (int cluster = 0; cluster < clusters; cluster++) {
            values[level - from][cluster][chain * draws.length + at] =
                (float) (drawn[cluster * levels + level] + shifts[level - from]);
          }
        }
      }
    }
    return values;
  }

  /** With separate totals the clusters' own effects only share out the total, which has its own. */
  private double[] shifts(float[] drawn, int chain, int draw, int from, int to) {
    double[] shifts = new double[to - from];
    if (total == null) {
      return shifts;
    }
    float[] ofTotal = snapshot(total, chain, draw);
    double[] row = new double[fit.draws().layout().columns()];
    fit.draws().read(chain, draw, row);
    double[] usual = usualLogRates(row);
    double usualSum = logSum(usual);
    int proportions = fit.draws().layout().first(ExtendedVariables.MEAN_PROPORTION);
    double[] shifted = new double[usual.length];
    for (int level = from; level < to; level++) {
      double averageSlope = 0;
      for (int cluster = 0; cluster < usual.length; cluster++) {
        double effect = drawn[cluster * ofTotal.length + level];
        shifted[cluster] = usual[cluster] + effect;
        averageSlope += row[proportions + cluster] * effect;
      }
      // A slope is a derivative, as beta is. A whole step is not: it can fill a unit, and no more.
      shifts[level - from] = ofTotal[level] - (slopes ? averageSlope : logSum(shifted) - usualSum);
    }
    return shifts;
  }

  /** Returns those of a unit with average covariates and no random effects. */
  private double[] usualLogRates(double[] row) {
    int first = fit.draws().layout().first(ExtendedVariables.RATE_BETA);
    double[] logRates = new double[fit.clusters()];
    for (int cluster = 0; cluster < logRates.length; cluster++) {
      for (int column = 0; column < averages.length; column++) {
        logRates[cluster] += averages[column] * row[first + cluster * averages.length + column];
      }
    }
    return logRates;
  }

  private static double logSum(double[] logs) {
    double most = Arrays.stream(logs).max().orElseThrow();
    return most + StrictMath.log(Arrays.stream(logs).map(x -> StrictMath.exp(x - most)).sum());
  }

  private static double average(Design design, int column) {
    return IntStream.range(0, design.units())
        .mapToDouble(unit -> design.value(unit, column))
        .average()
        .orElseThrow();
  }

  private static float[] snapshot(Snapshots<float[]> snapshots, int chain, int draw) {
    return snapshots.read(chain, Arrays.binarySearch(drawsOf(snapshots), draw));
  }

  private static Effect summarise(float[] draws, double level) {
    double[] values = new double[draws.length];
    double sum = 0;
    for (int at = 0; at < draws.length; at++) {
      values[at] = draws[at];
      sum += draws[at];
    }
    double mean = sum / values.length;
    double squares = 0;
    for (double value : values) {
      squares += (value - mean) * (value - mean);
    }
    Interval interval = Pooled.interval(values, level);
    return new Effect(
        (float) mean,
        (float) Math.sqrt(squares / (values.length - 1)),
        (float) interval.lower(),
        (float) interval.upper());
  }
}
